package flowproof.engine.openflow.frame;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import java.math.BigInteger;
import java.util.Set;

/** Reads the headers of a frame as it was on the wire. */
public final class FrameDecoder {
    private final byte[] bytes;
    private Packet packet = Packet.ZERO;
    private int at;

    private FrameDecoder(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Throws {@link IndexOutOfBoundsException} if the frame ends within its headers. */
    public static Packet headers(byte[] bytes) {
        FrameDecoder frame = new FrameDecoder(bytes);
        frame.ethernet();
        return frame.packet;
    }

    private void ethernet() {
        take(Slots.ETH_DST, Slots.ETH_SRC);
        for (int depth = 0; EtherTypes.isVlan(peek(0, 2)); depth++) {
            Slots.VlanTag tag = Slots.VLANS.get(depth);
            take(tag.tpid(), tag.tci());
            packet = packet.with(Match.of(tag.present(), 1));
        }
        take(Slots.ETH_TYPE);
        // A length stands in the place of the type.
        packet = packet.number(Slots.ETH_TYPE) <= EtherTypes.NONE
                ? packet.with(Slots.ETH_TYPE, EtherTypes.NONE)
                : packet;
        boolean labelled = Prerequisite.MPLS.holdsFor(packet);
        for (int depth = 0; labelled && (depth == 0 || !packet.isSet(Slots.mplsBottom(depth - 1))); depth++) {
            packet = packet.with(Slots.MPLS.get(depth), peek(0, 4) | 1L << 32);
            at += 4;
        }
        if (Prerequisite.ARP.holdsFor(packet)) {
            at += 6;
            take(Slots.ARP_OP, Slots.ARP_SHA, Slots.ARP_SPA, Slots.ARP_THA, Slots.ARP_TPA);
        } else if (at < bytes.length && (labelled || Prerequisite.IP.holdsFor(packet))) {
            ip();
        }
    }

    private void ip() {
        if (peek(0, 1) >> 4 == 4) {
            int end = at + 4 * (int) (peek(0, 1) & 15);
            packet = packet.with(Slots.IP_TOS, peek(1, 1))
                    .with(Slots.IP_FRAG, (peek(6, 2) & 0x1fff) != 0 ? 3 : peek(6, 2) >> 13 & 1);
            at += 8;
            take(Slots.IP_TTL, Slots.IP_PROTO);
            at += 2;
            take(Slots.IPV4_SRC, Slots.IPV4_DST);
            at = end;
        } else {
            packet = packet.with(Slots.IP_TOS, peek(0, 2) >> 4 & 0xff).with(Slots.IPV6_LABEL, peek(0, 4) & 0xfffff);
            at += 6;
            take(Slots.IP_PROTO, Slots.IP_TTL, Slots.IPV6_SRC, Slots.IPV6_DST);
            skipExtensions();
        }
        long protocol = packet.number(Slots.IP_FRAG) == 3 ? 0 : packet.number(Slots.IP_PROTO);
        if (protocol == 1 || protocol == 58) {
            take(Slots.ICMP_TYPE, Slots.ICMP_CODE);
            if (Prerequisite.ND.holdsFor(packet) && !packet.isSet(Slots.ICMP_CODE.bits())) {
                discovery();
            }
        } else if (protocol == 6 || protocol == 17 || protocol == 132) {
            packet = protocol == 6 ? packet.with(Slots.TCP_FLAGS, peek(12, 2) & 0xfff) : packet;
            take(Slots.TP_SRC, Slots.TP_DST);
        }
    }

    /** Each option gives its length in units of eight bytes. */
    private void discovery() {
        at += 6;
        take(Slots.ND_TARGET);
        for (int next = at; next + 8 <= bytes.length && bytes[next + 1] != 0; next += 8 * (bytes[next + 1] & 0xff)) {
            at = next + 2;
            if (bytes[next] == (Prerequisite.ND_SOLICIT.holdsFor(packet) ? 1 : 2)) {
                take(bytes[next] == 1 ? Slots.ND_SLL : Slots.ND_TLL);
            }
        }
    }

    private void skipExtensions() {
        while (Set.of(0L, 43L, 44L, 51L, 60L).contains(packet.number(Slots.IP_PROTO))
                && packet.number(Slots.IP_FRAG) != 3) {
            long kind = packet.number(Slots.IP_PROTO);
            packet = kind == 44 ? packet.with(Slots.IP_FRAG, peek(2, 2) >> 3 != 0 ? 3 : peek(3, 1) & 1) : packet;
            packet = packet.number(Slots.IP_FRAG) == 3 ? packet : packet.with(Slots.IP_PROTO, peek(0, 1));
            at += (int) (kind == 44 ? 8 : kind == 51 ? 4 * (peek(1, 1) + 2) : 8 * (peek(1, 1) + 1));
        }
    }

    private long peek(int offset, int length) {
        return new BigInteger(1, bytes, at + offset, length).longValue();
    }

    private void take(Slot... slots) {
        for (Slot slot : slots) {
            packet = packet.with(slot.bits(), new BigInteger(1, bytes, at, slot.width() / 8));
            at += slot.width() / 8;
        }
    }
}
