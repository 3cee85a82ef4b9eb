package flowproof.engine.reach;

import static java.util.Objects.requireNonNull;

import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Shapes;
import flowproof.engine.quirk.Scope;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one side still has to do with a packet: a continuation. Immutable. */
final class Rest {
    static final Rest END = new Rest(Op.NOTHING, null);

    /** An {@link Op}, or one of the frames below. */
    private final Object head;

    private final @Nullable Rest tail;
    private final int hash;
    private @Nullable Lookups lookups;

    /** Where a list of actions ends. */
    enum ListEnd {
        FRAME
    }

    /** Where a copy that looks nothing up ends, with what its original goes on with. */
    record Restore(Op.CopyKind kind, Scope scope, Store store, List<Word> stack, int popped) {}

    /** Where a lookup of recursive tables goes back to whoever made it. */
    record Return(int first, int second, Optional<Word> datapath) {}

    /** How many lookups lie ahead, and the tables of the first and the last. */
    record Lookups(int count, int first, int last) {}

    private Rest(Object head, @Nullable Rest tail) {
        this.head = head;
        this.tail = tail;
        hash = 31 * (tail == null ? 0 : tail.hash)
                + (isComparedByValue(head) ? head.hashCode() : System.identityHashCode(head));
    }

    boolean isEnd() {
        return tail == null;
    }

    Object head() {
        return head;
    }

    Rest tail() {
        return requireNonNull(tail);
    }

    Rest after(Object first) {
        if (!(first instanceof Op.Seq seq)) {
            return new Rest(first, this);
        }
        Rest rest = this;
        for (int i = seq.ops().size() - 1; i >= 0; i--) {
            rest = new Rest(seq.ops().get(i), rest);
        }
        return rest;
    }

    /** A list of actions and then this. A list that is the last thing in another adds no frame. */
    Rest afterList(Op list) {
        return (isEnd() || head == ListEnd.FRAME || head instanceof Return ? this : after(ListEnd.FRAME)).after(list);
    }

    /** Whether a lookup before this would be a jump, which adds nothing to come back to. */
    boolean isEmpty() {
        return isEnd()
                || head instanceof Return
                || ((head == ListEnd.FRAME || head == Op.Control.RUN_SET) && tail().isEmpty());
    }

    Lookups lookups(Shapes shapes) {
        if (lookups == null) {
            Lookups later = isEnd() ? new Lookups(0, -1, -1) : tail().lookups(shapes);
            List<Op.Lookup> own = head instanceof Op op ? shapes.shape(op).lookups() : List.of();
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
                || (other instanceof Rest rest
                        && hash == rest.hash
                        && (head == rest.head || (isComparedByValue(head) && head.equals(rest.head)))
                        && Objects.equals(tail, rest.tail));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Without the frames after a jump, which do nothing where there are no action sets. */
    Rest withoutEmptyFrames() {
        if (!(head instanceof Op.Lookup) || !tail().isEmpty()) {
            return this;
        }
        Rest bottom = tail();
        while (!bottom.isEnd() && !(bottom.head instanceof Return)) {
            bottom = bottom.tail();
        }
        return bottom.after(head);
    }

    /** Whether it ends by going back to the maker of a lookup. */
    boolean returns() {
        return !isEnd() && (head instanceof Return || tail().returns());
    }
}
