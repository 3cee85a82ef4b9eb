package flowproof.engine.reach;

import flowproof.engine.pipeline.Question;
import flowproof.engine.pipeline.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A way from one node to another, or to a point at which the two sides differ. Edges are compared by identity. */
public final class Edge {
    final Node from;
    final @Nullable Node to;

    /** Holds the states that take it, with the answers that they get on the way. */
    final int guard;

    final Writes writes;
    final List<Walk.Read> reads;
    final boolean hasAnswers;
    private final boolean tellsController;
    final List<Cases.Detail> details;
    private final End end;
    private final EdgeLabel label;

    /** What an edge leads to. */
    public enum End {
        NODE,
        FRAMES_DIFFER,

        /** What is stored or sent to the controller differs. */
        OTHERS_DIFFER,

        /** What the sides do from here cannot be compared. */
        UNKNOWN
    }

    Edge(Node from, Node to, Walk walk, Writes writes) {
        this(from, to, End.NODE, walk, walk.set, writes);
    }

    Edge(Node from, End end, Walk walk, int guard) {
        this(from, null, end, walk, guard, Writes.NONE);
    }

    private Edge(Node from, @Nullable Node to, End end, Walk walk, int guard, Writes writes) {
        this.from = from;
        this.to = to;
        this.end = end;
        this.guard = guard;
        this.writes = writes;
        reads = List.copyOf(walk.reads);
        hasAnswers = !walk.taken.isEmpty();
        label = walk.label;
        tellsController = walk.tellsController;
        details = walk.details;
    }

    public End end() {
        return end;
    }

    public EdgeLabel label() {
        return label;
    }

    /** The rules that make the sides act otherwise. */
    public List<Rule> rules() {
        return Stream.concat(label.first().stream(), label.second().stream()).toList();
    }

    /** Whether it goes by the controller or through a balancer, which the plainest example does not. */
    boolean isDetour() {
        return tellsController
                || reads.stream().anyMatch(read -> read.question().topic() == Question.Topic.CHOICE);
    }

    /** Whether the two sides are in step before it and not after it. */
    boolean departs() {
        return from.isInStep && (to == null || !to.isInStep);
    }
}
