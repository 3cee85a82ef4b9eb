package flowproof.engine.interpreter;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Op;
import java.util.Optional;

/** The switch's state, as the interpreter consults it. */
interface StateOracle {
    /** The bits to write, given those that a switch which has just started would. */
    Match answer(SwitchState.Asked asked, Match fresh);

    /** Is shown each mark and each change of state, with the packet as it then is. */
    default void observe(Op op, Packet packet) {}

    /** Whether it is known that what is sent to a port is lost. */
    default boolean isDown(long port) {
        return false;
    }

    /** Who makes the choices, for a first packet. Such a packet is not resumed after a pause. */
    default Optional<ChoiceOracle> steered() {
        return Optional.empty();
    }
}
