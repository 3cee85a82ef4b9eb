package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.MatchBuilder;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.openflow.frame.Packets;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Reads the matches, packets and values in which a user or a site's rule speaks of a switch, with that switch's port names.
 * Each method throws {@link BadInput} for a text that it cannot read.
 */
public final class MatchParser {
    private final SwitchNames names;
    private final Consumer<String> warnings;

    /** For a switch whose ports have no names. */
    public MatchParser() {
        this(new SwitchNames(new PortNames()), warning -> {});
    }

    MatchParser(SwitchNames names, Consumer<String> warnings) {
        this.names = names;
        this.warnings = warnings;
    }

    /** A parser notes the ports that it meets, so each question needs its own. */
    public MatchParser copy(Consumer<String> otherWarnings) {
        return new MatchParser(names.copyOfPorts(), otherWarnings);
    }

    /** Reads one value of a field, as a match would give it. */
    public BigInteger value(String field, String text) {
        Field known = Fields.named(field).orElseThrow(() -> new BadInput(field, field + " is no field"));
        Match match = fields(field + "=" + text, field, false, names::port);
        if (text.contains(",") || text.contains("/")) {
            throw new BadInput(field, text + " is not one value");
        }
        return match.value(field.equals("vlan_vid") ? Fields.get("dl_vlan").bits() : known.bits());
    }

    /** Reads a value of a field that may have a prefix length or a mask. The field's prerequisite is not added. */
    public Match masked(String field, String text) {
        if (text.contains(",")) {
            throw new BadInput(field, text + " is not one value");
        }
        return fields(field + "=" + text, field, false, names::port);
    }

    /** Reads a match in flow syntax. The label says where the text came from. */
    public Match match(String text, String label) {
        return fields(text, label, true, port -> asked(port, label));
    }

    /** Reads a packet in flow syntax. Fields that it does not name are zero. */
    public Packet packet(String text, String label) {
        Match outer = fields(text, label, false, port -> asked(port, label));
        boolean hasPayload = Prerequisite.MPLS.holdsIn(outer) || Prerequisite.PBB.holdsIn(outer);
        Match fields = hasPayload ? outer : fields(text, label, true, names::knownPort);
        if (text.contains("/") || !fields.constrains(Slots.IN_PORT)) {
            throw new BadInput(
                    label, text.contains("/") ? "a packet's fields have no masks" : "a packet needs an in_port");
        }
        return Packets.of(fields);
    }

    private long asked(String text, String label) {
        long port = names.knownPort(text);
        if (names.usesUnlisted() && Ports.isOrdinary(port) && Character.isDigit(text.charAt(0))) {
            warnings.accept(label + ": port " + text + " is taken to be none of the ports that the rules give by name");
        }
        return port;
    }

    /** Synchronised since reading notes the ports that it meets, and threads may share a site's rules. */
    private synchronized Match fields(
            String text, String label, boolean checksPrerequisites, ToLongFunction<String> ports) {
        try {
            MatchBuilder match = new MatchBuilder(ports);
            for (FlowToken token : FlowToken.split(text, 1)) {
                token.read(() -> {
                    match.add(token.name(), token.value(), token.column());
                    return token;
                });
            }
            return match.build(checksPrerequisites);
        } catch (Misread fault) {
            throw new BadInput(List.of(new Diagnostic(label, 1, fault.column(), fault.reason(), text)));
        }
    }
}
