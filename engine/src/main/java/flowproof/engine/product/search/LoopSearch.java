package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Looks for packets that loop for ever. Every cycle has a back edge, which looks up a table that is not later than the
 * last. The states that can take back edges again and again are a greatest fixpoint; if it is empty, nothing loops.
 */
public final class LoopSearch {
    /** How many times a witness is led round a cycle. After that it has to go on by itself in the interpreter. */
    private static final int MOST_LAPS = 4;

    private LoopSearch() {}

    /** Returns false if some packet may loop although none was confirmed to. */
    public static boolean settle(ProductGraph graph, Predicate<PathWitness> confirms) {
        PathSearch search = new PathSearch(graph);
        List<Edge> isBackEdge =
                graph.edges().stream().filter(LoopSearch::isBackEdge).toList();
        PreImages preImages = new PreImages(graph, Precision.COARSE, Diagrams.TRUE);

        // The states from which a packet can take one more turn each time, down to those that never run out.
        Map<Edge, Integer> after = new LinkedHashMap<>();
        isBackEdge.forEach(turn -> after.put(turn, Diagrams.TRUE));
        for (int laps = 0; laps < Pipeline.MAX_DEPTH && !after.isEmpty(); laps++) {
            Map<Edge, Integer> before = new LinkedHashMap<>(after);
            BackwardFixpoint fixpoint = new BackwardFixpoint(
                    graph,
                    preImages,
                    List.of(new PathSegment(
                            edge -> true, before.keySet(), edge -> before.getOrDefault(edge, Diagrams.FALSE))));
            fixpoint.finish();
            after.replaceAll((turn, set) -> fixpoint.setAt(0, turn.to()));
            after.values().removeIf(set -> set == Diagrams.FALSE);
            if (after.equals(before)) {
                break;
            }
        }
        PathSegment lap =
                new PathSegment(edge -> true, after.keySet(), edge -> after.getOrDefault(edge, Diagrams.FALSE));
        for (int laps = 1; laps <= MOST_LAPS && !after.isEmpty(); laps++) {
            List<PathSegment> route = Collections.nCopies(laps, lap);
            Optional<PathWitness> witness = search.find(route, Precision.UNTIED, List.of())
                    .or(() -> search.find(route, Precision.EXACT, List.of()));
            if (witness.isEmpty() || confirms.test(witness.get())) {
                return true;
            }
        }
        return after.isEmpty();
    }

    private static boolean isBackEdge(Edge edge) {
        return edge.to() != null
                && edge.to().isInLockstep()
                && edge.to().key().first().head() instanceof Op.Lookup next
                && (next.deepens()
                        || (edge.from().key().first().head() instanceof Op.Lookup last
                                && next.table() <= last.table()
                                && !isReturn(edge)));
    }

    /** Whether the edge comes back from a lookup that had more to follow it. */
    private static boolean isReturn(Edge edge) {
        return !edge.from().key().first().tail().isTailPosition();
    }
}
