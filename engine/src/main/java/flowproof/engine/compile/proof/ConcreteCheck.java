package flowproof.engine.compile.proof;

import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.program.Forward;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/**
 * Checks the symbolic proof on single packets, in the interpreter of {@code trace}, which the tests compare with Open
 * vSwitch.
 */
public final class ConcreteCheck {
    private final Pipeline pipeline;

    public ConcreteCheck(Ruleset ruleset) {
        pipeline = Pipeline.of(ruleset, Dialect.OVS);
    }

    /** Whether the frames that leave are those of a program's action. */
    public boolean gives(Packet packet, Object action) {
        List<List<Object>> sent = Interpreter.run(pipeline, packet, SwitchState.FRESH).effects().stream()
                .map(effect -> List.<Object>of(port(effect), effect.cargo()))
                .toList();
        List<List<Object>> wanted = action instanceof Forward forward ? copies(packet, forward) : List.of();
        return sent.size() == wanted.size() && sent.containsAll(wanted);
    }

    private static long port(Effect effect) {
        return effect.port()
                .orElse(effect.destination().kind() == Destination.Kind.CONTROLLER ? Ports.CONTROLLER : Ports.FLOOD);
    }

    /** Nothing goes back out of the port that it came from, or lives past its TTL. */
    private static List<List<Object>> copies(Packet packet, Forward action) {
        boolean isAged = action.decrementsTtl() && Prerequisite.IP.holdsFor(packet);
        if (isAged && packet.number(Slots.IP_TTL) <= 1) {
            return List.of();
        }
        Packet frame = isAged ? packet.with(Slots.IP_TTL, packet.number(Slots.IP_TTL) - 1) : packet;
        for (Map.Entry<String, BigInteger> rewrite : action.rewrites().entrySet()) {
            frame = rewritten(frame, Fields.get(rewrite.getKey()), rewrite.getValue());
        }
        // Open vSwitch leaves the header of a packet with the protocol 0 as it is.
        if (Prerequisite.IP.holdsFor(packet) && packet.number(Slots.IP_PROTO) == 0) {
            for (Slot slot : List.of(
                    Slots.IPV4_SRC, Slots.IPV4_DST, Slots.IPV6_SRC, Slots.IPV6_DST, Slots.IP_TOS, Slots.IP_TTL)) {
                frame = frame.with(slot.bits(), packet.get(slot));
            }
        }
        Packet cargo = frame.keep(Destination.Cargo.FRAME::includes);
        return action.ports().stream()
                .filter(port ->
                        port instanceof Forward.Reserved || OutputActions.number(port) != packet.number(Slots.IN_PORT))
                .map(port -> List.<Object>of(OutputActions.number(port), cargo))
                .toList();
    }

    private static Packet rewritten(Packet frame, Field field, BigInteger value) {
        Slots.VlanTag tag = Slots.VLANS.get(0);
        if (!field.name().equals(Forward.VLAN)) {
            return field.prerequisite().holdsFor(frame) ? frame.with(field.bits(), value) : frame;
        } else if (value.signum() == 0) {
            return frame.with(tag.bits(), BigInteger.ZERO);
        }
        return frame.with(field.bits(), value)
                .with(tag.present(), BigInteger.ONE)
                .with(tag.tpid(), EtherTypes.VLAN);
    }
}
