package flowproof.engine.equivalence.forward;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.pipeline.diff.TableDiff;
import flowproof.engine.pipeline.diff.TiedRules;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.VariableLayout;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Compares two pipelines table by table, whatever the numbers of their tables, groups and conjunctions.
 *
 * <p>The first tables are paired, and so are the tables that the same actions go on to. If in every pair every packet,
 * with any registers, finds the same actions on both sides, the pairs are a bisimulation and the pipelines are
 * equivalent. It is sufficient and not necessary, since it also counts register values that no packet can have. Rules
 * that both tables have are matched by hashing, so diagrams are built only around the others.
 */
public final class TableBisimulation {
    /** A smaller table gets a diagram where that tells more: exactly which conjunctions tie. */
    private static final int MANY_RULES = 500;

    private final ComparisonContext context;
    private final Diagrams dd;
    private final Set<Pair> seen = new LinkedHashSet<>();
    private final Deque<Pair> waiting = new ArrayDeque<>();

    /**
     * For each pair of tables that differ, the packets that meet different actions there, over the slots' own
     * variables.
     */
    private final IntList mismatches = new IntList();

    private final Set<List<String>> ties = new LinkedHashSet<>();

    /** The pairs in which a miss may be sent to a controller. */
    private final Set<Pair> reportedMisses = new HashSet<>();

    /** The pairs in which one side drops what the other misses. */
    private final Set<Pair> missAgainstDrop = new HashSet<>();

    private final boolean startsAlike;
    private final boolean usesDiagrams;
    private boolean isCutShort;
    private boolean hasUnlistedTies;

    private record Pair(int a, int b) {}

    /** Without diagrams it stops at the first pair of tables that do not have the same rules. */
    public TableBisimulation(ComparisonContext context, boolean usesDiagrams) {
        this.usesDiagrams = usesDiagrams;
        this.context = context;
        dd = context.space().dd();
        startsAlike =
                pairUp(context.a().pipeline().start(), context.b().pipeline().start());
        while (!waiting.isEmpty() && !isCutShort) {
            compare(waiting.remove());
        }
    }

    public boolean agree() {
        return startsAlike && mismatches.size() == 0 && !isCutShort;
    }

    /**
     * A superset of the arriving packets that can reach a mismatch. Until then both sides do the same, so it is enough
     * to project the mismatches onto the bits that no rule writes.
     */
    public int suspects() {
        if (!startsAlike) {
            return Diagrams.TRUE;
        }
        VariableLayout layout = context.space().layout();
        BitSet kept = new BitSet();
        layout.slots().stream()
                .filter(layout::arrivesWith)
                .forEach(slot -> kept.set(layout.variable(slot, slot.width() - 1), layout.variable(slot, 0) + 1));
        context.a().pipeline().visitOps(op -> {
            if (op instanceof Op.Scramble) {
                kept.clear();
            }
            Footprint.written(op).ifPresent(bits -> bits.runs()
                    .forEach(run -> kept.clear(
                            layout.variable(run.slot(), run.offset() + run.width() - 1),
                            layout.variable(run.slot(), run.offset()) + 1)));
        });

        return Rewrites.exists(dd, dd.or(mismatches.toArray()), variable -> !kept.get(variable));
    }

    public void noteAssumptions(Findings<?> findings) {
        if (!Collections.disjoint(reportedMisses, missAgainstDrop)) {
            findings.assumeForProof(Quirk.TABLE_MISS.assumption());
        }
        if (hasUnlistedTies) {
            findings.assumeSameWinners();
        }
        ties.forEach(places -> findings.assumeSameWinner(places.get(0), places.get(1)));
    }

