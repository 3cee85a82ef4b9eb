package flowproof.engine.summary;

import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.symbolic.Space;
import java.util.BitSet;
import java.util.Collection;

/**
 * Forgets what a test of the sender's port or MAC address says of the sender, as port security does for each port. Care sets that
 * are widened so are the same for all senders, which lets them share their summaries. It costs only some branches that are explored
 * in vain, since guards stay exact.
 */
final class Widening {
    private final Space space;
    private final BitSet senderVariables = new BitSet();
    private final IntMap widened = new IntMap();

    Widening(Space space) {
        this.space = space;
        for (int variable = 0; variable < space.layout().variableCount(); variable++) {
            senderVariables.set(variable, Ends.SENDER.contains(space.layout().slotOf(variable)));
        }
    }

    /** Widens a test of some slots, if it is such a one. */
    <T> Split<T> of(Split<T> split, Collection<Slot> tested) {
        return tested.contains(Slots.IN_PORT) || tested.contains(Slots.ETH_SRC) ? split.widened(this::of) : split;
    }

    private int of(int set) {
        int known = widened.get(set);
        return known != IntMap.ABSENT
                ? known
                : widened.put(set, Rewrites.exists(space.dd(), set, senderVariables::get));
    }
}
