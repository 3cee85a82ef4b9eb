package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.flatten.Flattener;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** States which flows win within one table, for packets with any registers, and which would without them. */
final class TableFacts {
    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams tables;
    private final Database facts;

    private final Interner<List<Rule>> rankings = new Interner<>();
    private final Diagrams.Operator merge;
    private final List<List<Integer>> beaten = new ArrayList<>();

    TableFacts(Space space, TableDiagrams tables, Database facts) {
        this.space = space;
        this.tables = tables;
        this.facts = facts;

        dd = space.dd();
        rankings.id(List.of());
        merge = dd.neutralOnZero(this::merge);
    }

    TableCache.Analysis analyse(int id, Table table, Fingerprint.OfTable name) {
        Set<List<Rule>> ties = new LinkedHashSet<>();
        int diagram = tables.of(id);
        Set<Rule> winners = new HashSet<>();
        for (int value : Inspection.values(dd, diagram)) {
            dd.budget().checkTime();
            List<Rule> best = tables.rules(value);
            winners.addAll(best);
            for (int i = 0; i < best.size(); i++) {
                for (Rule other : best.subList(0, i)) {
                    if (!ActionEquality.same(best.get(i), other)) {
                        ties.add(List.of(best.get(i), other));
                    }
                }
            }
        }

        table.rules().stream()
                .filter(rule -> !winners.contains(rule) && rule.conjunction().isEmpty())
                .forEach(rule -> winners(rule, diagram).forEach(winner -> beaten.add(List.of(rule.id(), winner.id()))));
        table.conjunctions().stream()
                .flatMap(conjunction -> conjunction.clauses().stream().flatMap(List::stream))
                .distinct()
                .forEach(clause -> stateClause(clause, diagram));
        // The order of the ties must not depend on that of the lines, which differs between switches that share a
        // cache entry.
        List<Match> overlaps = ties.stream()
                .flatMap(tie -> tie.get(0).anyOf().stream()
                        .flatMap(own -> tie.get(1).anyOf().stream().flatMap(other -> own.and(other).stream())))
                .distinct()
                .map(match -> Map.entry(match.terms().toString(), match))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        return new TableCache.Analysis(winners.stream().map(Rule::id).toList(), beaten, overlaps, name);
    }

    /** The rules that win the packets which a rule matches. */
    private List<Rule> winners(Rule rule, int diagram) {
        dd.budget().checkTime();

        return Arrays.stream(Inspection.values(dd, dd.ite(space.set(rule.anyOf()), diagram, Diagrams.FALSE)))
                .boxed()
                .flatMap(value -> tables.rules(value).stream())
                .toList();
    }

    /** A clause is of no use where higher rules take all its packets. One packet rules that out for nearly all. */
    private void stateClause(Rule clause, int diagram) {
        Predicate<Rule> isHigher = rule -> rule.priority() > clause.priority();
        for (Match match : clause.anyOf()) {
            BitSet point = new BitSet();
            Arrays.stream(space.layout().literals(match))
                    .forEach(literal -> point.set(literal >> 1, (literal & 1) == 1));
            if (tables.rules(dd.evaluate(diagram, point::get)).stream().noneMatch(isHigher)) {
                return;
            }
        }
        int others = Rewrites.where(
                dd, dd.ite(space.set(clause.anyOf()), diagram, Diagrams.FALSE), value -> tables.rules(value).stream()
                        .anyMatch(isHigher));
        if (others == space.set(clause.anyOf())) {
            winners(clause, diagram).forEach(winner -> beaten.add(List.of(clause.id(), winner.id())));
        }
    }

    /** Whether two rules do the same with the packets of the first, which send nothing back to where they came from. */
    private static boolean actAlikeFromOnePort(Rule rule, Rule other) {
        Match match = rule.flow().match();
        if (match.mask(Slots.IN_PORT.bits()).bitCount() < Slots.IN_PORT.width()) {
            return false;
        }
        long port = match.value(Slots.IN_PORT.bits()).longValue();
        return Ports.isOrdinary(port) && withoutOutput(rule, port).equals(withoutOutput(other, port));
    }

    /** Up to the first action that might change the ingress port. */
    private static List<Action> withoutOutput(Rule rule, long port) {
        List<Action> actions = new ArrayList<>();
        boolean isSamePort = true;
        for (Action action : rule.flow().actions()) {
            isSamePort &= keepsIngressPort(action);
            if (!isSamePort || !action.equals(new Action.Output(port))) {
                actions.add(action);
            }
        }
        return actions;
    }

    static boolean keepsIngressPort(Action action) {
        return Flattener.isPlain(action)
                && !(action instanceof Action.SetField set && set.field().bits().touches(Slots.IN_PORT));
    }

    /** States what would win without each flow, unless the table has conjunctions. */
    void stateFallbacks(Table table) {
        if (!table.conjunctions().isEmpty()
                || table.rules().stream().anyMatch(rule -> rule.conjunction().isPresent())) {
            return;
        }
        List<Cubes.Cube> cubes = new ArrayList<>();
        for (Rule rule : table.rules()) {
            rule.anyOf()
                    .forEach(match -> cubes.add(
                            new Cubes.Cube(space.layout().literals(match), dd.terminal(rankings.id(List.of(rule))))));
        }
        for (int value : Inspection.values(dd, Cubes.combine(dd, cubes, merge))) {
            dd.budget().checkTime();
            List<Rule> ranking = rankings.value(value);
            List<Rule> best = ranking.stream()
                    .filter(rule -> rule.priority() == ranking.get(0).priority())
                    .toList();
            for (Rule rule : best) {
                List<Rule> others = (best.size() > 1 ? best : ranking)
                        .stream().filter(other -> !other.equals(rule)).toList();
                others.forEach(other -> facts.add("instead", rule.id(), other.id()));
                others.stream()
                        .filter(other -> actAlikeFromOnePort(rule, other))
                        .forEach(other -> facts.add("alike_there", rule.id(), other.id()));
                if (others.isEmpty()) {
                    facts.add("instead", rule.id(), -1);
                }
            }
        }
    }

    /** The rules of the two highest priorities. */
    private int merge(int a, int b) {
        List<Rule> all = Stream.concat(rankings.value(a).stream(), rankings.value(b).stream())
                .distinct()
                .sorted(Comparator.comparingInt((Rule rule) -> -rule.priority()).thenComparingInt(Rule::id))
                .toList();
        int lowest =
                all.stream().mapToInt(Rule::priority).distinct().limit(2).min().orElse(0);
        return rankings.id(
                all.stream().filter(rule -> rule.priority() >= lowest).toList());
    }
}
