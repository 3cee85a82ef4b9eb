package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.ConntrackOps;
import flowproof.engine.pipeline.Rule;
import flowproof.engine.pipeline.Table;
import flowproof.engine.symbolic.Examples;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** States which flows win within one table, for packets with any registers, and which would without them. */
final class TableFacts {
    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams tables;
    private final Database facts;
    private final Map<List<Integer>, Packet> tiePackets;
    private final Interner<List<Rule>> rankings = new Interner<>();
    private final Diagrams.Operator merge;

    TableFacts(Space space, TableDiagrams tables, Database facts, Map<List<Integer>, Packet> tiePackets) {
        this.space = space;
        this.tables = tables;
        this.facts = facts;
        this.tiePackets = tiePackets;
        dd = space.dd();
        rankings.id(List.of());
        merge = dd.neutralOnZero(this::merge);
    }

    void state(int id, Table table) {
        int diagram = tables.of(id);
        Set<Rule> winners = new HashSet<>();
        for (int value : Inspection.values(dd, diagram)) {
            List<Rule> best = tables.rules(value);
            winners.addAll(best);
            for (int i = 0; i < best.size(); i++) {
                for (Rule other : best.subList(0, i)) {
                    tie(best.get(i), other, diagram, value);
                }
            }
        }
        winners.forEach(rule -> facts.add("wins", rule.id()));
        for (Rule rule : table.rules()) {
            if (!winners.contains(rule) && rule.conjunction().isEmpty()) {
                for (int value : Inspection.values(dd, dd.ite(space.set(rule.anyOf()), diagram, Diagrams.FALSE))) {
                    tables.rules(value).forEach(winner -> facts.add("beaten", rule.id(), winner.id()));
                }
            }
        }

        facts.add("examined", id);
    }

    private void tie(Rule rule, Rule other, int diagram, int value) {
        if (rule.op().equals(other.op()) || tiePackets.containsKey(List.of(rule.id(), other.id()))) {
            return;
        }

        Match both = rule.flow()
                .match()
                .without(Slots.CONJ_ID.bits())
                .and(other.flow().match().without(Slots.CONJ_ID.bits()))
                .orElse(Match.ANY);
        Packet usual = Examples.typical(Packet.ZERO.with(both)).with(Slots.IN_PORT, 1);
        int set = Rewrites.where(dd, dd.ite(space.set(both), diagram, Diagrams.FALSE), found -> found == value);
        set = space.layout().has(Slots.CT_STATE) ? dd.and(set, space.set(ConntrackOps.POSSIBLE_STATES)) : set;
        if (set == Diagrams.FALSE) {
            return;
        }
        facts.add("tie", rule.id(), other.id());
        BitSet point = Inspection.pick(dd, set, space.pointOf(usual));
        tiePackets.put(List.of(rule.id(), other.id()), space.packetAt(point, space.anywhere()));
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
            List<Rule> ranking = rankings.value(value);
            List<Rule> best = ranking.stream()
                    .filter(rule -> rule.priority() == ranking.get(0).priority())
                    .toList();
            for (Rule rule : best) {
                List<Rule> others = (best.size() > 1 ? best : ranking)
                        .stream().filter(other -> !other.equals(rule)).toList();
                others.forEach(other -> facts.add("instead", rule.id(), other.id()));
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