    private void compare(Pair pair) {
        dd.budget().checkTime();

        context.progress("comparing table " + pair.a());
        Table a = context.a().pipeline().table(pair.a());
        Table b = context.b().pipeline().table(pair.b());
        boolean isSmall = usesDiagrams && a.rules().size() < MANY_RULES;
        Optional<TableDiff> diff = (isSmall && !a.conjunctions().isEmpty()
                        ? Optional.<TableDiff>empty()
                        : context.diffs().between(a, b))
                .filter(found -> found.unmatched().size()
                        <= (isSmall || !usesDiagrams ? 0 : found.matched().size()))
                .filter(found -> found.matched().entrySet().stream()
                        .allMatch(match ->
                                pairUp(match.getKey().op(), match.getValue().op())));
        if (diff.isEmpty() && !usesDiagrams) {
            isCutShort = true;
            return;
        } else if (diff.isEmpty()) {
            compareDiagrams(
                    pair, Diagrams.TRUE, context.a().of(pair.a()), context.b().of(pair.b()));
            return;
        }
        Map<Rule, Rule> pairs = diff.get().matched();
        hasUnlistedTies |= !a.conjunctions().isEmpty();
        for (List<Rule> tie : hasUnlistedTies ? List.<List<Rule>>of() : TiedRules.within(List.copyOf(pairs.keySet()))) {
            ties.add(List.of(
                    Rule.places(tie), Rule.places(tie.stream().map(pairs::get).toList())));
        }
        if (!diff.get().unmatched().isEmpty()) {
            Predicate<Rule> isNear = diff.get().mayOverlapUnmatched();
            compareDiagrams(
                    pair,
                    context.a().union(diff.get().unmatched()),
                    context.a().of(a.keeping(isNear)),
                    context.b().of(b.keeping(isNear)));
        }
    }

    /** The diagrams need hold only within the set. */
    private void compareDiagrams(Pair pair, int set, int inA, int inB) {
        int first = dd.ite(set, inA, Diagrams.FALSE);
        int second = dd.ite(set, inB, Diagrams.FALSE);
        Diagrams.Operator check = dd.operator(
                (x, y) -> alike(pair, context.a().rules(x), context.b().rules(y)) ? 0 : 1);
        int differing = dd.apply(check, first, second);
        if (differing != Diagrams.FALSE) {
            mismatches.add(differing);
        }
    }

    /** Whether the best rules of the two sides for some packets do the same. An empty list is a miss. */
    private boolean alike(Pair pair, List<Rule> a, List<Rule> b) {
        if (a.isEmpty() || b.isEmpty()) {
            List<Rule> other = a.isEmpty() ? b : a;
            boolean missDoesNothing = context.a().pipeline().dialect().missRunsActionSet();
            boolean isDrop =
                    other.stream().allMatch(rule -> missDoesNothing && rule.op().equals(Op.NOTHING));
            if (isDrop && !other.isEmpty()) {
                missAgainstDrop.add(pair);
            }
            return isDrop;
        }
        if (ActionEquality.allSame(a) && ActionEquality.allSame(b)) {
            return pairUp(a.get(0).op(), b.get(0).op());
        }
        List<Rule> own =
                a.stream().sorted(Comparator.comparing(context.a()::identity)).toList();
        Optional<List<Rule>> theirs = context.a().withSameMatches(own, context.b(), b);
        if (theirs.isEmpty()
                || !IntStream.range(0, own.size())
                        .allMatch(
                                i -> pairUp(own.get(i).op(), theirs.get().get(i).op()))) {
            return false;
        }
        ties.add(List.of(Rule.places(a), Rule.places(b)));
        return true;
    }

    /**
     * Whether the operations are the same, given that the tables which they look up are. Those join the pairs to be
     * compared.
     */
    private boolean pairUp(Op a, Op b) {
        ActionEquality equality = context.diffs().equality();
        if (!equality.sameIf(a, b, (own, other) -> own.deepens() == other.deepens())) {
            return false;
        }
        List<Op.Lookup> first = equality.shape(a).lookups();
        List<Op.Lookup> second = equality.shape(b).lookups();
        for (int i = 0; i < first.size(); i++) {
            Pair next = new Pair(first.get(i).table(), second.get(i).table());
            if (first.get(i).onMiss() instanceof Op.Mark) {
                reportedMisses.add(next);
            }
            if (seen.add(next)) {
                waiting.add(next);
            }
        }
        return true;
    }
}
