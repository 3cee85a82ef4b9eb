package flowproof.engine.summary.branching;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.VariableLayout;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The fields that name the two ends of a connection, and an order of variables that keeps them apart. */
public final class EndpointSlots {
    static final List<Slot> SENDER = List.of(
            Slots.IN_PORT,
            Slots.ETH_SRC,
            Slots.ARP_SHA,
            Slots.ND_SLL,
            Slots.ND_TLL,
            Slots.IPV4_SRC,
            Slots.ARP_SPA,
            Slots.IPV6_SRC);
    public static final List<Slot> RECEIVER =
            List.of(Slots.ETH_DST, Slots.IPV4_DST, Slots.ARP_TPA, Slots.IPV6_DST, Slots.ND_TARGET);
    public static final List<Slot> KIND = List.of(Slots.ETH_TYPE, Slots.IP_PROTO);
    /** What tells one service from another. */
    public static final List<Slot> SERVICE = List.of(Slots.ETH_TYPE, Slots.IP_PROTO, Slots.TP_DST);

    private static final List<Slot> ORDER = Stream.of(
                    List.of(
                            Slots.IN_PORT,
                            Slots.VLAN_TCI,
                            Slots.ETH_SRC,
                            Slots.ETH_TYPE,
                            Slots.IP_PROTO,
                            Slots.IP_FRAG),
                    SENDER,
                    RECEIVER,
                    List.of(Slots.TP_DST, Slots.TP_SRC))
            .flatMap(List::stream)
            .distinct()
            .toList();

    private EndpointSlots() {}

    /** With the sender before the receiver, a set costs the sum of the two ends and not their product. */
    public static VariableLayout layout(List<Pipeline> pipelines, Match mentioned) {
        return VariableLayout.of(pipelines, mentioned)
                .interleaved(Comparator.comparingInt(EndpointSlots::place).thenComparingInt(Slot::id), 1);
    }

    /** What a tunnel brings says which network a packet is in, so it comes just after the port. */
    private static int place(Slot slot) {
        if (slot.role() == Slot.Role.ENVELOPE) {
            return 1;
        }
        return 2 * (ORDER.contains(slot) ? ORDER.indexOf(slot) : ORDER.size());
    }
}
