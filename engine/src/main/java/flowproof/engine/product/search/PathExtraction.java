package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.product.Edge;
import java.util.List;
import java.util.Optional;

/** Takes arriving packets forward along one path, always to where the backward sets are nearer to the way's end. */
final class PathExtraction {
    private final BackwardFixpoint backward;
    private final List<PathSegment> legs;

    PathExtraction(BackwardFixpoint backward, List<PathSegment> legs) {
        this.backward = backward;
        this.legs = legs;
    }

    /** Some of the packets must be in the start's set. */
    SymbolicPath from(SymbolicPath course, int leg) {
        int time = backward.rings(leg, course.node()).stream()
                .filter(ring -> course.meets(ring.set()))
                .findFirst()
                .orElseThrow()
                .time();
        for (Edge edge : course.node().out) {
            boolean finishes = backward.finishes(leg, edge);
            Optional<SymbolicPath> ended = backward.isEnd(leg, edge)
                    ? course.take(edge, finishes ? legs.get(leg).into().applyAsInt(edge) : before(leg + 1, edge, time))
                    : Optional.empty();
            if (ended.isPresent()) {
                return finishes ? ended.get() : from(ended.get(), leg + 1);
            }
            Optional<SymbolicPath> next =
                    legs.get(leg).passable().test(edge) ? course.take(edge, before(leg, edge, time)) : Optional.empty();
            if (next.isPresent()) {
                return from(next.get(), leg);
            }
        }
        throw new IllegalStateException("the backward sets lead a packet nowhere");
    }

    /** The set that an edge's node had before some time. */
    private int before(int leg, Edge edge, int time) {
        int set = Diagrams.FALSE;
        for (BackwardFixpoint.Ring ring : backward.rings(leg, edge.to)) {
            set = ring.time() < time ? ring.set() : set;
        }
        return set;
    }
}
