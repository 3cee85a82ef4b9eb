package flowproof.engine.product;

import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.alignment.EdgeLabel;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.state.Substitution;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A guarded command of the product graph. It leads to a node, or ends where the two sides' outcomes differ. Edges are
 * compared by identity.
 */
public final class Edge {
    private final ProductNode from;
    private final @Nullable ProductNode to;

    private final int guard;

    private final Substitution writes;
    private final List<PartialEdge.Read> reads;
    private final boolean hasAnswers;
    private final boolean tellsController;
    private final List<LookupCases.Detail> details;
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

    Edge(ProductNode from, ProductNode to, PartialEdge partial, Substitution writes) {
        this(from, to, End.NODE, partial, partial.set, writes);
    }

    Edge(ProductNode from, End end, PartialEdge partial, int guard) {
        this(from, null, end, partial, guard, Substitution.NONE);
    }

    private Edge(
            ProductNode from, @Nullable ProductNode to, End end, PartialEdge partial, int guard, Substitution writes) {
        this.from = from;
        this.to = to;
        this.end = end;
        this.guard = guard;
        this.writes = writes;
        reads = List.copyOf(partial.reads);
        hasAnswers = !partial.taken.isEmpty();
        label = partial.label;
        tellsController = partial.tellsController;
        details = partial.details;
    }

    public ProductNode from() {
        return from;
    }

    /** Null unless its end is {@link End#NODE}. */
    public @Nullable ProductNode to() {
        return to;
    }

    /** A superset of the states that take it, with the answers of the switch's state that they get on it. */
    public int guard() {
        return guard;
    }

    /** The state after it, as a function of the state before. */
    public Substitution writes() {
        return writes;
    }

    public List<PartialEdge.Read> reads() {
        return reads;
    }

    public boolean hasAnswers() {
        return hasAnswers;
    }

    /** The exact conditions of its lookups, which the guard leaves out. They are built on demand. */
    public List<LookupCases.Detail> details() {
        return details;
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
    public boolean isDetour() {
        return tellsController
                || reads.stream().anyMatch(read -> read.question().topic() == Question.Topic.CHOICE);
    }

    /** Whether the two sides are in lockstep before it and not after it. */
    boolean diverges() {
        return from.isInLockstep() && (to == null || !to.isInLockstep());
    }
}
