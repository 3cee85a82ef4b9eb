package flowproof.engine.delivery;

import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import java.util.List;
import java.util.OptionalLong;

/**
 * One packet, and what the interpreter has made of it.
 *
 * @param isUsual whether it takes that way on any switch that has just started, with no luck in a choice
 */
public record Witness(Trace trace, boolean isUsual) {
    static Witness of(Trace trace) {
        boolean dependsOnState = trace.steps(Trace.Read.class).stream()
                .anyMatch(read -> switch (read.asked().question().topic()) {
                    case CHOICE, LENGTH -> true;
                    default -> false;
                });
        return new Witness(trace, !dependsOnState && trace.doubts().isEmpty());
    }

    public Packet packet() {
        return trace.packet();
    }

    /** The frames that leave on a port. */
    public List<Effect> framesTo(OutsidePort port) {
        return trace.effects().stream().filter(effect -> effect.port().equals(OptionalLong.of(port.number()))).toList();
    }
}
