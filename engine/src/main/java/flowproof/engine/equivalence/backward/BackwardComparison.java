package flowproof.engine.equivalence.backward;

import flowproof.engine.equivalence.backward.RuleChanges.Change;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.diff.TiedRules;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.product.Edge;
import flowproof.engine.product.Product;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.alignment.EdgeLabel;
import flowproof.engine.product.search.PathSearch;
import flowproof.engine.product.search.PathSegment;
import flowproof.engine.product.search.PathWitness;
import flowproof.engine.product.search.Precision;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.quirk.Quirk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides each change between two pipelines by reachability in their product graph.
 *
 * <p>A change is a <em>cause</em> if some packet reaches it and is then treated differently, and <em>harmless</em> if
 * none can be. The pipelines are equivalent if the graph for any state of the switch is complete and all its
 * divergences are harmless. A cause needs a packet that the interpreter confirms. A fresh switch is tried first, since
 * its counterexamples can be replayed.
 */
public final class BackwardComparison {
    private static final int TRIES = 3;

    /** The work of a first round, in diagram nodes made or found. */
    private static final long WORK = 600_000;

    private static final long WORK_PER_RULE = 20;
    private static final int GROWTH = 3;

    /**
     * More causes cannot change the verdict, so once there is one they get only this many times a first round's work.
     */
    private static final int LATE_WORK = 4;

    private final ComparisonContext context;
    private final Findings<Counterexample> findings;
    private final Product product;
    private final RuleChanges changes;
    private final ConfirmedCauses causes;
    private final long firstWork;
    private long lastWork = Long.MAX_VALUE;

    /** Whether the graph for any state has every path that a packet can take before it reaches a cause. */
    private boolean isGraphComplete;

    private boolean isAnyReachable;
    private final Map<SwitchStates, PathSearch> searches = new EnumMap<>(SwitchStates.class);
    private final Set<Change> harmless = new HashSet<>();

    /** The pairs of a tactic and a change that have run to their end. */
    private final Set<List<Object>> done = new HashSet<>();

    public BackwardComparison(ComparisonContext context, Match scope, Findings<Counterexample> findings) {
        this.context = context;
        this.findings = findings;
        causes = new ConfirmedCauses(context, findings);
        firstWork = WORK + WORK_PER_RULE * context.a().pipeline().rules().size();
        context.progress("finding where the rules differ");
        product = Product.of(context.a().pipeline(), context.b().pipeline(), scope, context.diffs(), context.theory());
        context.site().monotoneJudge().ifPresent(product::judgeOutputsBy);
        changes = new RuleChanges(
                product.correspondence(),
                List.of(context.a().pipeline(), context.b().pipeline()),
                findings.mostDifferences());
    }

    /**
     * Records the causes, and returns why the changes that are neither causes nor harmless are still open. Which tactic
     * will succeed is not known beforehand, so they are dovetailed: all take turns, with more work allowed in each
     * round.
     */
    public Set<String> decide() {
        long work = firstWork;
        for (Change change : open(SwitchStates.FRESH).keySet()) {
            attempt(Tactic.SAMPLE_FRESH, change, work);
        }
        for (; !isOver(); work *= GROWTH) {
            if (findings.isFull() || workLeft() <= 0) {
                findings.markIncomplete();
                return Set.of();
            }
            round(work);
        }
        if (changes.areAll(causes::cover) && !causes.isEmpty()) {
            return Set.of();
        }
        // A change beyond a cause is not looked at if the sides come to it only out of lockstep.
        if (!isGraphComplete
                || (!causes.isEmpty()
                        && !changes.tablesBut(causes::cover)
                                .allMatch(product.graph(SwitchStates.ANY)::reachesInLockstep))) {
            findings.markIncomplete();
        }
        product.sharedTies()
                .forEach(tie -> findings.assumeSameWinner(Rule.places(tie.get(0)), Rule.places(tie.get(1))));
        noteUnfollowedTies();
        Set<String> reasons = new LinkedHashSet<>();
        open(SwitchStates.ANY)
                .forEach((change, edges) -> reasons.add(causes.obstacle(change).orElse(unproved(edges))));
        causes.tieDependent().stream()
                .filter(change -> !causes.cover(change))
                .forEach(change -> reasons.add(causes.obstacle(change).orElse("the verdict depends on a tie")));
        return reasons;
    }

    /** Whether a packet may pass Open vSwitch's limits on lookups on one side alone, which the graph does not count. */
    public boolean mayPassLimits() {
        ProductGraph graph = product.graph(SwitchStates.ANY);
        List<Edge> uneven = graph.uneven();
        return !uneven.isEmpty()
                && !product.staysWithinLimits()
                && search(SwitchStates.ANY).mayExist(to(uneven), Precision.COARSE);
    }

