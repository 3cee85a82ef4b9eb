package flowproof.engine.pipeline.lowering;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.BridgeTable;
import flowproof.engine.host.Host;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.Flow;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;

/**
 * Maps one bridge's tables, groups and ports into the number ranges that are its own in a host's pipeline.
 *
 * @param label ends the names of its state; empty for a bridge by itself
 * @param hasPort whether it can have the port of a number
 */
public record BridgeNamespace(int bridge, String label, LongPredicate hasPort) {
    static final BridgeNamespace ALONE = new BridgeNamespace(0, "", port -> true);

    public static BridgeNamespace of(Host host, int index) {
        Bridge bridge = host.bridges().get(index);
        Set<Long> ports = bridge.ports().stream().map(Port::number).collect(Collectors.toSet());
        return new BridgeNamespace(
                index, host.isLone() ? "" : " of " + bridge.name(), port -> !bridge.isListed() || ports.contains(port));
    }

    int table(int own) {
        return new BridgeTable(bridge, own).id();
    }

    public long group(long own) {
        return (long) bridge << Integer.SIZE | own;
    }

    public long port(long own) {
        return Host.number(bridge, own);
    }

    /** The port on whose liveness a watch depends. A missing one is never live. */
    SortedSet<Long> watched(long own) {
        return new TreeSet<>(hasPort.test(own) ? Set.of(port(own)) : Set.of());
    }

    public Flow renumbered(Flow flow) {
        return bridge == 0
                ? flow
                : new Flow(
                        flow.origin(),
                        table(flow.table()),
                        flow.priority(),
                        flow.match(),
                        flow.actions(),
                        flow.cookie());
    }
}
