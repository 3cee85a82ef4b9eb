package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.lowering.BridgeNamespace;
import flowproof.engine.pipeline.lowering.FieldOps;
import flowproof.engine.pipeline.lowering.Lowering;
import flowproof.engine.pipeline.lowering.UsedFeatures;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.TableBuilder;
import flowproof.engine.pipeline.setting.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Joins the bridges of a host into one pipeline, which packets enter and leave by the host's numbers for ports. */
public final class HostLowering {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();
    static final Bits BRIDGE = IN_PORT.sub(Host.PORT_BITS, IN_PORT.width() - Host.PORT_BITS);

    private static final Op NO_SUCH_PORT = new Op.Ends(Ending.NO_SUCH_PORT, IN_PORT);

    private final Host host;
    private final Ruleset all;
    private final TunnelOps tunnels;
    private final PatchOps patches;
    private final List<Lowering> bridges = new ArrayList<>();
    private final List<PortOps> ports = new ArrayList<>();

    public HostLowering(Host host, Dialect dialect) {
        this.host = host;
        all = host.isLone() ? host.bridges().get(0).ruleset() : joined(host);
        // What one bridge does to a packet, such as NAT, the next has to keep books on.
        UsedFeatures features = UsedFeatures.of(all);
        FieldOps fields = new FieldOps(features, dialect);
        tunnels = new TunnelOps(features);
        patches =
                new PatchOps(host, features, tunnels, peer -> bridges.get(peer).entry());
        for (int index = 0; index < host.bridges().size(); index++) {
            Ruleset ruleset = host.bridges().get(index).ruleset();
            BridgeNamespace namespace = BridgeNamespace.of(host, index);
            PortOps own = new PortOps(host.bridges().get(index), namespace, fields, tunnels, patches);
            ports.add(own);
            bridges.add(new Lowering(ruleset, Setting.inHost(ruleset, dialect), features, namespace, Optional.of(own)));
        }
    }

    /** Every bridge's flows and groups under the pipeline's numbers. Their actions keep the bridge's own. */
    private static Ruleset joined(Host host) {
        List<Flow> flows = new ArrayList<>();
        Map<Long, Group> groups = new HashMap<>();
        Set<Ruleset.Gap> gaps = new HashSet<>();
        for (int index = 0; index < host.bridges().size(); index++) {
            BridgeNamespace namespace = BridgeNamespace.of(host, index);
            Ruleset ruleset = host.bridges().get(index).ruleset();
            ruleset.flows().forEach(flow -> flows.add(namespace.renumbered(flow)));
            ruleset.groups().forEach((id, group) -> groups.put(namespace.group(id), group));
            gaps.addAll(ruleset.gaps());
        }
        SortedMap<Long, String> names = new TreeMap<>();
        host.ports().forEach(port -> names.put(port.number(), port.name()));
        return new Ruleset(host.name(), flows, groups, 0, gaps, new PortListing(names, Set.of()));
    }

    public Lowering bridge(int index) {
        return bridges.get(index);
    }

    /** The flows and groups of all bridges. */
    public Ruleset ruleset() {
        return all;
    }

    /** Adds the rules of all bridges and ports to the tables, and returns what happens to an arriving packet. */
    public Op lowerInto(TableBuilder tables) {
        bridges.forEach(bridge -> bridge.addRules(tables));
        ports.forEach(bridge -> bridge.addRules(tables));
        patches.addRules(tables);
        return Op.seq(
                bridges.get(0).prelude(), host.isLone() ? enterLone(tables) : enterAny(tables), Op.Control.RUN_SET);
    }

    private Op enterLone(TableBuilder tables) {
        Bridge bridge = host.bridges().get(0);
        if (bridge.ports().stream().anyMatch(port -> !port.link().equals(Link.UNKNOWN))) {
            return enter(0, tables);
        }
        return Setting.fragmentOf(List.of(all)).isEmpty()
                ? bridges.get(0).entry()
                : new Op.GiveUp(
                        all.name() + " has no flow in table " + all.entryTable()
                                + ", so it is only a part of a pipeline",
                        false);
    }

    private Op enterAny(TableBuilder tables) {
        WiringTable dispatch = new WiringTable(WiringTable.Job.DISPATCH, 0, host.name());
        for (int index = 0; index < bridges.size(); index++) {
            dispatch.add(tables, Match.of(BRIDGE, index), "", Op.seq(Op.set(BRIDGE, 0), enter(index, tables)));
        }
        return dispatch.lookup(NO_SUCH_PORT);
    }

    private Op enter(int index, TableBuilder tables) {
        Bridge bridge = host.bridges().get(index);
        WiringTable arrival = new WiringTable(WiringTable.Job.ARRIVAL, index, bridge.name());
        Op entry = bridges.get(index).entry();
        Map<Link, Op> byLink = new HashMap<>();
        for (Port port : bridge.ports()) {
            if (!(port.link() instanceof Link.Patch)) {
                arrival.add(
                        tables,
                        Match.of(IN_PORT, port.number()),
                        "arrives on " + port.name(),
                        byLink.computeIfAbsent(port.link(), link -> Op.seq(tunnels.arrivingOn(link), entry)));
            }
        }
        return arrival.lookup(NO_SUCH_PORT);
    }
}
