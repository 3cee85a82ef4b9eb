package flowproof.engine.lint;

import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.Edge;
import flowproof.engine.product.Product;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.UnreachableRules;
import flowproof.engine.product.search.LoopSearch;
import flowproof.engine.product.search.PathSearch;
import flowproof.engine.product.search.PathSegment;
import flowproof.engine.product.search.PathWitness;
import flowproof.engine.product.search.Precision;
import flowproof.engine.product.state.SwitchStates;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** States the same as {@link RunFacts} by the backward analysis, for a pipeline that cannot be run whole. */
final class GraphFacts {
    /** What one question may cost, in diagram nodes made or found. */
    private static final long WORK = 3_000_000;

    private static final long WORK_PER_RULE = 100;

    /** A search for loops goes through the whole pipeline this often, or thereabouts. */
    private static final int LAPS = 4;

    /** What the search for frames that depend on a tie may cost. It follows a few packets, however large the pipeline. */
    private static final long SAMPLE_WORK = 600_000;

    private final Pipeline pipeline;
    private final Theory theory;
    private final ArrivalFacts observed;
    private final long work;

    GraphFacts(Pipeline pipeline, Theory theory, ArrivalFacts observed) {
        this.pipeline = pipeline;
        this.theory = theory;
        this.observed = observed;
        work = WORK + WORK_PER_RULE * pipeline.rules().size();
    }

    void stateLoops(boolean withUnhit) {
        Product product = Product.withItself(pipeline, theory);
        boolean[] isSettled = {false};
        Predicate<PathWitness> loops = witness -> observed.loop(witness.packet(), witness.state(List.of(pipeline)));
        product.runWithin(
                LAPS * work, () -> isSettled[0] = LoopSearch.settle(product.graph(SwitchStates.FRESH), loops));
        if (!isSettled[0]) {
            observed.leftOut().add("loops: no packet was found that loops, nor a proof that none does");
        }
        if (withUnhit
                && product.graph(SwitchStates.ANY).edges().stream().anyMatch(edge -> edge.end() != Edge.End.NODE)) {
            observed.leftOut().add("unreachable flows in tables that some jump leads to: a packet may leave the model");
        } else if (withUnhit) {
            UnreachableRules.unmatched(product).forEach(observed::neverHit);
        }
    }

    /** The overlaps are those of rules that tie for some packet with any registers, table by table. */
    void stateTies(Map<Integer, List<Match>> overlaps) {
        Product product = Product.withItselfApartAt(overlaps, pipeline, theory);
        ProductGraph graph = product.graph(SwitchStates.TRACKING);
        PathSearch search = new PathSearch(graph);
        List<Edge> ties = graph.edges().stream()
                .filter(edge -> edge.label().isTied() && edge.label().actionsDiffer())
                .toList();
        for (List<Edge> level : grouped(ties, GraphFacts::actions)) {
            // Most ties need a kind of packet that never comes, and one search shows that for many.
            boolean[] mayBeMet = {true};
            product.runWithin(
                    work, () -> mayBeMet[0] = search.mayExist(List.of(PathSegment.to(level)), Precision.EXACT));
            if (mayBeMet[0]) {
                grouped(level, GraphFacts::kind).forEach(kind -> stateTie(product, search, kind));
            }
        }
    }

    private static Collection<List<Edge>> grouped(List<Edge> ties, Function<Rule, List<Object>> key) {
        Map<Set<List<Object>>, List<Edge>> groups = new LinkedHashMap<>();
        for (Edge edge : ties) {
            groups.computeIfAbsent(
                            edge.rules().stream().map(key).collect(Collectors.toSet()), unused -> new ArrayList<>())
                    .add(edge);
        }
        return groups.values();
    }

    private static List<Object> actions(Rule rule) {
        List<Object> key = new ArrayList<>(List.of(rule.flow().table(), rule.priority()));
        rule.flow().actions().forEach(action -> key.add(action.getClass()));
        return key;
    }

    /** A host has the same tie in each of its datapaths and for each of its ports, and one example does for them all. */
    private static List<Object> kind(Rule rule) {
        List<Object> kind = actions(rule);
        for (Match.Term term : rule.flow().match().terms()) {
            boolean isName = term.slot().width() >= Integer.SIZE
                    && term.mask().bitCount() == term.slot().width();
            kind.add(isName ? term.slot() : term);
        }

        return kind;
    }

    private void stateTie(Product product, PathSearch search, List<Edge> edges) {
        int more = (int) edges.stream()
                        .map(edge -> Set.copyOf(edge.rules()))
                        .distinct()
                        .count()
                - 1;
        List<PathWitness> met = new ArrayList<>();
        boolean isSearched =
                product.runWithin(work, () -> search.find(List.of(PathSegment.to(edges)), Precision.EXACT, List.of())
                        .ifPresent(met::add));
        if (!isSearched || (!met.isEmpty() && judge(met.get(0), edges) == ArrivalFacts.Tie.NOT_MET)) {
            observed.leftOut()
                    .add("whether any packet meets the tie at "
                            + Rule.places(edges.get(0).rules()));
        } else if (!met.isEmpty()) {
            product.runWithin(
                    SAMPLE_WORK,
                    () -> search.sampleForward(
                            edges,
                            Precision.EXACT,
                            List.of(),
                            witness -> judge(witness, edges) == ArrivalFacts.Tie.IN_FRAMES && met.add(witness)));
            PathWitness best = met.get(met.size() - 1);
            List<Rule> tied = tied(best, edges);
            observed.tie(tied.get(0), tied.get(1), judge(best, edges), best.packet(), more);
        }
    }

    private ArrivalFacts.Tie judge(PathWitness witness, List<Edge> edges) {
        List<Rule> tied = tied(witness, edges);
        Set<Rule> winners = witness.path().stream()
                .filter(edge -> edge.label().isTied())
                .flatMap(edge -> edge.label().first().stream())
                .collect(Collectors.toSet());
        return observed.judge(tied.get(0), tied.get(1), witness.packet(), witness.state(List.of(pipeline)), winners);
    }

    private static List<Rule> tied(PathWitness witness, List<Edge> edges) {
        return witness.path().stream()
                .filter(edges::contains)
                .findFirst()
                .orElseThrow()
                .rules();
    }
}
