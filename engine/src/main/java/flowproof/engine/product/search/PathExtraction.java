package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.product.Edge;
import java.util.List;
import java.util.Optional;

/** Takes arriving packets forward along one path, always to where the backward sets are nearer to the way's end. */
final class PathExtraction {
    private final BackwardFixpoint fixpoint;
    private final List<PathSegment> segments;

    PathExtraction(BackwardFixpoint fixpoint, List<PathSegment> segments) {
        this.fixpoint = fixpoint;
        this.segments = segments;
    }

    /** Some of the packets must be in the start's set. */
    SymbolicPath from(SymbolicPath path, int leg) {
        int time = fixpoint.rings(leg, path.node()).stream()
                .filter(ring -> path.meets(ring.set()))
                .findFirst()
                .orElseThrow()
                .time();
        for (Edge edge : path.node().out()) {
            boolean finishes = fixpoint.finishes(leg, edge);
            Optional<SymbolicPath> ended = fixpoint.isEnd(leg, edge)
                    ? path.take(
                            edge, finishes ? segments.get(leg).into().applyAsInt(edge) : before(leg + 1, edge, time))
                    : Optional.empty();
            if (ended.isPresent()) {
                return finishes ? ended.get() : from(ended.get(), leg + 1);
            }
            Optional<SymbolicPath> next = segments.get(leg).passable().test(edge)
                    ? path.take(edge, before(leg, edge, time))
                    : Optional.empty();
            if (next.isPresent()) {
                return from(next.get(), leg);
            }
        }
        throw new IllegalStateException("the backward sets lead a packet nowhere");
    }

    /** The set that an edge's node had before some time. */
    private int before(int leg, Edge edge, int time) {
        int set = Diagrams.FALSE;
        for (BackwardFixpoint.Ring ring : fixpoint.rings(leg, edge.to())) {
            set = ring.time() < time ? ring.set() : set;
        }
        return set;
    }
}
