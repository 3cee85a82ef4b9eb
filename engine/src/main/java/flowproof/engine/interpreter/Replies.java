package flowproof.engine.interpreter;

import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import java.util.Map;
import java.util.Optional;

/** What the receiver of a frame sends back. */
final class Replies {
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;

    private static final Map<Long, Long> ECHO_REPLIES = Map.of(8L, 0L, 128L, 129L);

    private Replies() {}

    /** Nothing unless the frame is unicast TCP, UDP, SCTP or an echo request. It keeps its tags. */
    static Optional<Packet> to(Effect delivery) {
        Packet frame = delivery.cargo().keep(slot -> slot.role() == Slot.Role.HEADER);
        Long echo = ECHO_REPLIES.get(frame.number(Slots.ICMP_TYPE));
        boolean isPing = echo != null && Prerequisite.ICMP.holdsFor(frame);
        if (delivery.port().isEmpty()
                || frame.isSet(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1))
                || !(isPing || Prerequisite.TRANSPORT.holdsFor(frame))) {
            return Optional.empty();
        }
        Packet reply = exchanged(frame, Slots.ETH_SRC, Slots.ETH_DST);
        for (int i = 0; i < Slots.ENDPOINTS.size(); i += 2) {
            reply = exchanged(
                    reply,
                    Slots.ENDPOINTS.get(i).header(),
                    Slots.ENDPOINTS.get(i + 1).header());
        }
        if (echo != null && isPing) {
            reply = reply.with(Slots.ICMP_TYPE, echo);
        } else if (Prerequisite.TCP.holdsFor(frame)) {
            reply = reply.with(Slots.TCP_FLAGS, (frame.number(Slots.TCP_FLAGS) & ACK) == 0 ? SYN | ACK : ACK);
        }
        return Optional.of(
                reply.with(Slots.IP_TTL, 64).with(Slots.IN_PORT, delivery.port().getAsLong()));
    }

    /** Conntrack lets neither SYN with ACK nor an echo reply open a connection. */
    static boolean mayOpen(Packet reply) {
        return !Prerequisite.ICMP.holdsFor(reply) && reply.number(Slots.TCP_FLAGS) != (SYN | ACK);
    }

    private static Packet exchanged(Packet packet, Slot a, Slot b) {
        return packet.with(a.bits(), packet.get(b)).with(b.bits(), packet.get(a));
    }
}
