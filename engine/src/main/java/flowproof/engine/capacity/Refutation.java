package flowproof.engine.capacity;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counting arguments that no contents of a pipeline can get round. Each rests on the exact τ, never on its bound. */
final class Refutation {
    /** Up to so many tables, every group of them is tried; beyond it, each table's feeders and each beginning. */
    private static final int FEW_TABLES = 6;

    private final Load load;
    private final Datapath pipeline;
    private final Vertex result;
    private final Set<String> read;
    private final BigInteger actions;

    private Refutation(Load load, Datapath pipeline) {
        this.load = load;
        this.pipeline = pipeline;
        result = load.program().result();
        read = load.sampleDependencies(result);
        actions = BigInteger.valueOf(load.actions().size());
    }

    static Optional<Fit.DoesNotFit> of(Load load, Datapath pipeline) {
        Refutation search = new Refutation(load, pipeline);
        if (pipeline.tables().stream().noneMatch(Stage::egress)) {
            return Optional.of(new Fit.DoesNotFit(
                    "no table may give an action", List.of(), "make the last table an egress table"));
        }
        List<String> unmatched = search.read.stream()
                .filter(key -> !keys(pipeline.tables()).contains(key))
                .toList();
        if (!unmatched.isEmpty()) {
            return Optional.of(new Fit.DoesNotFit(
                    "the action depends on " + load.names(unmatched) + ", which no table matches",
                    List.of(),
                    "match on " + load.names(unmatched) + " in an egress table"));
        }
        Stream<Supplier<Optional<Fit.DoesNotFit>>> arguments = Stream.concat(
                search.groups().map(group -> () -> search.tooNarrow(group)),
                pipeline.tables().stream().map(table -> () -> search.tooSmall(table)));
        return arguments
                .flatMap(argument -> {
                    try {
                        return argument.get().stream();
                    } catch (LimitExceeded tooLarge) {
                        // Another argument may need a smaller diagram. If time is up, the caller's next step says so.
                        return Stream.empty();
                    }
                })
                .findFirst();
    }

    private Stream<List<Stage>> groups() {
        List<Stage> tables = pipeline.tables();
        Stream<List<Stage>> groups = tables.size() <= FEW_TABLES
                ? IntStream.range(1, 1 << tables.size()).mapToObj(mask -> tables.stream()
                        .filter(table -> (mask >> tables.indexOf(table) & 1) == 1)
                        .toList())
                : Stream.concat(
                        tables.stream().map(this::withFeeders),
                        IntStream.range(1, tables.size()).mapToObj(end -> tables.subList(0, end)));
        return groups.sorted(Comparator.comparingInt(List::size));
    }

    private List<Stage> withFeeders(Stage table) {
        Set<Stage> group = new HashSet<>(Set.of(table));
        table.reads().forEach(other -> group.addAll(withFeeders(pipeline.table(other))));
        return pipeline.tables().stream().filter(group::contains).toList();
    }

    /**
     * What a group of tables does is a function of the fields that it matches. Values that make it do the same are in one
     * class, apart from what other tables see of those fields themselves.
     */
    private Optional<Fit.DoesNotFit> tooNarrow(List<Stage> group) {
        List<Stage> others = pipeline.tables().stream()
                .filter(table -> !group.contains(table))
                .toList();
        Set<String> fields = new HashSet<>(keys(group));
        fields.retainAll(read);
        Set<String> shared = new HashSet<>(keys(others));
        shared.retainAll(fields);
        boolean comesFirst = others.stream().noneMatch(other -> group.stream()
                        .anyMatch(table -> other.next().contains(table.name())))
                && group.contains(pipeline.tables().get(0));
        if (others.isEmpty()
                || shared.equals(fields)
                || !(comesFirst
                        || group.stream().allMatch(table -> table.reads().stream()
                                .map(pipeline::table)
                                .allMatch(other -> group.contains(other) && alwaysPrecedes(other, table))))) {
            return Optional.empty();
        }
        BigInteger passing = comesFirst ? waysOut(group, others) : outputs(group, others);
        if (load.boundByBranch(result, fields).compareTo(passing) <= 0) {
            return Optional.empty();
        }
        boolean mayFinish = comesFirst && group.stream().anyMatch(Stage::egress);
        Load.Classes classes = mayFinish ? load.leadingClasses(result, fields) : load.classes(result, fields);
        BigInteger needed = BigInteger.valueOf(classes.count() - (mayFinish ? classes.constant() : 0));
        BigInteger seen = BigInteger.valueOf(
                shared.isEmpty() ? 1 : load.classes(result, shared).count());
        if (needed.compareTo(passing.multiply(seen)) <= 0) {
            return Optional.empty();
        }
        List<String> names = group.stream().map(Stage::name).toList();
        String reason = "(" + load.names(fields) + ") has " + needed + " classes"
                + (mayFinish ? " that leave the action open" : "") + ", and at most " + passing.multiply(seen)
                + " can pass " + String.join(" and ", names);
        return Optional.of(new Fit.DoesNotFit(
                reason,
                names,
                remedy(group, others, comesFirst, needed, seen),
                List.of(
                        "the program tells apart " + needed + " classes of (" + load.names(fields)
                                + "): for any two, some values of the other fields give different actions",
                        "by their next tables and the registers that others read, " + String.join(" and ", names)
                                + " can say " + passing + " different things",
                        shared.isEmpty()
                                ? "no other table matches on these fields"
                                : "other tables see only (" + load.names(shared) + "), which has " + seen + " classes",
                        "so two of the classes would be treated alike")));
    }

