package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.Host;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.lowering.BridgeNamespace;
import flowproof.engine.pipeline.lowering.ConntrackOps;
import flowproof.engine.pipeline.lowering.StackUse;
import flowproof.engine.pipeline.lowering.UsedFeatures;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.TableBuilder;
import flowproof.engine.quirk.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Lowers an output to a patch port, which hands a copy to the first table of the peer's bridge. */
final class PatchOps {
    private static final Bits CROSSINGS = Slots.CROSSINGS.bits();
    private static final int MOST = CROSSINGS.width();

    /** Open vSwitch goes on until its limit on nesting, and keeps the outputs so far. That many copies cannot be followed. */
    private static final Op LOOP =
            Op.seq(new Op.Ends(Ending.PATCH_LOOP, Constant.of(MOST, Byte.SIZE)), Op.GiveUp.ENDLESS_CROSSING);

    private static final Op COUNT = Op.seq(
            new Op.Assign(CROSSINGS.sub(1, MOST - 1), CROSSINGS.sub(0, MOST - 1)), Op.set(CROSSINGS.sub(0, 1), 1));

    private final Host host;
    private final IntFunction<Op> entry;
    private final Op forget;
    private final boolean popsFromOthers;

    /** The function gives a bridge's first lookup. */
    PatchOps(Host host, UsedFeatures features, TunnelOps tunnels, IntFunction<Op> entry) {
        this.host = host;
        this.entry = entry;
        List<Op> ops = new ArrayList<>(List.of(Op.Control.CLEAR_SET, Op.set(Slots.METADATA.bits(), 0)));
        Slots.REGISTERS.forEach(register -> ops.add(Op.set(register.bits(), 0)));
        ops.add(tunnels.clear());
        ops.add(ConntrackOps.CLEAR);
        if (features.actsetOutput()) {
            ops.add(Op.set(Slots.ACTSET_OUTPUT.bits(), Ports.UNSET));
            ops.add(Op.set(Slots.ACTSET_HAS_GROUP.bits(), 0));
        }
        forget = Op.seq(ops);
        popsFromOthers = host.bridges().stream()
                .filter(bridge -> bridge.ports().stream().anyMatch(port -> port.link() instanceof Link.Patch))
                .flatMap(bridge -> bridge.ruleset().flows().stream())
                .anyMatch(flow -> StackUse.underflows(flow.actions()));
    }

    Op cross(BridgeNamespace namespace, Port port) {
        Optional<Host.End> peer = host.peerOf(new Host.End(namespace.bridge(), port));
        if (peer.isEmpty()) {
            return new Op.Ends(Ending.NO_PEER, Constant.of(namespace.port(port.number()), Integer.SIZE));
        }
        Op enter = Op.seq(
                COUNT,
                forget,
                Op.set(Slots.IN_PORT.bits(), peer.get().port().number()),
                crossing(peer.get().bridge()).lookup(Op.NOTHING),
                Op.Control.RUN_SET);
        // The peer starts with an empty stack, which no operation can make.
        if (popsFromOthers && pushes(host.bridges().get(namespace.bridge()).ruleset())) {
            enter = new Op.GiveUp("flows pass values on the stack, and a patch port may come between them", true);
        }
        // The clone keeps the action set and the stack, and the bucket keeps an exit to itself.
        return new Op.Copy(
                Op.CopyKind.CLONE,
                Scope.PATCH,
                new Op.Copy(Op.CopyKind.BUCKET, Scope.NONE, Op.whenIs(CROSSINGS.sub(MOST - 1, 1), 1, LOOP, enter)));
    }

    /** The rules decide nothing. They show in a trace where the packet has crossed. */
    void addRules(TableBuilder tables) {
        for (Host.End end : host.patches()) {
            host.peerOf(end).ifPresent(peer -> crossing(end.bridge())
                    .add(
                            tables,
                            Match.of(Slots.IN_PORT, end.port().number()),
                            "arrives on " + end.port().name() + ", from "
                                    + peer.port().name() + " of "
                                    + host.bridges().get(peer.bridge()).name(),
                            entry.apply(end.bridge())));
        }
    }

    private WiringTable crossing(int bridge) {
        return new WiringTable(
                WiringTable.Job.CROSSING, bridge, host.bridges().get(bridge).name());
    }

    private static boolean pushes(Ruleset ruleset) {
        return ruleset.hasAction(action -> action instanceof Action.StackPush);
    }
}
