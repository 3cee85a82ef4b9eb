package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.frame.Packets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Sorts lowered flows into tables, and gathers their conjunctive matches. */
public final class TableBuilder {
    private static final Bits PORTS = Bits.of(List.of(Slots.TP_SRC, Slots.TP_DST, Slots.ICMP_TYPE, Slots.ICMP_CODE));
    private static final Bits FRAGMENT = Slots.IP_FRAG.bits(0, 1);

    private final Dialect dialect;
    private final List<Rule> rules = new ArrayList<>();
    private final Map<Integer, List<Rule>> plain = new TreeMap<>();
    private final Map<Key, List<List<Rule>>> clauses = new LinkedHashMap<>();

    /** The flows that are clauses, by table. */
    private final Map<Integer, List<Rule>> soft = new HashMap<>();

    /** By table and match. */
    private final Map<List<Object>, Integer> highestClause = new HashMap<>();

    /** The conjunctions in which one flow serves several clauses. */
    private final Set<Key> sharing = new HashSet<>();

    private record Key(int table, int priority, long id, int clauses) {}

    public TableBuilder(Dialect dialect) {
        this.dialect = dialect;
    }

    public void add(Flow flow, Op op) {
        Match match = Packets.withOptions(flow.match());
        OptionalLong conjunction = OptionalLong.empty();
        if (match.constrains(Slots.CONJ_ID)) {
            conjunction = OptionalLong.of(match.value(Slots.CONJ_ID.bits()).longValue());
            match = match.without(Slots.CONJ_ID.bits());
        }
        Rule rule = new Rule(rules.size(), flow, underDialect(match), conjunction, op);
        rules.add(rule);
        List<Rule> table = plain.computeIfAbsent(flow.table(), id -> new ArrayList<>());
        Map<Key, Integer> served = new HashMap<>(0);
        for (Action action : flow.actions()) {
            if (action instanceof Action.Conjunction part) {
                Key key = new Key(flow.table(), flow.priority(), part.id(), part.clauses());
                if (served.getOrDefault(key, part.clause()) != part.clause()) {
                    sharing.add(key);
                }
                served.put(key, part.clause());
                // Clauses are matched while conj_id is still 0.
                if (conjunction.orElse(0) == 0) {
                    clausesOf(key).get(part.clause() - 1).add(rule);
                }
            }
        }
        if (served.isEmpty()) {
            table.add(rule);
            return;
        }
        highestClause.merge(List.of(flow.table(), flow.match()), flow.priority(), Math::max);
        if (conjunction.orElse(0) == 0) {
            soft.computeIfAbsent(flow.table(), id -> new ArrayList<>()).add(rule);
        }
    }

    /** Call it after {@link #tables}, which replaces the rules that clauses hide. */
    public List<Rule> rules() {
        return List.copyOf(rules);
    }

    public SortedMap<Integer, Table> tables() {
        SortedMap<Integer, Table> tables = new TreeMap<>();
        plain.forEach((id, members) -> {
            List<Table.Conjunction> conjunctions = new ArrayList<>();
            clauses.forEach((key, parts) -> {
                if (key.table() == id) {
                    conjunctions.add(new Table.Conjunction(key.id(), key.priority(), parts, quorum(key)));
                }
            });
            if (!conjunctions.isEmpty()) {
                hideBehindClauses(id, members);
            }
            members.sort(Comparator.comparingInt(rule -> -rule.priority()));
            tables.put(id, new Table(List.copyOf(members), List.copyOf(conjunctions)));
        });
        return Collections.unmodifiableSortedMap(tables);
    }

    private List<Rule> quorum(Key key) {
        return sharing.contains(key)
                ? soft.getOrDefault(key.table(), List.of()).stream()
                        .filter(rule -> rule.priority() == key.priority())
                        .toList()
                : List.of();
    }

    /**
     * Of the flows with one match, the lookup for a conjunction sees only the highest, and skips it if it is a clause. So a
     * lower flow with a clause's match is found only by the first lookup.
     */
    private void hideBehindClauses(int table, List<Rule> members) {
        members.replaceAll(rule -> {
            if (highestClause.getOrDefault(List.of(table, rule.flow().match()), -1) < rule.priority()) {
                return rule;
            }
            List<Match> anyOf = rule.conjunction().orElse(0) == 0 ? rule.anyOf() : List.of();
            Rule hidden = new Rule(rule.id(), rule.flow(), anyOf, OptionalLong.of(Rule.NO_CONJUNCTION), rule.op());
            rules.set(rule.id(), hidden);
            return hidden;
        });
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
