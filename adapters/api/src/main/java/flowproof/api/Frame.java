package flowproof.api;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.math.BigInteger;
import java.util.Objects;

/** A packet at a port, coming in or leaving. Fields go by their names in ovs-fields(7), such as {@code nw_dst}. Immutable. */
public final class Frame {
    private final String port;
    private final Packet packet;

    Frame(String port, Packet packet) {
        this.port = port;
        this.packet = packet.with(Slots.IN_PORT, 0);
    }

    /** The port's name, or its number if it has none; or a reserved port, such as {@code CONTROLLER}. Empty for a routing table. */
    public String port() {
        return port;
    }

    /** Whether its fields are within a match in flow syntax, such as {@code tcp,nw_dst=10.0.0.0/8}. */
    public boolean matches(String match) {
        Match parsed = FlowSyntax.match(match);
        if (parsed.constrains(Slots.IN_PORT)) {
            throw new IllegalArgumentException("in_port is no field of a frame; ask for its port()");
        }
        return parsed.matches(packet);
    }

    /** A field's value. It is 0 if the packet has no such header. */
    public BigInteger number(String field) {
        Field known = field(field);
        return known.prerequisite().holdsFor(packet) ? packet.get(known.bits()) : BigInteger.ZERO;
    }

    /** A field's value as flow syntax writes it, such as {@code 10.0.0.2}. A missing header gives 0 here too. */
    public String text(String field) {
        return FlowText.value(field(field), number(field));
    }

    /** Its fields in flow syntax, without the port. */
    public String fields() {
        return packet.toString().replaceFirst("^in_port=0,?", "");
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Frame frame && port.equals(frame.port) && packet.equals(frame.packet);
    }

    @Override
    public int hashCode() {
        return Objects.hash(port, packet);
    }

    @Override
    public String toString() {
        return (port.isEmpty() ? "" : "port " + port + ": ") + fields();
    }

    private static Field field(String name) {
        Field field = Fields.named(name).orElseThrow(() -> new IllegalArgumentException(name + " is no field"));
        if (field.bits().touches(Slots.IN_PORT)) {
            throw new IllegalArgumentException(name + " is no field of a frame; ask for its port()");
        }
        return field;
    }
}
