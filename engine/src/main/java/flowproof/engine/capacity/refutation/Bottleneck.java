package flowproof.engine.capacity.refutation;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Refutes a fit by a cut of the pipeline. Let a group of tables match the fields M. The rest of the pipeline learns of
 * M only through the group's outputs, which are its registers and its choice of the next table, and through those
 * fields of M that it matches itself. If these can take fewer values than M has f-equivalence classes, two classes get
 * the same action for all values of the other fields, and one of them is wrong.
 *
 * <p>The argument needs the outputs to be a function of M alone. They are if the group reads no register from outside.
 * They also are on a cofactor of the program in which the fields of all earlier tables are fixed, and a few of those
 * are sampled.
 */
final class Bottleneck {
    private static final int MOST_COFACTORS = 32;

    /** Each cofactor that still depends on the group costs a diagram, and they rarely differ in their count. */
    private static final int MOST_COUNTS = 3;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final List<Stage> group;
    private final List<Stage> earlier;
    private final List<Stage> others;
    private final String names;

    /**
     * The program with some fields fixed, or with none.
     *
     * @param fixed those fields and their values, in words
     * @param fields those of its fields that the group matches
     * @param outsiders the tables that may match some of those too
     */
    private record Cofactor(Vertex result, String fixed, Set<String> fields, List<Stage> outsiders) {}

    Bottleneck(ComputationalLoad load, Datapath pipeline, List<Stage> group) {
        this.load = load;
        this.pipeline = pipeline;
        this.group = group;
        List<String> members = group.stream().map(Stage::name).toList();
        names = String.join(" and ", members);
        others = pipeline.tables().stream()
                .filter(table -> !group.contains(table))
                .toList();
        earlier = others.stream()
                .filter(table -> !Collections.disjoint(pipeline.after(table), members))
                .toList();
    }

    /** Empty if the counts refute nothing. The given fields are the support of the program. */
    Optional<Fit.DoesNotFit> refute(Set<String> read) {
        Set<String> fields = among(read, group);
        if (others.isEmpty() || fields.isEmpty()) {
            return Optional.empty();
        }
        Optional<Fit.DoesNotFit> found = !earlier.isEmpty() && readsOnlyOwnRegisters()
                ? count(new Cofactor(load.program().function(), "", fields, others), this::outputs, open -> true, false)
                : Optional.empty();
        return found.or(() -> isConvex() ? onCofactors(fields) : Optional.empty());
    }

