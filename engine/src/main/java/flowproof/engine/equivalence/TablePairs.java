package flowproof.engine.equivalence;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Rule;
import flowproof.engine.pipeline.Table;
import flowproof.engine.symbolic.Behaviour;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Compares two pipelines table by table, whatever the numbers of their tables, groups and conjunctions.
 *
 * <p>The first tables are paired, and so are the tables that alike rules go on to. If in every pair every packet, with
 * any registers, meets alike rules, then the two run in step and are equivalent: the pairs are a bisimulation.
 */
final class TablePairs {
    /** A smaller table with conjunctions gets a diagram, which lists its ties exactly. */
    private static final int MANY_RULES = 500;

    private final Sides sides;
    private final Diagrams dd;
    private final Set<Pair> seen = new LinkedHashSet<>();
    private final Deque<Pair> waiting = new ArrayDeque<>();
    private final List<Mismatch> mismatches = new ArrayList<>();
    private final Set<List<String>> ties = new LinkedHashSet<>();
    private final Set<Pair> viewed = new HashSet<>();
    private final Set<Pair> lookedThrough = new HashSet<>();
    private final boolean startsAlike;
    private final boolean lenient;
    private boolean hasUnlistedTies;

    record Pair(int a, int b) {}

    /** Packets at a pair of tables, over the slots' own variables, that meet rules which are not alike. */
    record Mismatch(Pair tables, List<Rule> a, List<Rule> b, int set) {}

    /** A lenient comparison looks through a jump to a table that only one side has, and does not count lookups. */
    TablePairs(Sides sides, boolean lenient) {
        this.lenient = lenient;
        this.sides = sides;
        dd = sides.space().dd();
        startsAlike = pairUp(sides.a().pipeline().start(), sides.b().pipeline().start());
        while (!waiting.isEmpty()) {
            compare(waiting.remove());
        }
    }

    boolean agree() {
        // A view, such as resubmit's port, holds for one table alone, so no jump from that table can be looked through.
        return startsAlike && mismatches.isEmpty() && Collections.disjoint(viewed, lookedThrough);
    }

    boolean startAlike() {
        return startsAlike;
    }

    List<Mismatch> mismatches() {
        return mismatches;
    }

    boolean mayAgreeLeniently() {
        return !sides.a()
                .pipeline()
                .tables()
                .keySet()
                .equals(sides.b().pipeline().tables().keySet());
    }

    void noteAssumptions(Findings findings) {
        if (hasUnlistedTies) {
            findings.assume("where conjunctive matches tie alike on both sides, the same one wins in both");
        }
        ties.forEach(places -> findings.assumeSameWinner(places.get(0), places.get(1)));
    }

    private void compare(Pair pair) {
        sides.progress("comparing table " + pair.a());
        Table a = sides.a().pipeline().table(pair.a());
        Table b = sides.b().pipeline().table(pair.b());
        Optional<Map<Rule, Rule>> twins = twins(a, b);
        if (twins.isPresent()
                && twins.get().entrySet().stream()
                        .allMatch(twin ->
                                pairUp(twin.getKey().op(), twin.getValue().op()))) {
            hasUnlistedTies |= !a.conjunctions().isEmpty();
            for (List<Rule> tie : Overlaps.within(a)) {
                ties.add(List.of(
                        places(tie), places(tie.stream().map(twins.get()::get).toList())));
            }
        } else {
            compareDiagrams(pair);
        }
    }

    /** For tables that have the same rules, each rule's counterpart. They need no diagrams. */
    private Optional<Map<Rule, Rule>> twins(Table a, Table b) {
        if (a.rules().size() != b.rules().size()
                || (!a.conjunctions().isEmpty() && a.rules().size() < MANY_RULES)) {
            return Optional.empty();
        }
        Map<Long, Set<Object>> clausesOfA = clauses(a);
        Map<Long, Set<Object>> clausesOfB = clauses(b);
        if (!new HashSet<>(clausesOfA.values()).equals(new HashSet<>(clausesOfB.values()))) {
            return Optional.empty();
        }
        Map<List<Object>, Rule> inB = new HashMap<>();
        b.rules().forEach(rule -> inB.put(signature(rule, clausesOfB), rule));
        Map<Rule, Rule> twins = new LinkedHashMap<>();
        for (Rule rule : a.rules()) {
            Rule twin = inB.remove(signature(rule, clausesOfA));
            if (twin == null) {
                return Optional.empty();
            }
            twins.put(rule, twin);
        }
        return Optional.of(twins);
    }

    private List<Object> signature(Rule rule, Map<Long, Set<Object>> clauses) {
        Object conjunction = rule.conjunction().orElse(0) == 0
                ? rule.conjunction()
                : clauses.getOrDefault(rule.conjunction().getAsLong(), Set.of());
        return List.of(
                rule.priority(),
                rule.anyOf(),
                conjunction,
                sides.shapes().of(rule.op()).id());
    }