    /** The quirks that a proof has to assume away, because on some reachable edge the sides meet them differently. */
    public List<String> assumptionsOnQuirks() {
        ProductGraph graph = product.graph(SwitchStates.ANY);
        List<String> assumptions = new ArrayList<>();
        graph.quirkMismatches().forEach((quirk, edges) -> {
            boolean[] mayBeMet = {true};
            product.runWithin(
                    firstWork, () -> mayBeMet[0] = search(SwitchStates.ANY).mayExist(to(edges), Precision.EXACT));
            if (mayBeMet[0]) {
                assumptions.add(
                        quirk.filter(Quirk::isAssumed)
                                .map(context::assumption)
                                .orElse(
                                        "Open vSwitch's quirks around clones, buckets and recirculation do not matter where the sides order or nest their actions differently"));
            }
        });
        return assumptions;
    }

    /** Whether every change that {@link #decide} has left open is known to hang on a tie. */
    public boolean dependsOnTies() {
        return !causes.tieDependent().isEmpty()
                && causes.tieDependent().containsAll(open(SwitchStates.ANY).keySet());
    }

    /**
     * The product takes rules that both sides have without looking for ties among them, so any overlap needs the
     * assumption.
     */
    private void noteUnfollowedTies() {
        Collection<Table> tables = context.a().pipeline().tables().values();
        if (causes.isEmpty()
                && (tables.stream().anyMatch(table -> !table.conjunctions().isEmpty())
                        || tables.stream().anyMatch(table -> !TiedRules.within(table.rules())
                                .isEmpty()))) {
            findings.assumeSameWinners();
        }
    }

    private boolean isOver() {
        return (!causes.isEmpty() && changes.areAll(causes::cover))
                || ((isGraphComplete || !causes.tieDependent().isEmpty())
                        && open(SwitchStates.ANY).keySet().stream().allMatch(change -> Arrays.stream(Tactic.values())
                                .noneMatch(tactic -> isOpen(tactic, change))));
    }

    private long workLeft() {
        if (!causes.isEmpty()) {
            lastWork = Math.min(lastWork, product.work() + LATE_WORK * firstWork);
        }
        return lastWork - product.work();
    }

    /** If no packet reaches any divergence, the graph beyond them need not be built. */
    private void proveAllUnreachable() {
        Map<Change, List<Edge>> open = open(SwitchStates.ANY);
        List<Edge> edges = open.values().stream().flatMap(List::stream).toList();
        isAnyReachable = search(SwitchStates.ANY).mayExist(to(edges), Precision.EXACT);
        if (!isAnyReachable) {
            harmless.addAll(open.keySet());
            isGraphComplete = true;
        }
    }

    private void round(long work) {
        if (!isGraphComplete && !isAnyReachable) {
            product.runWithin(Math.min(work, workLeft()), this::proveAllUnreachable);
        }
        isGraphComplete =
                isGraphComplete || product.runWithin(Math.min(work, workLeft()), () -> followAll(SwitchStates.ANY));
        for (Tactic tactic : Tactic.values()) {
            for (Change change : open(SwitchStates.ANY).keySet()) {
                if (workLeft() > 0 && isOpen(tactic, change) && (isGraphComplete || !tactic.needsWholeGraph())) {
                    attempt(tactic, change, Math.min(work, workLeft()));
                }
            }
        }
    }

    /** Whether a tactic may still tell something about a change. */
    private boolean isOpen(Tactic tactic, Change change) {
        if (done.contains(List.of(tactic, change))) {
            return false;
        }
        Stream<EdgeLabel> labels =
                open(SwitchStates.ANY).getOrDefault(change, List.of()).stream().map(Edge::label);
        if (tactic.precision() == Precision.UNTIED) {
            return !labels.allMatch(EdgeLabel::isTied);
        }
        return !causes.tieDependent().contains(change)
                && (tactic.kind() != Tactic.Kind.SAMPLE || labels.anyMatch(EdgeLabel::isTied));
    }

    private void attempt(Tactic tactic, Change change, long work) {
        if (!causes.cover(change) && !findings.isFull() && product.runWithin(work, () -> run(tactic, change))) {
            done.add(List.of(tactic, change));
        }
    }

    private void run(Tactic tactic, Change change) {
        switch (tactic.kind()) {
            case SAMPLE -> sample(tactic.states(), change, tactic.precision());
            case SEARCH -> searchFromDifferences(tactic.states(), change, tactic.precision());
            case PROVE_UNREACHABLE -> prove(change, BackwardComparison::to, tactic.precision());
            case PROVE_HARMLESS -> prove(change, edges -> toDifference(SwitchStates.ANY, edges), tactic.precision());
        }
    }

