package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.state.SwitchStates;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A bounded depth-first search from a divergence to a difference, for the packets of one path. It grows the graph only
 * where it goes, and may miss a difference that other packets show.
 */
final class ForwardSearch {
    private static final int MOST_NODES = 600;

    private final ProductGraph graph;
    private Optional<SymbolicPath> withoutFrames = Optional.empty();
    private int visits;

    ForwardSearch(ProductGraph graph) {
        this.graph = graph;
    }

    /** The first path that ended in another difference than one in frames. */
    Optional<SymbolicPath> withoutFrames() {
        return withoutFrames;
    }

    /** A path, from one that has just taken an edge, on which the frames differ or nothing better is to be had. */
    Optional<SymbolicPath> after(SymbolicPath path, Edge taken) {
        if (taken.to() == null) {
            // Where any translation can happen, the paths on to a frame are too many to be worth a look.
            boolean translates = graph.states() == SwitchStates.RUNNING || graph.states() == SwitchStates.ANY;
            boolean isEnough =
                    taken.end() == Edge.End.FRAMES_DIFFER || (translates && taken.end() == Edge.End.OTHERS_DIFFER);
            withoutFrames =
                    taken.end() != Edge.End.OTHERS_DIFFER ? withoutFrames : withoutFrames.or(() -> Optional.of(path));
            return isEnough ? Optional.of(path) : Optional.empty();
        }
        if (taken.to().isInLockstep() || ++visits > MOST_NODES) {
            return Optional.empty();
        }
        graph.complete(taken.to());
        List<Edge> edges = new ArrayList<>(taken.to().out());
        edges.sort(Comparator.comparing((Edge edge) -> edge.to() != null).thenComparing(Edge::isDetour));
        for (Edge edge : edges) {
            Optional<SymbolicPath> found = path.take(edge, Diagrams.TRUE).flatMap(next -> after(next, edge));
            if (found.isPresent() || visits > MOST_NODES) {
                return found;
            }
        }
        return Optional.empty();
    }
}
