package flowproof.formats.host;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.RulesetBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Makes a host of a capture. OpenFlow knows ports by number and by the start of their names, and the database by name. */
final class HostAssembler {
    private final String host;
    private final HostCapture capture;
    private final Consumer<String> warnings;

    HostAssembler(String host, HostCapture capture, Consumer<String> warnings) {
        this.host = host;
        this.capture = capture;
        this.warnings = warnings;
    }

    Host host() {
        Map<String, OvsdbRow> shown = capture.database().bridges();
        if (capture.bridges().isEmpty()) {
            throw new BadInput(
                    host,
                    "holds no dump of a bridge; a host is a sosreport with " + HostCapture.IN_REPORT
                            + ", or has BRIDGE.flows and BRIDGE.ports for each bridge and the output of ovs-vsctl show");
        } else if (shown.isEmpty()) {
            throw new BadInput(host, "lacks the output of ovs-vsctl show, which tells how the bridges are joined");
        }
        for (String bridge : capture.bridges()) {
            if (!shown.containsKey(bridge)) {
                throw new BadInput(
                        host,
                        "has a dump of " + bridge + ", and ovs-vsctl show has only "
                                + String.join(", ", shown.keySet()));
            }
        }
        return new Host(
                host,
                shown.values().stream().flatMap(row -> bridge(row).stream()).toList());
    }

    /** Nothing for a bridge without a dump to which no packet can cross. */
    private Optional<Bridge> bridge(OvsdbRow row) {
        List<PortSettings> settings = row.members().values().stream()
                .flatMap(port -> port.members().values().stream().map(member -> new PortSettings(port, member)))
                .toList();
        if (capture.dump(row.name(), DumpName.Kind.FLOWS).isEmpty()) {
            String lack = "has no dump of the flows of " + row.name() + " that succeeded";
            if (settings.stream().anyMatch(port -> port.link() instanceof Link.Patch)) {
                throw new BadInput(host, lack + ", and that bridge has patch ports; add " + row.name() + ".flows");
            }
            warn(lack + ", so that bridge and its ports are left out");
            return Optional.empty();
        }
        Ruleset read = ruleset(row.name(), settings);
        List<Port> ports = ports(row.name(), read.ports(), settings);
        SortedMap<Long, String> names = new TreeMap<>();
        ports.forEach(port -> names.put(port.number(), port.name()));
        warnOfUnmodelled(row, settings);
        return Optional.of(new Bridge(
                row.name(),
                read.withPorts(new PortListing(names, read.ports().unflooded())),
                ports,
                true,
                row.text("datapath_type").isEmpty() ? Bridge.USUAL_DATAPATH : row.text("datapath_type"),
                "true".equals(row.map("other_config").get("forward-bpdu"))));
    }

    private Ruleset ruleset(String bridge, List<PortSettings> settings) {
        RulesetBuilder builder = new RulesetBuilder(new PortNames(), warnings);
        if (capture.dump(bridge, DumpName.Kind.PORTS).isEmpty()) {
            settings.forEach(
                    port -> port.number().ifPresent(number -> builder.listPort(PortNames.cut(port.name()), number)));
        }
        String name = bridge;
        for (DumpName.Kind kind : DumpName.Kind.values()) {
            Optional<CapturedFile> dump = capture.dump(bridge, kind);
            if (dump.isPresent()) {
                name = dump.get().read(source -> {
                    builder.read(source, Format.of(source));
                    return source.name();
                });
            }
        }
        Ruleset ruleset = builder.build(name, Optional.empty());
        if (!ruleset.ports().isKnown()) {
            throw new BadInput(
                    host,
                    "has no listing of the ports of " + bridge + "; add the output of ovs-ofctl show as " + bridge
                            + ".ports");
        }
        return ruleset;
    }

    private List<Port> ports(String bridge, PortListing listing, List<PortSettings> settings) {
        Map<String, List<PortSettings>> byStart =
                settings.stream().collect(Collectors.groupingBy(port -> PortNames.cut(port.name())));
        List<Port> ports = new ArrayList<>();
        listing.names().forEach((number, shown) -> {
            List<PortSettings> alike = byStart.getOrDefault(PortNames.cut(shown), List.of());
            List<PortSettings> candidates = alike.stream()
                    .filter(port -> alike.size() == 1 || canBe(port, bridge, number, shown))
                    .toList();
            ports.add(port(bridge, number, shown, candidates));
        });
        Set<String> listed =
                listing.names().values().stream().map(PortNames::cut).collect(Collectors.toSet());
        for (PortSettings port : settings) {
            if (!port.hasFailed() && !listed.contains(PortNames.cut(port.name()))) {
                warn("the port listing of " + bridge + " lacks " + port.name() + ", which is taken not to exist");
            }
        }
        return ports;
    }

    private static boolean canBe(PortSettings port, String bridge, long number, String shown) {
        if (port.number().isPresent()) {
            return port.number().getAsLong() == number;
        }
        boolean isWhole = !PortNames.cut(shown).equals(shown);
        return isWhole
                ? port.name().equals(shown)
                : !port.hasFailed() && port.name().equals(bridge) == (number == Ports.LOCAL);
    }

    private Port port(String bridge, long number, String shown, List<PortSettings> candidates) {
        if (candidates.isEmpty()) {
            warn("ovs-vsctl show lacks the port " + shown + " of " + bridge + ", which is taken for a trunk");
            return Port.bare(number, shown);
        } else if (candidates.size() == 1) {
            return candidates.get(0).as(number, candidates.get(0).name());
        }
        String doubt = "port " + number + " of " + bridge + " is listed as " + shown + ", which is the start of "
                + candidates.stream().map(PortSettings::name).collect(Collectors.joining(" and "))
                + "; add the output of ovs-vsctl list Interface";
        Set<Port> ways = new HashSet<>();
        for (PortSettings candidate : candidates) {
            Port port = candidate.as(number, shown);
            String bundle = candidate.port().members().size() > 1 ? port.bundle() : Ports.name(number);
            ways.add(new Port(number, shown, port.link(), port.vlans(), bundle, port.isProtected()));
        }
        if (ways.size() > 1) {
            throw new BadInput(host, doubt);
        }
        warn(doubt + " for its whole name");
        return ways.iterator().next();
    }

    private void warnOfUnmodelled(OvsdbRow bridge, List<PortSettings> settings) {
        if (!bridge.set("mirrors").isEmpty()) {
            warn(bridge.name() + " has mirrors, whose copies are left out");
        }
        if (bridge.text("stp_enable").equals("true")
                || bridge.text("rstp_enable").equals("true")) {
            warn(bridge.name() + " runs a spanning tree, and all its ports are taken to forward");
        }
        if (bridge.has("Controller")
                && !bridge.has("is_connected")
                && !bridge.text("fail_mode").equals("secure")) {
            warn(bridge.name()
                    + " has no connection to a controller, so it may send every packet to NORMAL, whatever its flows");
        }
        for (PortSettings port : settings) {
            if (port.hidesMode()) {
                warn(port.port().name() + " has a tag and trunks, and is taken for an access port;"
                        + " add the output of ovs-vsctl list Port, which tells its vlan_mode");
            }
        }
    }

    private void warn(String warning) {
        warnings.accept(host + ": " + warning);
    }
}
