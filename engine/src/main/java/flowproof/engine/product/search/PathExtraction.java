package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.product.Edge;
import java.util.List;
import java.util.Optional;

/** Reads a path off a {@link BackwardFixpoint}. Each step takes an edge into an earlier ring, so the path ends. */
final class PathExtraction {
    private final BackwardFixpoint fixpoint;
    private final List<PathSegment> segments;

    PathExtraction(BackwardFixpoint fixpoint, List<PathSegment> segments) {
        this.fixpoint = fixpoint;
        this.segments = segments;
    }

    /** Some of the packets must be in the start's set. */
    SymbolicPath from(SymbolicPath path, int segment) {
        int time = fixpoint.rings(segment, path.node()).stream()
                .filter(ring -> path.meets(ring.set()))
                .findFirst()
                .orElseThrow()
                .time();
        for (Edge edge : path.node().out()) {
            boolean finishes = fixpoint.finishes(segment, edge);
            Optional<SymbolicPath> ended = fixpoint.isEnd(segment, edge)
                    ? path.take(
                            edge,
                            finishes ? segments.get(segment).into().applyAsInt(edge) : before(segment + 1, edge, time))
                    : Optional.empty();
            if (ended.isPresent()) {
                return finishes ? ended.get() : from(ended.get(), segment + 1);
            }
            Optional<SymbolicPath> next = segments.get(segment).passable().test(edge)
                    ? path.take(edge, before(segment, edge, time))
                    : Optional.empty();
            if (next.isPresent()) {
                return from(next.get(), segment);
            }
        }
        throw new IllegalStateException("the backward sets lead a packet nowhere");
    }

    /** The set that an edge's node had before some time. */
    private int before(int segment, Edge edge, int time) {
        int set = Diagrams.FALSE;
        for (BackwardFixpoint.Ring ring : fixpoint.rings(segment, edge.to())) {
            set = ring.time() < time ? ring.set() : set;
        }
        return set;
    }
}
