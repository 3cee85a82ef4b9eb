package flowproof.engine.interpreter;

import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Destination;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;

/**
 * One part of an outcome: a copy of the packet that someone gets, or a change of the switch's state.
 *
 * @param cargo the part of the packet that the destination gets; zero elsewhere
 */
public record Effect(Destination destination, List<BigInteger> values, Packet cargo) {
    /** The port that a frame leaves on, if it is output to a single one. */
    public OptionalLong port() {
        return destination.kind() == Destination.Kind.PORT
                ? OptionalLong.of(values.get(0).longValue())
                : OptionalLong.empty();
    }
}
