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
 * Shows that more classes must pass a group of tables than the group can say different things. What it says is a
 * function of the fields that it matches, provided that it hears from no other table, or that the fields of the tables
 * before it are held at one value.
 */
final class Bottleneck {
    private static final int MOST_HELD_VALUES = 32;

    /** Held values that leave more than one class cost a diagram each, and rarely differ in their count. */
    private static final int MOST_COUNTS = 3;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final List<Stage> group;
    private final List<Stage> earlier;
    private final List<Stage> others;
    private final String names;

    /**
     * The packets of an argument.
     *
     * @param result the program for them
     * @param held which they are, in words; empty for all
     * @param fields what the group can tell of them
     * @param watchers the tables that may also see some of those fields
     */
    private record View(Vertex result, String held, Set<String> fields, List<Stage> watchers) {}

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

    /** The fields are those that the action depends on. */
    Optional<Fit.DoesNotFit> refute(Set<String> read) {
        Set<String> fields = among(read, group);
        if (others.isEmpty() || fields.isEmpty()) {
            return Optional.empty();
        }
        Optional<Fit.DoesNotFit> found = !earlier.isEmpty() && hearsOnlyItself()
                ? count(new View(load.program().function(), "", fields, others), this::outputs, open -> true, false)
                : Optional.empty();
        return found.or(() -> isOnePiece() ? withEarlierFieldsHeld(fields) : Optional.empty());
    }

    private Optional<Fit.DoesNotFit> withEarlierFieldsHeld(Set<String> matched) {
        Set<String> held = Refutation.keys(earlier);
        Set<String> fields = new HashSet<>(matched);
        fields.removeAll(held);
        Vertex whole = load.program().function();
        Map<Vertex, List<BigInteger>> choices = new LinkedHashMap<>();
        for (Vertex vertex : DataflowGraph.behind(whole, false)) {
            if (vertex.definition().content() instanceof MatchField field && held.contains(field.key())) {
                choices.put(vertex, load.representatives(field.key()));
            }
        }
        List<Stage> later =
                others.stream().filter(table -> !earlier.contains(table)).toList();
        Random random = new Random(1);
        Set<Vertex> tried = new HashSet<>();
        for (int draw = 0, counts = 0; draw < MOST_HELD_VALUES && counts < MOST_COUNTS; draw++) {
            Map<Vertex, BigInteger> values = new LinkedHashMap<>();
            choices.forEach((field, all) -> values.put(field, all.get(random.nextInt(all.size()))));
            Vertex result = load.program().graph().given(whole, values);
            if (tried.add(result) && load.sampleDependencies(result).stream().anyMatch(fields::contains)) {
                counts++;
                String words = values.entrySet().stream()
                        .map(value -> value.getKey().name() + " = " + value.getValue())
                        .collect(Collectors.joining(", "));
                Optional<Fit.DoesNotFit> found = byWaysOut(new View(result, words, fields, later));
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /** A class cannot leave by a way on which no table matches a field that its action still depends on. */
    private Optional<Fit.DoesNotFit> byWaysOut(View view) {
        Set<String> rest = new HashSet<>(load.sampleDependencies(view.result()));
        rest.removeAll(view.fields());
        List<Stage> exits = view.watchers().stream()
                .filter(next -> group.stream().anyMatch(table -> table.next().contains(next.name())))
                .toList();
        List<Stage> shortcuts = exits.stream()
                .filter(exit -> !Refutation.keys(onwards(exit)).containsAll(rest))
                .toList();
        boolean mayFinish = group.stream().anyMatch(Stage::egress);
        Optional<Fit.DoesNotFit> found =
                count(view, tables -> waysOut(tables, exits), open -> !open.isEmpty(), mayFinish);
        if (found.isPresent() || shortcuts.isEmpty()) {
            return found;
        }
        List<Stage> complete =
                exits.stream().filter(exit -> !shortcuts.contains(exit)).toList();
        return count(
                view,
                tables -> waysOut(tables, complete),
                open -> shortcuts.stream()
                        .noneMatch(exit -> Refutation.keys(onwards(exit)).containsAll(open)),
                true);
    }

    /** With {@code isSelective}, only the classes count that leave such other fields open as {@code mustPass} accepts. */
    private Optional<Fit.DoesNotFit> count(
            View view,
            Function<List<Stage>, BigInteger> capacity,
            Predicate<Set<String>> mustPass,
            boolean isSelective) {
        Set<String> shared = among(view.fields(), view.watchers());
        BigInteger passing = capacity.apply(group);
        if (shared.equals(view.fields())
                || load.boundByBranch(view.result(), view.fields()).compareTo(passing) <= 0) {
            return Optional.empty();
        }
        BigInteger needed = BigInteger.valueOf(
                isSelective
                        ? load.leftOpen(view.result(), view.fields()).stream()
                                .filter(mustPass)
                                .count()
                        : load.countClasses(view.result(), view.fields()).count());
        BigInteger seen = BigInteger.valueOf(
                shared.isEmpty() ? 1 : load.countClasses(view.result(), shared).count());
        Predicate<List<Stage>> isEnough =
                tables -> capacity.apply(tables).multiply(seen).compareTo(needed) >= 0;
        if (isEnough.test(group)) {
            return Optional.empty();
        }
        String where = view.held().isEmpty() ? "" : "where " + view.held() + ", ";
        String fields = "(" + load.names(view.fields()) + ")";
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

    /** The next table, with the registers that it or a later one reads. To go round the group is one way too. */
    private BigInteger waysOut(List<Stage> tables, List<Stage> exits) {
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

    /** Whether no packet that leaves the group comes back to it. */
    private boolean isOnePiece() {
        return group.stream().flatMap(table -> onwards(table).stream()).noneMatch(earlier::contains);
    }

    private boolean hearsOnlyItself() {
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
