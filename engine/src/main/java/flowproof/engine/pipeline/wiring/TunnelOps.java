package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.Link;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.lowering.UsedFeatures;
import flowproof.engine.pipeline.operation.Op;

/** Lowers what ports do to the tunnel fields, which only a tunnel carries. */
final class TunnelOps {
    private final Op clear;

    /** Options are wide and many. One that no rule names is taken not to occur. */
    TunnelOps(UsedFeatures features) {
        clear = Op.seq(Slots.all().stream()
                .filter(slot -> slot.toString().startsWith("tun_"))
                .filter(slot -> !Slots.TUNNEL_OPTIONS.contains(slot)
                        || features.tunnelOptions().contains(slot))
                .map(slot -> Op.set(slot.bits(), 0))
                .toList());
    }

    Op clear() {
        return clear;
    }

    Op arrivingOn(Link link) {
        if (link instanceof Link.Tunnel tunnel) {
            return Op.seq(tunnel.arriving().terms().stream()
                    .<Op>map(term -> new Op.Assign(
                            term.slot().bits(),
                            new Constant(term.value(), term.slot().width())))
                    .toList());
        }
        return link.equals(Link.DEVICE) ? clear : Op.NOTHING;
    }

    Op leavingOn(Link link, Op send) {
        return link.equals(Link.DEVICE) ? Op.scoped(Op.seq(clear, send)) : send;
    }
}
