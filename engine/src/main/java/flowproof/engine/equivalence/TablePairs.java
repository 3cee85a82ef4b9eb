package flowproof.engine.equivalence;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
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
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Compares two pipelines table by table, whatever the numbers of their tables, groups and conjunctions.
 *
 * <p>The first tables are paired, and so are the tables that alike rules go on to. If in every pair every packet, with
 * any registers, meets alike rules, then the two run in step and are equivalent: the pairs are a bisimulation.
 */
final class TablePairs {
    /** A smaller table gets a diagram where that tells more: exactly which conjunctions tie, or which packets take a detour. */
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
        boolean isSmall = a.rules().size() < MANY_RULES;
        Optional<Twins> twins = (isSmall && (lenient || !a.conjunctions().isEmpty())
                        ? Optional.<Twins>empty()
                        : Twins.of(a, b, sides.shapes()))
                .filter(found ->
                        found.others().size() <= (isSmall ? 0 : found.pairs().size()))
                .filter(found -> found.pairs().entrySet().stream()
                        .allMatch(twin ->
                                pairUp(twin.getKey().op(), twin.getValue().op())));
        if (twins.isEmpty()) {
            compareDiagrams(
                    pair, Diagrams.TRUE, sides.a().of(pair.a()), sides.b().of(pair.b()));
            return;
        }
        Map<Rule, Rule> pairs = twins.get().pairs();
        hasUnlistedTies |= !a.conjunctions().isEmpty();
        for (List<Rule> tie : Overlaps.within(List.copyOf(pairs.keySet()))) {
            ties.add(List.of(places(tie), places(tie.stream().map(pairs::get).toList())));
        }
        if (!twins.get().others().isEmpty()) {
            Predicate<Rule> isNear = twins.get().mayOverlapOthers();
            compareDiagrams(
                    pair,
                    sides.a().union(twins.get().others()),
                    sides.a().of(a.keeping(isNear)),
                    sides.b().of(b.keeping(isNear)));
        }
    }

    private static String places(List<Rule> tie) {
        return new Behaviour.Tie(tie, tie).places();
    }

    /** The diagrams need hold only within the set. */
    private void compareDiagrams(Pair pair, int set, int inA, int inB) {
        int ownA = dd.ite(set, inA, Diagrams.FALSE);
        int ownB = dd.ite(set, inB, Diagrams.FALSE);
        int first = lenient ? lookThrough(sides.a(), sides.b(), ownA) : ownA;
        int second = lenient ? lookThrough(sides.b(), sides.a(), ownB) : ownB;
        if (first != ownA || second != ownB) {
            lookedThrough.add(pair);
        }
        Interner<List<Integer>> unlike = new Interner<>();
        unlike.id(List.of());
        Diagrams.Operator check = dd.operator(
                (x, y) -> alike(pair, sides.a().rules(x), sides.b().rules(y)) ? 0 : unlike.id(List.of(x, y)));
        int differing = dd.apply(check, first, second);
        Partition.of(dd, differing)
                .forEach((id, packets) -> mismatches.add(new Mismatch(
                        pair,
                        sides.a().rules(unlike.value(id).get(0)),
                        sides.b().rules(unlike.value(id).get(1)),
                        packets)));
    }

    /** A table's diagram, in which a rule that only jumps to or from a table of its side alone gives way to its target. */
    private int lookThrough(TableDiagrams side, TableDiagrams other, int diagram) {
        return Rewrites.bind(dd, diagram, value -> {
            List<Rule> rules = side.rules(value);
            OptionalInt target =
                    rules.isEmpty() || !Rule.actAlike(rules) ? OptionalInt.empty() : detour(side, other, rules.get(0));
            return target.isPresent() ? side.of(target.getAsInt()) : dd.terminal(value);
        });
    }

    /** Where a rule goes that only jumps to or from a table of its side alone. */
    private static OptionalInt detour(TableDiagrams side, TableDiagrams other, Rule rule) {
        Set<Integer> own = side.pipeline().tables().keySet();
        Set<Integer> others = other.pipeline().tables().keySet();
        return rule.op() instanceof Op.Lookup jump
                        && jump.view().equals(Op.NOTHING)
                        && side.pipeline().dialect().missRunsActionSet()
                        && own.contains(jump.table())
                        && !others.containsAll(List.of(rule.flow().table(), jump.table()))
                        && own.size() > others.size()
                ? OptionalInt.of(jump.table())
                : OptionalInt.empty();
    }

    /** What a tied rule does: past its detour, if that does one thing with all its packets. */
    private Op inTie(Pair pair, TableDiagrams side, TableDiagrams other, Rule rule) {
        OptionalInt target = lenient ? detour(side, other, rule) : OptionalInt.empty();
        if (target.isEmpty()) {
            return rule.op();
        }
        int packets = side.union(List.of(rule));
        int next = dd.ite(packets, side.of(target.getAsInt()), Diagrams.FALSE);
        List<Rule> met = Arrays.stream(Inspection.values(dd, next))
                .boxed()
                .flatMap(value -> side.rules(value).stream())
                .toList();
        if (met.isEmpty() || !Rule.actAlike(met) || Rewrites.where(dd, next, value -> value != 0) != packets) {
            return rule.op();
        }
        lookedThrough.add(pair);
        return met.get(0).op();
    }

    private boolean alike(Pair pair, List<Rule> a, List<Rule> b) {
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
            Rule counterpart = requireNonNull(second.get(entry.getKey()));
            if (!pairUp(
                    inTie(pair, sides.a(), sides.b(), entry.getValue()),
                    inTie(pair, sides.b(), sides.a(), counterpart))) {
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
