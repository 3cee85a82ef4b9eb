package flowproof.engine.pipeline;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;

/** Sorts lowered flows into tables, and gathers their conjunctive matches. */
final class TableBuilder {
    private static final Bits PORTS = Bits.of(List.of(Slots.TP_SRC, Slots.TP_DST, Slots.ICMP_TYPE, Slots.ICMP_CODE));
    private static final Bits FRAGMENT = Slots.IP_FRAG.bits(0, 1);

    private final Dialect dialect;
    private final List<Rule> rules = new ArrayList<>();
    private final Map<Integer, List<Rule>> plain = new TreeMap<>();
    private final Map<Key, List<List<Rule>>> clauses = new LinkedHashMap<>();

    private record Key(int table, int priority, long id, int clauses) {}

    TableBuilder(Dialect dialect) {
        this.dialect = dialect;
    }

    void add(Flow flow, Op op) {
        Match match = flow.match();
        OptionalLong conjunction = OptionalLong.empty();
        if (match.constrains(Slots.CONJ_ID)) {
            conjunction = OptionalLong.of(match.value(Slots.CONJ_ID.bits()).longValue());
            match = match.without(Slots.CONJ_ID.bits());
        }
        Rule rule = new Rule(rules.size(), flow, underDialect(match), conjunction, op);
        rules.add(rule);
        List<Rule> table = plain.computeIfAbsent(flow.table(), id -> new ArrayList<>());
        boolean isClause = false;
        for (Action action : flow.actions()) {
            if (action instanceof Action.Conjunction part) {
                isClause = true;
                // Clauses are matched while conj_id is still 0.
                if (conjunction.orElse(0) == 0) {
                    clausesOf(new Key(flow.table(), flow.priority(), part.id(), part.clauses()))
                            .get(part.clause() - 1)
                            .add(rule);
                }
            }
        }
        if (!isClause) {
            table.add(rule);
        }
    }

    List<Rule> rules() {
        return List.copyOf(rules);
    }

    SortedMap<Integer, Table> tables() {
        SortedMap<Integer, Table> tables = new TreeMap<>();
        plain.forEach((id, members) -> {
            members.sort(Comparator.comparingInt(rule -> -rule.priority()));
            List<Table.Conjunction> conjunctions = new ArrayList<>();
            clauses.forEach((key, parts) -> {
                if (key.table() == id) {
                    conjunctions.add(new Table.Conjunction(key.id(), key.priority(), parts));
                }
            });
            tables.put(id, new Table(List.copyOf(members), List.copyOf(conjunctions)));
        });
        return Collections.unmodifiableSortedMap(tables);
    }

    private List<List<Rule>> clausesOf(Key key) {
        List<List<Rule>> parts = clauses.computeIfAbsent(key, unused -> new ArrayList<>());
        while (parts.size() < key.clauses()) {
            parts.add(new ArrayList<>());
        }
        return parts;
    }

    /** Where fragments hide their ports, a match on ports takes whole packets, and all fragments if it asks for 0. */
    private List<Match> underDialect(Match match) {
        if (!dialect.fragmentsHidePorts() || match.mask(PORTS).signum() == 0) {
            return List.of(match);
        }
        List<Match> anyOf = new ArrayList<>();
        match.and(Match.of(FRAGMENT, 0)).ifPresent(anyOf::add);
        if (match.value(PORTS).signum() == 0) {
            match.without(PORTS).and(Match.of(FRAGMENT, 1)).ifPresent(anyOf::add);
        }
        return List.copyOf(anyOf);
    }
}
