package flowproof.api;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.host.Port;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Turns the engine's evidence on one dataplane into the frames and flows of the API, under the user's names for ports. */
final class Inspector {
    private static final Pattern ENTRY_TABLE = Pattern.compile("(?:^|,)table=\\d+");

    private final Host host;
    private final PortNames unlisted;
    private final Map<String, List<Flow>> flowsByPlace = new HashMap<>();

    Inspector(Host host, PortNames unlisted) {
        this.host = host;
        this.unlisted = unlisted;
        for (Bridge bridge : host.bridges()) {
            for (Flow flow : bridge.ruleset().flows()) {
                flowsByPlace
                        .computeIfAbsent(flow.origin().place(), place -> new ArrayList<>())
                        .add(flow);
            }
        }
    }

    Inspector(Dataplane dataplane) {
        this(dataplane.host(), dataplane.portNames());
    }

    PacketTrace trace(Trace trace) {
        List<Frame> outputs = trace.effects().stream()
                .filter(effect -> effect.destination().kind().isOutput())
                .map(effect -> new Frame(destination(effect), effect.cargo()))
                .toList();
        List<Flow> flows = flows(trace.rules().stream().map(Rule::origin).toList());
        return new PacketTrace(arrival(trace.packet()), flows, outputs, List.copyOf(trace.doubts()));
    }

    /** The flows as they were read. Groups, learned flows and the rules that spell out what ports do are left out. */
    List<Flow> flows(List<Origin> origins) {
        return origins.stream()
                .flatMap(origin -> flowsByPlace.getOrDefault(origin.place(), List.of()).stream()
                        .filter(flow -> flow.origin().text().equals(origin.text()))
                        .limit(1))
                .toList();
    }

    /** From a packet's text, whose port has its number in the host. */
    Frame arrival(String text) {
        return arrival(packet(text));
    }

    /** From a packet's text, whose port has its number in the bridge of a flow. */
    Frame arrival(String text, Origin flow) {
        Packet packet = packet(text);
        for (Bridge bridge : host.bridges()) {
            if (bridge.ruleset().flows().stream()
                    .anyMatch(each -> each.origin().file().equals(flow.file()))) {
                long number = packet.number(Slots.IN_PORT);
                Optional<Port> port = bridge.ports().stream()
                        .filter(each -> each.number() == number)
                        .findAny();
                return new Frame(port.map(Port::name).orElse(unlisted.name(number)), packet);
            }
        }
        return arrival(packet);
    }

    /** The engine's text of a packet, without the table at which it enters a fragment. */
    static Packet packet(String text) {
        String fields = ENTRY_TABLE.matcher(text).replaceFirst("");
        return FlowSyntax.packet(fields.contains("in_port=") ? fields : "in_port=1," + fields);
    }

    private Frame arrival(Packet packet) {
        return new Frame(port(packet.number(Slots.IN_PORT)), packet);
    }

    private String destination(Effect effect) {
        if (effect.port().isPresent()) {
            return port(effect.port().getAsLong());
        }
        return effect.destination().kind().isFrame() ? effect.destination().detail() : Ports.name(Ports.CONTROLLER);
    }

    private String port(long number) {
        return host.port(number).map(OutsidePort::name).orElseGet(() -> unlisted.name(number));
    }
}
