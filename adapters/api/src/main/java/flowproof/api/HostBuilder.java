package flowproof.api;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.host.Vlans;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.RulesetBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Builds the bridges of one Open vSwitch in memory. It comes from {@link Flowproof#host}. Ports and flows go to the bridge that was
 * last begun. As in Open vSwitch, each bridge also has a LOCAL port with its own name, and output to a port that it lacks is dropped.
 *
 * <pre>{@code
 * Dataplane host = flowproof.host("hv1")
 *         .bridge("br-int").port(1, "vm").patchPort(2, "to-ex", "to-int").flows("in_port=vm actions=output:to-ex")
 *         .bridge("br-ex").port(1, "eth0").patchPort(2, "to-int", "to-ex").flows("actions=NORMAL")
 *         .build();
 * }</pre>
 */
public final class HostBuilder {
    private static final int LAST_VLAN = 4095;

    private final Settings settings;
    private final String name;
    private final List<Draft> bridges = new ArrayList<>();
    private final Set<String> portNames = new HashSet<>();

    private record Draft(String name, SortedMap<Long, Port> ports, List<String> flows) {}

    HostBuilder(Settings settings, String name) {
        this.settings = settings;
        this.name = name;
    }

    /** Begins a bridge. Its name stands for the text of its flows in reports. */
    public HostBuilder bridge(String bridge) {
        bridges.add(new Draft(bridge, new TreeMap<>(), new ArrayList<>()));
        return add(Ports.LOCAL, bridge, Link.DEVICE, Vlans.ALL);
    }

    /** Adds a network card or a machine's interface, which NORMAL takes for a trunk of all VLANs. */
    public HostBuilder port(int number, String port) {
        return add(ordinary(number, port), port, Link.DEVICE, Vlans.ALL);
    }

    /** Adds a port that NORMAL keeps in one VLAN. */
    public HostBuilder accessPort(int number, String port, int vlan) {
        if (vlan < 0 || vlan > LAST_VLAN) {
            throw new BadInput(name, "the VLAN of " + port + " must be from 0 to " + LAST_VLAN);
        }
        return add(
                ordinary(number, port),
                port,
                Link.DEVICE,
                new Vlans(Vlans.Mode.ACCESS, vlan, Set.of(), EtherTypes.VLAN));
    }

    /** Adds a tunnel whose key and remote address are left to the flows. */
    public HostBuilder tunnelPort(int number, String port) {
        return add(ordinary(number, port), port, new Link.Tunnel(Match.ANY), Vlans.ALL);
    }

    /** Adds one end of a pair of patch ports. The peer must name this end in turn. */
    public HostBuilder patchPort(int number, String port, String peer) {
        return add(ordinary(number, port), port, new Link.Patch(peer), Vlans.ALL);
    }

    /** Adds lines of flows, groups or meters in the syntax of ovs-ofctl. They may give ports by name. */
    public HostBuilder flows(String lines) {
        current().flows().addAll(lines.lines().toList());
        return this;
    }

    /** Reads the flows, and checks that each patch port has its peer. */
    public Dataplane build() {
        Host host = settings.run(
                worker -> new Host(name, bridges.stream().map(this::bridgeOf).toList()));
        for (Host.End end : host.patches()) {
            if (host.peerOf(end).isEmpty()) {
                throw new BadInput(
                        name,
                        "has no patch port " + end.peer() + " whose peer is "
                                + end.port().name());
            }
        }
        return Dataplane.of(name, host, settings);
    }

    private Bridge bridgeOf(Draft bridge) {
        SortedMap<Long, String> names = new TreeMap<>();
        bridge.ports().forEach((number, port) -> names.put(number, port.name()));
        RulesetBuilder reader = new RulesetBuilder(new PortNames(), settings.warnings);
        names.forEach((number, port) -> reader.listPort(port, number));
        Ruleset ruleset = reader.parse(bridge.name(), bridge.flows());
        if (!ruleset.ports().names().equals(names)) {
            throw new BadInput(bridge.name(), "has a port listing among its flows; add its ports with the builder");
        }
        return new Bridge(
                bridge.name(), ruleset, List.copyOf(bridge.ports().values()), true, Bridge.USUAL_DATAPATH, false);
    }

    private HostBuilder add(long number, String port, Link link, Vlans vlans) {
        Draft bridge = current();
        if (bridge.ports().containsKey(number)) {
            throw new BadInput(name, bridge.name() + " has two ports with the number " + number);
        } else if (!portNames.add(port)) {
            throw new BadInput(name, "has two ports or bridges named " + port);
        }
        bridge.ports().put(number, new Port(number, port, link, vlans, port, false));
        return this;
    }

    private long ordinary(int number, String port) {
        if (number < 1 || number >= Ports.MAX) {
            throw new BadInput(name, "the number of " + port + " must be from 1 to " + (Ports.MAX - 1));
        }
        return number;
    }

    private Draft current() {
        if (bridges.isEmpty()) {
            throw new IllegalStateException("begin a bridge before adding ports or flows");
        }
        return bridges.get(bridges.size() - 1);
    }
}