    private Optional<Fit.DoesNotFit> onCofactors(Set<String> matched) {
        Set<String> fixed = Refutation.keys(earlier);
        Set<String> fields = new HashSet<>(matched);
        fields.removeAll(fixed);
        Vertex whole = load.program().function();
        Map<Vertex, List<BigInteger>> choices = new LinkedHashMap<>();
        for (Vertex vertex : DataflowGraph.ancestors(whole, false)) {
            if (vertex.definition().content() instanceof MatchField field && fixed.contains(field.key())) {
                choices.put(vertex, load.representatives(field.key()));
            }
        }
        List<Stage> later =
                others.stream().filter(table -> !earlier.contains(table)).toList();
        Random random = new Random(1);
        Set<Vertex> tried = new HashSet<>();
        for (int draw = 0, counts = 0; draw < MOST_COFACTORS && counts < MOST_COUNTS; draw++) {
            Map<Vertex, BigInteger> values = new LinkedHashMap<>();
            choices.forEach((field, all) -> values.put(field, all.get(random.nextInt(all.size()))));
            Vertex result = load.program().graph().given(whole, values);
            if (tried.add(result) && load.sampleDependencies(result).stream().anyMatch(fields::contains)) {
                counts++;
                String words = values.entrySet().stream()
                        .map(value -> value.getKey().name() + " = " + value.getValue())
                        .collect(Collectors.joining(", "));
                Optional<Fit.DoesNotFit> found = byExits(new Cofactor(result, words, fields, later));
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Counts by exit. A class cannot take an exit after which no table matches a field in the support of its cofactor.
     */
    private Optional<Fit.DoesNotFit> byExits(Cofactor cofactor) {
        Set<String> rest = new HashSet<>(load.sampleDependencies(cofactor.result()));
        rest.removeAll(cofactor.fields());
        List<Stage> exits = cofactor.outsiders().stream()
                .filter(next -> group.stream().anyMatch(table -> table.next().contains(next.name())))
                .toList();
        List<Stage> shortcuts = exits.stream()
                .filter(exit -> !Refutation.keys(onwards(exit)).containsAll(rest))
                .toList();
        boolean mayFinish = group.stream().anyMatch(Stage::egress);
        Optional<Fit.DoesNotFit> found =
                count(cofactor, tables -> exitValues(tables, exits), open -> !open.isEmpty(), mayFinish);
        if (found.isPresent() || shortcuts.isEmpty()) {
            return found;
        }
        List<Stage> complete =
                exits.stream().filter(exit -> !shortcuts.contains(exit)).toList();
        return count(
                cofactor,
                tables -> exitValues(tables, complete),
                open -> shortcuts.stream()
                        .noneMatch(exit -> Refutation.keys(onwards(exit)).containsAll(open)),
                true);
    }

    /**
     * Compares the classes with the capacity. If it is selective, only those count whose cofactor has a support that
     * passes the test.
     */
    private Optional<Fit.DoesNotFit> count(
            Cofactor cofactor,
            Function<List<Stage>, BigInteger> capacity,
            Predicate<Set<String>> mustPass,
            boolean isSelective) {
        Set<String> shared = among(cofactor.fields(), cofactor.outsiders());
        BigInteger passing = capacity.apply(group);
        if (shared.equals(cofactor.fields())
                || load.boundByBranch(cofactor.result(), cofactor.fields()).compareTo(passing) <= 0) {
            return Optional.empty();
        }
        BigInteger needed = BigInteger.valueOf(
                isSelective
                        ? load.cofactorSupports(cofactor.result(), cofactor.fields()).stream()
                                .filter(mustPass)
                                .count()
                        : load.countClasses(cofactor.result(), cofactor.fields())
                                .count());
        BigInteger seen = BigInteger.valueOf(
                shared.isEmpty()
                        ? 1
                        : load.countClasses(cofactor.result(), shared).count());
        Predicate<List<Stage>> isEnough =
                tables -> capacity.apply(tables).multiply(seen).compareTo(needed) >= 0;
        if (isEnough.test(group)) {
            return Optional.empty();
        }
        String where = cofactor.fixed().isEmpty() ? "" : "where " + cofactor.fixed() + ", ";
        String fields = "(" + load.names(cofactor.fields()) + ")";
        return Optional.of(new Fit.DoesNotFit(
                where + fields + " has " + needed + " classes" + (isSelective ? " that leave the action open" : "")
                        + ", and at most " + passing.multiply(seen) + " can pass " + names,
                group.stream().map(Stage::name).toList(),
                remedy(needed, isEnough),
                List.of(
                        where + "the program tells apart " + needed + " classes of " + fields
                                + ": for any two, some values of the other fields give different actions",
                        "by their registers that others read, and their next tables"
                                + (isSelective ? " from which the fields still needed are matched" : "") + ", " + names
                                + " can say " + passing + " different things",
                        shared.isEmpty()
                                ? "no other table tells them apart"
                                : "other tables see only (" + load.names(shared) + "), which has " + seen + " classes",
                        "so two of the classes would be treated alike")));
    }

    /**
     * The sum, over the next tables, of the register values that are read from there on. Bypassing the group is one
     * value too.
     */
    private BigInteger exitValues(List<Stage> tables, List<Stage> exits) {
        return exits.stream()
                .map(exit -> tables.stream()
                        .map(table -> visibleValues(table, onwards(exit)))
                        .reduce(BigInteger.ONE, BigInteger::multiply))
                .reduce(BigInteger.ZERO, BigInteger::add)
                .max(earlier.isEmpty() ? BigInteger.ZERO : BigInteger.ONE);
    }

    private BigInteger outputs(List<Stage> tables) {
        BigInteger actions = BigInteger.valueOf(load.actions().size());
        return tables.stream()
                .map(table -> visibleValues(table, others)
                        .multiply(BigInteger.valueOf(table.next().size()))
                        .add(table.egress() ? actions : BigInteger.ZERO)
                        .max(BigInteger.ONE))
                .reduce(BigInteger.ONE, BigInteger::multiply);
    }

    private String remedy(BigInteger needed, Predicate<List<Stage>> isEnough) {
        for (int more = 1; more <= needed.bitLength(); more++) {
            for (Stage table : group) {
                Stage wider = table.sized(table.bits() + more, table.maxRules());
                if (isEnough.test(group.stream()
                        .map(member -> member.equals(table) ? wider : member)
                        .toList())) {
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

    private List<Stage> onwards(Stage start) {
        return Stream.concat(Stream.of(start), pipeline.after(start).stream().map(pipeline::table))
                .toList();
    }

    /** Whether no path leaves the group and enters it again. */
    private boolean isConvex() {
        return group.stream().flatMap(table -> onwards(table).stream()).noneMatch(earlier::contains);
    }

    private boolean readsOnlyOwnRegisters() {
        return group.stream().allMatch(table -> table.reads().stream()
                .map(pipeline::table)
                .allMatch(other -> group.contains(other) && alwaysPrecedes(other, table)));
    }

    private boolean alwaysPrecedes(Stage first, Stage table) {
        Set<String> avoiding = new HashSet<>(Set.of(pipeline.tables().get(0).name()));
        pipeline.tables().stream()
                .filter(other -> avoiding.contains(other.name()) && !other.equals(first))
                .forEach(other -> avoiding.addAll(other.next()));
        return !avoiding.contains(table.name());
    }

    private static BigInteger visibleValues(Stage table, List<Stage> readers) {
        return readers.stream().anyMatch(reader -> reader.reads().contains(table.name()))
                ? table.registerValues()
                : BigInteger.ONE;
    }

    private static Set<String> among(Set<String> fields, List<Stage> tables) {
        return Refutation.keys(tables).stream().filter(fields::contains).collect(Collectors.toSet());
    }
}