    /** The next table, with the registers that it or a later one reads. */
    private BigInteger waysOut(List<Stage> group, List<Stage> others) {
        BigInteger ways = BigInteger.ZERO;
        for (Stage next : others.stream()
                .filter(other -> group.stream().anyMatch(table -> table.next().contains(other.name())))
                .toList()) {
            List<Stage> later = others.stream()
                    .filter(other -> other.equals(next) || pipeline.after(next).contains(other.name()))
                    .toList();
            ways = ways.add(group.stream()
                    .map(table -> visibleValues(table, later))
                    .reduce(BigInteger.ONE, BigInteger::multiply));
        }
        return ways;
    }

    private BigInteger outputs(List<Stage> group, List<Stage> others) {
        return group.stream()
                .map(table -> visibleValues(table, others)
                        .multiply(BigInteger.valueOf(table.next().size()))
                        .add(table.egress() ? actions : BigInteger.ZERO)
                        .max(BigInteger.ONE))
                .reduce(BigInteger.ONE, BigInteger::multiply);
    }

    private static BigInteger visibleValues(Stage table, List<Stage> readers) {
        return readers.stream().anyMatch(reader -> reader.reads().contains(table.name()))
                ? table.registerValues()
                : BigInteger.ONE;
    }

    private String remedy(
            List<Stage> group, List<Stage> others, boolean comesFirst, BigInteger needed, BigInteger seen) {
        for (int more = 1; more <= needed.bitLength(); more++) {
            for (Stage table : group) {
                Stage wider = table.sized(table.bits() + more, table.maxRules());
                List<Stage> changed = group.stream()
                        .map(member -> member.equals(table) ? wider : member)
                        .toList();
                if ((comesFirst ? waysOut(changed, others) : outputs(changed, others))
                                .multiply(seen)
                                .compareTo(needed)
                        >= 0) {
                    return table.name() + " needs " + wider.bits() + " register bits, not " + table.bits();
                }
            }
        }
        Stage last = group.get(group.size() - 1);
        return last.next().isEmpty()
                ? "let " + last.name() + " read the other fields' classes, or match those fields"
                : "let a later table read a register of "
                        + needed.subtract(BigInteger.ONE).bitLength() + " bits from " + last.name();
    }

    /** Values that no entry names are treated alike, so they must be in one class. */
    private Optional<Fit.DoesNotFit> tooSmall(Stage table) {
        Set<String> own = new HashSet<>(table.keys());
        own.removeAll(keys(
                pipeline.tables().stream().filter(other -> !other.equals(table)).toList()));
        if (table.maxRules().isEmpty()
                || table.matching() != Datapath.Matching.EXACT
                || load.scope(own).compareTo(table.maxRules().get()) <= 0) {
            return Optional.empty();
        }
        BigInteger needed = load.scope(own).subtract(load.classes(result, own).largest());
        return table.maxRules()
                .filter(most -> needed.compareTo(most) > 0)
                .map(most -> new Fit.DoesNotFit(
                        needed + " values of (" + load.names(own)
                                + ") are outside its largest class, so each needs an entry, and " + table.name()
                                + " holds " + most,
                        List.of(table.name()),
                        table.name() + " needs at least " + needed + " rules, not " + most));
    }

    private boolean alwaysPrecedes(Stage first, Stage table) {
        Set<String> avoiding = new HashSet<>(Set.of(pipeline.tables().get(0).name()));
        pipeline.tables().stream()
                .filter(other -> avoiding.contains(other.name()) && !other.equals(first))
                .forEach(other -> avoiding.addAll(other.next()));
        return !avoiding.contains(table.name());
    }

    private static Set<String> keys(List<Stage> tables) {
        return tables.stream().flatMap(table -> table.keys().stream()).collect(Collectors.toSet());
    }
}
