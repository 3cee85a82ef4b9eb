package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.lowering.BridgeNamespace;
import flowproof.engine.pipeline.lowering.FieldOps;
import flowproof.engine.pipeline.lowering.PortModel;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.TableBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lowers the outputs of a host's bridge to what its ports do with a frame. */
final class PortOps implements PortModel {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();
    private static final Bits SCRATCH = Slots.SCRATCH.bits();
    private static final Op CLEAR = Op.set(SCRATCH, 0);

    private final Bridge bridge;
    private final BridgeNamespace namespace;
    private final FieldOps fields;
    private final TunnelOps tunnels;
    private final PatchOps patches;
    private final NormalOps normal;
    private final WiringTable output;
    private final Map<Long, Port> byNumber = new HashMap<>();
    private final Map<Long, Op> sends = new HashMap<>();
    private final List<Match> fromProtected;
    private boolean outputsToField;
    private boolean usesNormal;

    PortOps(Bridge bridge, BridgeNamespace namespace, FieldOps fields, TunnelOps tunnels, PatchOps patches) {
        this.bridge = bridge;
        this.namespace = namespace;
        this.fields = fields;
        this.tunnels = tunnels;
        this.patches = patches;
        normal = new NormalOps(bridge, namespace, fields, this::send);
        output = new WiringTable(WiringTable.Job.OUTPUT, namespace.bridge(), bridge.name());
        bridge.ports().forEach(port -> byNumber.put(port.number(), port));
        fromProtected = bridge.ports().stream()
                .filter(Port::isProtected)
                .map(port -> Match.of(IN_PORT, port.number()))
                .toList();
    }

    @Override
    public Op send(Operand number) {
        Port known = number instanceof Constant constant
                ? byNumber.get(constant.value().longValue())
                : null;
        if (known != null) {
            return send(known);
        } else if (!bridge.isListed()) {
            return emit(number);
        } else if (number instanceof Constant) {
            return new Op.Ends(Ending.NO_SUCH_PORT, number);
        }
        outputsToField = true;
        return Op.seq(
                number.equals(SCRATCH) ? Op.NOTHING : new Op.Assign(SCRATCH, number),
                output.lookup(Op.seq(new Op.Ends(Ending.NO_SUCH_PORT, SCRATCH), CLEAR)));
    }

    /** Traces know ports by the host's numbers. */
    @Override
    public Op turnedBack() {
        Op ends = new Op.Ends(Ending.INGRESS_PORT, IN_PORT);
        return namespace.bridge() == 0
                ? ends
                : Op.scoped(Op.seq(Op.set(HostLowering.BRIDGE, namespace.bridge()), ends));
    }

    @Override
    public Op reserved(long port) {
        if (port == Ports.NORMAL) {
            usesNormal = true;
            return normal.normal();
        }
        return Op.seq(bridge.ports().stream()
                .filter(each -> port == Ports.ALL
                        || !bridge.ruleset().ports().unflooded().contains(each.number()))
                .map(each -> Op.whenIs(IN_PORT, each.number(), Op.NOTHING, send(each)))
                .toList());
    }

    /** Adds the tables that the outputs so far look up. */
    void addRules(TableBuilder tables) {
        if (usesNormal) {
            normal.addRules(tables);
        }
        for (Port port : outputsToField ? bridge.ports() : List.<Port>of()) {
            output.add(tables, Match.of(SCRATCH, port.number()), "output to " + port.name(), Op.seq(CLEAR, send(port)));
        }
    }

    private Op send(Port port) {
        return sends.computeIfAbsent(port.number(), number -> {
            Constant inHost = Constant.of(namespace.port(number), IN_PORT.width());
            Op send = port.link() instanceof Link.Patch
                    ? patches.cross(namespace, port)
                    : tunnels.leavingOn(port.link(), emit(inHost));
            return port.isProtected() ? Op.when(fromProtected, new Op.Ends(Ending.PROTECTED_PORT, inHost), send) : send;
        });
    }

    private Op emit(Operand port) {
        return fields.onWire(new Op.Emit(Destination.PORT, List.of(port)));
    }
}
