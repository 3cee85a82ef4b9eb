package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Slot;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A place that both sides of a comparison can be at together, nearly always before a lookup. */
public final class ProductNode {
    public final Key key;
    public final int number;

    /** Whether both sides are about to do the same, with the same in every bit that matters. */
    public final boolean isInStep;

    public final List<Edge> out = new ArrayList<>();
    public final List<Edge> in = new ArrayList<>();

    /** The states that its edges cover, and those that are known to come but have none yet. */
    int covered = Diagrams.FALSE;

    final List<Integer> waiting = new ArrayList<>();

    /**
     * What tells nodes apart.
     *
     *
     * @param otherDatapath the second side's, if it is known and not the first's
     * @param skew the slots that may hold something else on the second side. Each maps to the first side's slot that has
     *     its value, or to itself if the value is in its second variables.
     */
    public record Key(
            Continuation first,
            Continuation second,
            Optional<Word> datapath,
            Optional<Word> otherDatapath,
            Map<Slot, Slot> skew) {
        boolean isSkewed() {
            return !skew.isEmpty() || otherDatapath.isPresent();
        }
    }

    ProductNode(Key key, int number, boolean isInStep) {
        this.number = number;
        this.key = key;
        this.isInStep = isInStep;
    }
}