    private void prove(Change change, Function<List<Edge>, List<PathSegment>> toDifference, Precision precision) {
        List<Edge> edges = open(SwitchStates.ANY).getOrDefault(change, List.of());
        context.progress("proving that the rules at " + places(edges) + " make no difference");
        if (!search(SwitchStates.ANY).mayExist(toDifference.apply(edges), precision)) {
            harmless.add(change);
        }
    }

    private PathSearch search(SwitchStates states) {
        return searches.computeIfAbsent(states, unused -> new PathSearch(product.graph(states)));
    }

    private Map<Change, List<Edge>> open(SwitchStates states) {
        Map<Change, List<Edge>> open = changes.in(product.graph(states));
        open.keySet().removeIf(change -> causes.cover(change) || harmless.contains(change));
        return open;
    }

    /** Grows the graph beyond every divergence that a packet may reach, but for those of known causes. */
    private void followAll(SwitchStates states) {
        ProductGraph graph = product.graph(states);
        for (boolean hasGrown = true; hasGrown; ) {
            hasGrown = graph.grow();
            Map<Change, List<Edge>> all = changes.in(graph);
            all.keySet().removeIf(causes::cover);
            for (List<Edge> edges : all.values()) {
                List<Edge> others =
                        edges.stream().filter(edge -> !graph.isFollowed(edge)).toList();
                if (!others.isEmpty() && search(states).mayExist(to(others), Precision.COARSE)) {
                    context.progress("following packets past the rules at " + places(others));
                    graph.follow(others);
                    graph.grow();
                    hasGrown = true;
                }
            }
        }
    }

    /**
     * Follows a few packets past a change. A packet that goes back out of its ingress port is used only as a last
     * resort.
     */
    private void sample(SwitchStates states, Change change, Precision precision) {
        List<Edge> edges = open(states).getOrDefault(change, List.of());
        if (edges.isEmpty()) {
            return;
        }
        context.progress("following packets to the rules at " + places(edges));
        List<PathWitness> hairpins = new ArrayList<>();
        Predicate<PathWitness> confirms = witness -> causes.confirm(change, product.graph(states), edges, witness)
                || (precision == Precision.EXACT && causes.tieDependent().contains(change));
        boolean isFound = search(states).sampleForward(edges, precision, causes.examples(), witness -> {
            boolean isHairpin = causes.isHairpin(witness) && hairpins.add(witness);
            return !isHairpin && (hairpins.isEmpty() || witness.differsInFrames()) && confirms.test(witness);
        });
        for (int i = 0; !isFound && i < hairpins.size(); i++) {
            isFound = confirms.test(hairpins.get(i));
        }
    }

    /** Searches backward from all the differences that a change can lead to. */
    private void searchFromDifferences(SwitchStates states, Change change, Precision precision) {
        followAll(states);
        List<Edge> edges = open(states).getOrDefault(change, List.of());
        List<PathSegment> toDifference = toDifference(states, edges);
        Set<Edge> failed = toDifference.stream()
                .flatMap(segment -> segment.ends().stream())
                .filter(edge -> edge.end() == Edge.End.UNKNOWN)
                .collect(Collectors.toCollection(HashSet::new));
        for (int attempt = 0; attempt < TRIES; attempt++) {
            List<PathSegment> others = toDifference.stream()
                    .map(segment -> segment.without(failed))
                    .toList();
            Optional<PathWitness> witness = search(states).find(others, precision, causes.examples());
            if (witness.isEmpty() && attempt == 0 && states == SwitchStates.ANY) {
                // No other search can find what this one has ruled out.
                Arrays.stream(Tactic.values())
                        .filter(other -> other.precision() == Precision.UNTIED)
                        .forEach(other -> done.add(List.of(other, change)));
            }
            if (witness.isEmpty() || causes.confirm(change, product.graph(states), edges, witness.get())) {
                return;
            }
            failed.add(witness.get().path().get(witness.get().path().size() - 1));
        }
    }

    private static List<PathSegment> to(List<Edge> edges) {
        return List.of(PathSegment.to(edges));
    }

    /** The paths over one of some divergences, and then out of lockstep to a difference. */
    private List<PathSegment> toDifference(SwitchStates states, List<Edge> edges) {
        return List.of(
                PathSegment.to(edges),
                PathSegment.diverged(product.graph(states), edge -> edge.end() != Edge.End.NODE));
    }

    private static String unproved(List<Edge> edges) {
        return "no packet was found for which the rules at " + places(edges)
                + " make a difference, nor a proof that none does";
    }

    private static String places(List<Edge> edges) {
        List<String> places = edges.stream()
                .flatMap(edge -> edge.rules().stream())
                .map(rule -> rule.origin().place())
                .distinct()
                .toList();
        return places.isEmpty()
                ? "the start"
                : String.join(", ", places.subList(0, Math.min(places.size(), 2)))
                        + (places.size() > 2 ? " and " + (places.size() - 2) + " more" : "");
    }
}
