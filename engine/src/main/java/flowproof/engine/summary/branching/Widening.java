package flowproof.engine.summary.branching;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.BitSet;
import java.util.Collection;
import java.util.stream.IntStream;

/**
 * Widens care sets by quantifying away most of what tests say of the sender. They then are small and the same for all
 * senders, which can share their summaries. Guards stay exact, so the only cost is some branches that are explored in
 * vain.
 */
public final class Widening {
    private final Space space;
    private final Diagrams dd;
    private final BitSet senderVariables = new BitSet();
    private final IntMap withoutSender = new IntMap();
    private final IntMap withPrefix = new IntMap();
    private final IntMap withoutChoices = new IntMap();

    public Widening(Space space) {
        this.space = space;
        dd = space.dd();
        for (int variable = 0; variable < space.layout().variableCount(); variable++) {
            senderVariables.set(
                    variable, EndpointSlots.SENDER.contains(space.layout().slotOf(variable)));
        }
    }

    /** Widens a test of some slots. */
    public <T> CaseSplit<T> of(CaseSplit<T> split, Collection<Slot> tested, SymbolicPacket store) {
        if (tested.contains(Slots.IN_PORT) || tested.contains(Slots.ETH_SRC)) {
            // Such a test, as port security is, has nothing in common with the next port's.
            return split.widened(this::withoutSender);
        }
        // In a reply the sender's address is the destination, and to forget it would let the reply go round every
        // router.
        boolean isAboutReceiver = tested.stream()
                .anyMatch(slot -> !EndpointSlots.SENDER.contains(slot) && comesFromSender(store.get(slot)));
        return isAboutReceiver ? split : split.widened(this::withPrefix);
    }

    /** Forgets the choices and the state of earlier passes through the tables, which later ones seldom test again. */
    public int afterRecirculation(int care) {
        int known = withoutChoices.get(care);
        int variables = space.layout().variableCount();
        return known != IntMap.ABSENT
                ? known
                : withoutChoices.put(care, Rewrites.exists(dd, care, variable -> variable >= variables));
    }

    private boolean comesFromSender(Word word) {
        return IntStream.range(0, word.width())
                .map(word::bit)
                .anyMatch(bit -> !dd.isTerminal(bit) && senderVariables.get(dd.variable(bit)));
    }

    private int withoutSender(int set) {
        int known = withoutSender.get(set);
        return known != IntMap.ABSENT ? known : withoutSender.put(set, Rewrites.exists(dd, set, senderVariables::get));
    }

    /** Keeps of the sender's addresses the bits that they all have. */
    private int withPrefix(int set) {
        int known = withoutSender(set) == set ? set : withPrefix.get(set);
        return known != IntMap.ABSENT
                ? known
                : withPrefix.put(set, dd.and(space.set(space.around(set)), withoutSender(set)));
    }
}
