package flowproof.engine.testing;

import flowproof.engine.host.Host;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import java.util.List;

/** Makes a small host, and sends one packet into a host in the interpreter. */
public final class SmallHosts {
    private SmallHosts() {}

    /** The frames that a packet makes leave, each as its port's name and any VLAN. */
    public static List<String> frames(Host host, String from, String fields) {
        return trace(host, from, fields).effects().stream()
                .filter(effect -> effect.port().isPresent())
                .map(effect -> host.named("port " + effect.port().getAsLong()).substring("port ".length())
                        + (effect.cargo().isSet(Slots.VLAN_TCI.bits())
                                ? "." + effect.cargo().get(Slots.VLAN_TCI.bits(0, 12))
                                : ""))
                .sorted()
                .toList();
    }

    public static Trace trace(Host host, String from, String fields) {
        Packet packet = FlowSyntax.packet("in_port=" + host.port(from).number() + "," + fields);
        return Interpreter.run(Pipeline.of(host, Dialect.OVS), packet, SwitchState.FRESH);
    }

    /** A bridge with at least the ports 1 to 3. A semicolon stands for a line end. */
    public static Host host(String lines) {
        return Host.of(FlowSyntax.ruleset("flows", lines.replace(";", "\n"))).including(List.of("1", "2", "3"));
    }
}