    /** What each conjunction matches, which stands in for its number. */
    private static Map<Long, Set<Object>> clauses(Table table) {
        Map<Long, Set<Object>> byId = new HashMap<>();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            Set<Object> clauses = conjunction.clauses().stream()
                    .map(clause -> clause.stream().map(Rule::anyOf).collect(Collectors.toSet()))
                    .collect(Collectors.toSet());
            byId.computeIfAbsent(conjunction.id(), id -> new HashSet<>()).add(List.of(conjunction.priority(), clauses));
        }
        // Two numbers for one conjunction can be told apart by their rules, so such a table is left to the diagrams.
        return new HashSet<>(byId.values()).size() == byId.size() ? byId : Map.of(-1L, Set.of(new Object()));
    }

    private static String places(List<Rule> tie) {
        return new Behaviour.Tie(tie, tie).places();
    }

    private void compareDiagrams(Pair pair) {
        int first = lenient
                ? lookThrough(sides.a(), sides.b(), pair.a())
                : sides.a().of(pair.a());
        int second = lenient
                ? lookThrough(sides.b(), sides.a(), pair.b())
                : sides.b().of(pair.b());
        if (first != sides.a().of(pair.a()) || second != sides.b().of(pair.b())) {
            lookedThrough.add(pair);
        }
        Interner<List<Integer>> unlike = new Interner<>();
        unlike.id(List.of());
        Diagrams.Operator check =
                dd.operator((x, y) -> alike(sides.a().rules(x), sides.b().rules(y)) ? 0 : unlike.id(List.of(x, y)));
        int differing = dd.apply(check, first, second);
        Partition.of(dd, differing)
                .forEach((id, set) -> mismatches.add(new Mismatch(
                        pair,
                        sides.a().rules(unlike.value(id).get(0)),
                        sides.b().rules(unlike.value(id).get(1)),
                        set)));
    }

    /** A table's diagram, in which a rule that only jumps to or from a table of its side alone gives way to its target. */
    private int lookThrough(TableDiagrams side, TableDiagrams other, int table) {
        return Rewrites.bind(dd, side.of(table), value -> {
            List<Rule> rules = side.rules(value);
            if (!rules.isEmpty()
                    && Rule.actAlike(rules)
                    && rules.get(0).op() instanceof Op.Lookup jump
                    && jump.view().equals(Op.NOTHING)
                    && side.pipeline().dialect().missRunsActionSet()
                    && side.pipeline().tables().containsKey(jump.table())
                    && !other.pipeline().tables().keySet().containsAll(List.of(table, jump.table()))
                    && side.pipeline().tables().size()
                            > other.pipeline().tables().size()) {
                return side.of(jump.table());
            }
            return dd.terminal(value);
        });
    }

    private boolean alike(List<Rule> a, List<Rule> b) {
        if (a.isEmpty() || b.isEmpty()) {
            List<Rule> other = a.isEmpty() ? b : a;
            boolean missDoesNothing = sides.a().pipeline().dialect().missRunsActionSet();
            return other.stream().allMatch(rule -> missDoesNothing && rule.op().equals(Op.NOTHING));
        }
        if (Rule.actAlike(a) && Rule.actAlike(b)) {
            return pairUp(a.get(0).op(), b.get(0).op());
        }
        SortedMap<String, Rule> first = byIdentity(sides.a(), a);
        SortedMap<String, Rule> second = byIdentity(sides.b(), b);
        if (first.size() != a.size()
                || second.size() != b.size()
                || !first.keySet().equals(second.keySet())) {
            return false;
        }
        for (Map.Entry<String, Rule> entry : first.entrySet()) {
            if (!pairUp(
                    entry.getValue().op(),
                    requireNonNull(second.get(entry.getKey())).op())) {
                return false;
            }
        }
        ties.add(List.of(places(a), places(b)));
        return true;
    }

    private static SortedMap<String, Rule> byIdentity(TableDiagrams side, List<Rule> rules) {
        SortedMap<String, Rule> sorted = new TreeMap<>();
        rules.forEach(rule -> sorted.put(side.identity(rule), rule));
        return sorted;
    }

    /** Whether the operations are alike. If so, the tables that they look up must be compared too. */
    private boolean pairUp(Op a, Op b) {
        Shapes.Shape first = sides.shapes().of(a);
        Shapes.Shape second = sides.shapes().of(b);
        if (first.id() != second.id() || !first.isCertain()) {
            return false;
        }
        for (int i = 0; i < first.lookups().size(); i++) {
            if (!lenient
                    && first.lookups().get(i).deepens()
                            != second.lookups().get(i).deepens()) {
                return false;
            }
        }
        for (int i = 0; i < first.lookups().size(); i++) {
            Pair next = new Pair(
                    first.lookups().get(i).table(), second.lookups().get(i).table());
            if (!first.lookups().get(i).view().equals(Op.NOTHING)) {
                viewed.add(next);
            }
            if (seen.add(next)) {
                waiting.add(next);
            }
        }
        return true;
    }
}
