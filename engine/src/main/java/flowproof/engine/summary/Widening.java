package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.symbolic.Space;
import java.util.BitSet;

/**
 * Forgets what a set says of the sender. Care sets that are widened so are the same for all senders, which lets them share
 * their summaries. It costs only some branches that are explored in vain, since guards stay exact.
 */
final class Widening {
    private final Diagrams dd;
    private final BitSet senderVariables = new BitSet();
    private final IntMap widened = new IntMap();

    Widening(Space space) {
        dd = space.dd();
        for (int variable = 0; variable < space.layout().variableCount(); variable++) {
            senderVariables.set(variable, Ends.SENDER.contains(space.layout().slotOf(variable)));
        }
    }

    Diagrams dd() {
        return dd;
    }

    int of(int set) {
        int known = widened.get(set);
        return known != IntMap.ABSENT ? known : widened.put(set, Rewrites.exists(dd, set, senderVariables::get));
    }
}
