package flowproof.engine.product.dataflow;

import static java.util.Objects.requireNonNull;

import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.quirk.Scope;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one side still has to do with a packet: an immutable stack of operations and of the frames that they return to.
 */
public final class Continuation {
    public static final Continuation END = new Continuation(Op.NOTHING, null);

    /** An {@link Op}, or one of the frames below. */
    private final Object head;

    private final @Nullable Continuation tail;
    private final int hash;
    private @Nullable Lookups lookups;

    /** Where a list of actions ends. */
    enum ListEnd {
        FRAME
    }

    /** Where a copy that looks nothing up ends, with what its original goes on with. */
    public record Restore(Op.CopyKind kind, Scope scope, SymbolicPacket store, List<Word> stack, int popped) {}

    /** Where a lookup of recursive tables goes back to whoever made it. */
    public record Return(int first, int second, Optional<Word> datapath) {}

    /** How many lookups lie ahead, and the tables of the first and the last. */
    public record Lookups(int count, int first, int last) {}

    private Continuation(Object head, @Nullable Continuation tail) {
        this.head = head;
        this.tail = tail;
        hash = 31 * (tail == null ? 0 : tail.hash)
                + (isComparedByValue(head) ? head.hashCode() : System.identityHashCode(head));
    }

    public boolean isEnd() {
        return tail == null;
    }

    public Object head() {
        return head;
    }

    public Continuation tail() {
        return requireNonNull(tail);
    }

    public Continuation prepend(Object first) {
        if (!(first instanceof Op.Seq seq)) {
            return new Continuation(first, this);
        }
        Continuation continuation = this;
        for (int i = seq.ops().size() - 1; i >= 0; i--) {
            continuation = new Continuation(seq.ops().get(i), continuation);
        }
        return continuation;
    }

    /** A list of actions and then this. A list that is the last thing in another adds no frame. */
    public Continuation prependList(Op list) {
        return (isEnd() || head == ListEnd.FRAME || head instanceof Return ? this : prepend(ListEnd.FRAME))
                .prepend(list);
    }

    /** Whether a lookup before this would be a tail call, with nothing to come back to. */
    public boolean isTailPosition() {
        return isEnd()
                || head instanceof Return
                || ((head == ListEnd.FRAME || head == Op.Control.RUN_SET) && tail().isTailPosition());
    }

    public Lookups lookups(ActionEquality equality) {
        if (lookups == null) {
            Lookups later = isEnd() ? new Lookups(0, -1, -1) : tail().lookups(equality);
            List<Op.Lookup> own = head instanceof Op op ? equality.shape(op).lookups() : List.of();
            lookups = own.isEmpty()
                    ? later
                    : new Lookups(
                            later.count() + own.size(),
                            own.get(0).table(),
                            later.count() > 0
                                    ? later.last()
                                    : own.get(own.size() - 1).table());
        }
        return lookups;
    }

    /** Flows with the same actions share their operations, so those need no deep comparison. */
    private static boolean isComparedByValue(Object head) {
        return head instanceof Op.Lookup || head instanceof Return;
    }

    @Override
    public boolean equals(Object other) {
        return this == other
                || (other instanceof Continuation continuation
                        && hash == continuation.hash
                        && (head == continuation.head || (isComparedByValue(head) && head.equals(continuation.head)))
                        && Objects.equals(tail, continuation.tail));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Without the frames after a jump, which do nothing where there are no action sets. */
    public Continuation withoutEmptyFrames() {
        if (!(head instanceof Op.Lookup) || !tail().isTailPosition()) {
            return this;
        }
        Continuation bottom = tail();
        while (!bottom.isEnd() && !(bottom.head instanceof Return)) {
            bottom = bottom.tail();
        }
        return bottom.prepend(head);
    }

    /** Whether it ends by going back to the maker of a lookup. */
    public boolean returns() {
        return !isEnd() && (head instanceof Return || tail().returns());
    }
}
