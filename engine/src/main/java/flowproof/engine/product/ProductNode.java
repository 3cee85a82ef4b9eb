package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Slot;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A control point of the product: what each side has left to do, nearly always beginning with a lookup. */
public final class ProductNode {
    private final Key key;
    private final int number;

    private final boolean isInLockstep;

    private final List<Edge> out = new ArrayList<>();
    private final List<Edge> in = new ArrayList<>();

    /** The states that its edges cover. */
    int expanded = Diagrams.FALSE;

    /** The states that may come, and have no edges yet. */
    final List<Integer> waiting = new ArrayList<>();

    /**
     * What tells nodes apart.
     *
     *
     * @param otherDatapath the second side's, if it is known and not the first's
     * @param differingSlots the slots that may hold something else on the second side. Each maps to the first side's slot that has
     *     its value, or to itself if the value is in its second variables.
     */
    public record Key(
            Continuation first,
            Continuation second,
            Optional<Word> datapath,
            Optional<Word> otherDatapath,
            Map<Slot, Slot> differingSlots) {
        boolean hasDifferingState() {
            return !differingSlots.isEmpty() || otherDatapath.isPresent();
        }
    }

    ProductNode(Key key, int number, boolean isInLockstep) {
        this.number = number;
        this.key = key;
        this.isInLockstep = isInLockstep;
    }

    public Key key() {
        return key;
    }

    public int number() {
        return number;
    }

    /** Whether both sides are about to do the same, with the same in every bit that matters. */
    public boolean isInLockstep() {
        return isInLockstep;
    }

    public List<Edge> out() {
        return Collections.unmodifiableList(out);
    }

    public List<Edge> in() {
        return Collections.unmodifiableList(in);
    }

    /** Enters an edge at both of its ends. */
    static void link(Edge edge) {
        edge.from().out.add(edge);
        if (edge.to() != null) {
            edge.to().in.add(edge);
        }
    }
}
