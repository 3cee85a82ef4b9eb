package flowproof.engine.reach;

import flowproof.engine.diagram.Diagrams;
import java.util.List;
import java.util.Optional;

/**
 * Follows the packets of one course beyond a departure, depth first, until the sides differ. It grows the graph only where
 * it goes, and may miss a difference that other packets show.
 */
final class Scouting {
    private static final int MOST_NODES = 600;

    private final Graph graph;
    private Optional<Course> withoutFrames = Optional.empty();
    private int visits;

    Scouting(Graph graph) {
        this.graph = graph;
    }

    /** The first course that ended in another difference than one in frames. */
    Optional<Course> withoutFrames() {
        return withoutFrames;
    }

    /** A course, from one that has just taken an edge, on which the frames differ. */
    Optional<Course> after(Course course, Edge taken) {
        if (taken.to == null) {
            boolean hasFrames = taken.end() == Edge.End.FRAMES_DIFFER;
            withoutFrames =
                    taken.end() != Edge.End.OTHERS_DIFFER ? withoutFrames : withoutFrames.or(() -> Optional.of(course));
            return hasFrames ? Optional.of(course) : Optional.empty();
        }
        if (taken.to.isInStep || ++visits > MOST_NODES) {
            return Optional.empty();
        }
        graph.complete(taken.to);
        for (Edge edge : List.copyOf(taken.to.out)) {
            Optional<Course> found = course.take(edge, Diagrams.TRUE).flatMap(next -> after(next, edge));
            if (found.isPresent() || visits > MOST_NODES) {
                return found;
            }
        }
        return Optional.empty();
    }
}
