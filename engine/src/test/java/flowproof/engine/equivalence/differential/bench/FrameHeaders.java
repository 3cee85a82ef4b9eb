package flowproof.engine.equivalence.differential.bench;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A frame by its headers. Lengths and checksums are right, or conntrack would call it invalid. */
record FrameHeaders(long source, long destination, List<Integer> tags, Payload payload) {
    static final int ICMP = 1;
    static final int TCP = 6;
    static final int UDP = 17;
    static final int FIN = 1;
    static final int SYN = 2;
    static final int ACK = 16;
    static final int ECHO = 8;

    /** What follows the VLAN tags. */
    interface Payload {
        /** Starts with the Ethernet type. */
        void write(ByteBuffer out);
    }

    /** The kind is TCP's flags or ICMP's type. An echo's identifier is its source port. */
    record Ipv4(int from, int to, int ttl, int protocol, int fromPort, int toPort, int kind) implements Payload {
        @Override
        public void write(ByteBuffer out) {
            byte[] segment = segment();
            int start = out.putShort((short) 0x800).position();
            out.putInt(0x4500_0000 | 20 + segment.length).putInt(0).putInt(ttl << 24 | protocol << 16);
            out.putInt(from).putInt(to);
            out.putShort(start + 10, checksum(Arrays.copyOfRange(out.array(), start, start + 20), 0));
            out.put(segment);
        }

        private byte[] segment() {
            ByteBuffer out = ByteBuffer.allocate(28);
            int pseudoHeader =
                    (from >>> 16) + (from & 0xffff) + (to >>> 16) + (to & 0xffff) + protocol + out.capacity();
            if (protocol == ICMP) {
                out.putInt(kind << 24).putShort((short) fromPort).putShort(2, checksum(out.array(), 0));
            } else if (protocol == UDP) {
                out.putInt(fromPort << 16 | toPort).putShort((short) out.capacity());
                out.putShort(6, checksum(out.array(), pseudoHeader));
            } else if (protocol == TCP) {
                // Both ends start at 100 and send no data: the header is padded with empty options.
                out.putInt(fromPort << 16 | toPort).putInt((kind & SYN) == 0 ? 101 : 100);
                out.putInt((kind & ACK) == 0 ? 0 : 101).putInt(7 << 28 | kind << 16 | 4096);
                out.putShort(16, checksum(out.array(), pseudoHeader));
            }
            return out.array();
        }

        Ipv4 reply() {
            return protocol == ICMP
                    ? new Ipv4(to, from, 64, ICMP, fromPort, 0, 0)
                    : new Ipv4(to, from, 64, protocol, toPort, fromPort, kind == SYN ? SYN | ACK : ACK);
        }

        @Override
        public String toString() {
            String ports = ",tp_src=" + fromPort + ",tp_dst=" + toPort;
            String transport =
                    switch (protocol) {
                        case ICMP -> "icmp,icmp_type=" + kind;
                        case TCP -> "tcp" + ports + ",tcp_flags=" + kind;
                        case UDP -> "udp" + ports.replace("tp_", "udp_");
                        default -> "ip,nw_proto=" + protocol;
                    };
            return transport + ",nw_src=" + dotted(from) + ",nw_dst=" + dotted(to) + ",nw_ttl=" + ttl;
        }

        private static String dotted(int address) {
            return (address >>> 24) + "." + (address >> 16 & 255) + "." + (address >> 8 & 255) + "." + (address & 255);
        }
    }

    /** Labels 1, 2 and so on, around a UDP datagram. */
    record Mpls(int labels, int ttl) implements Payload {
        @Override
        public void write(ByteBuffer out) {
            out.putShort((short) 0x8847);
            for (int label = 1; label <= labels; label++) {
                out.putInt(label << 12 | (label == labels ? 0x100 : 0) | ttl);
            }
            ByteBuffer inner = ByteBuffer.allocate(64);
            new Ipv4(0x0a00_0001, 0x0a00_0002, 64, UDP, 5000, 80, 0).write(inner);
            out.put(inner.flip().position(2));
        }

        @Override
        public String toString() {
            return "mpls,mpls_label=1,mpls_ttl=" + ttl + " (" + labels + " deep, around UDP)";
        }
    }

    /** A neighbour solicitation from fe80::2 for fe80::1. */
    record Solicitation(int code) implements Payload {
        private static final long LINK_LOCAL = 0xfe80L << 48;
        private static final int ICMPV6 = 58;

        @Override
        public void write(ByteBuffer out) {
            int length = 24;
            out.putShort((short) 0x86dd).putInt(6 << 28).putInt(length << 16 | ICMPV6 << 8 | 255);
            int start = out.position();
            out.putLong(LINK_LOCAL).putLong(2).putLong(LINK_LOCAL).putLong(1);
            out.putInt(135 << 24 | code << 16).putInt(0).putLong(LINK_LOCAL).putLong(1);
            out.putShort(start + 34, checksum(Arrays.copyOfRange(out.array(), start, out.position()), length + ICMPV6));
        }

        @Override
        public String toString() {
            return "icmp6,icmp_type=135,icmp_code=" + code + ",nd_target=fe80::1";
        }
    }

    /** The headers of a frame, if it holds IPv4. */
    static Optional<FrameHeaders> ofIpv4(byte[] frame) {
        ByteBuffer in = ByteBuffer.wrap(frame);
        List<Integer> tags = new ArrayList<>();
        int at = 12;
        for (; in.getChar(at) == 0x8100 || in.getChar(at) == 0x88a8; at += 4) {
            tags.add(in.getChar(at + 2) & 0xfff);
        }
        int ip = at + 2;
        int segment = ip + 20;
        if (in.getChar(at) != 0x800 || frame.length < segment + 20 || frame[ip] != 0x45) {
            return Optional.empty();
        }
        int protocol = frame[ip + 9] & 0xff;
        boolean icmp = protocol == ICMP;
        Ipv4 payload = new Ipv4(
                in.getInt(ip + 12),
                in.getInt(ip + 16),
                frame[ip + 8] & 0xff,
                protocol,
                in.getChar(icmp ? segment + 4 : segment),
                in.getChar(segment + 2),
                frame[icmp ? segment : segment + 13] & 0xff);
        return Optional.of(new FrameHeaders(in.getLong(6) >>> 16, in.getLong(0) >>> 16, tags, payload));
    }

    /** Only for IPv4. */
    FrameHeaders reply() {
        return new FrameHeaders(destination, source, tags, ((Ipv4) payload).reply());
    }

    byte[] frame() {
        ByteBuffer out = ByteBuffer.allocate(128 + 4 * tags.size());
        out.putShort((short) (destination >> 32)).putInt((int) destination);
        out.putShort((short) (source >> 32)).putInt((int) source);
        tags.forEach(tag -> out.putInt(0x8100 << 16 | tag));
        payload.write(out);
        return Arrays.copyOf(out.array(), out.position());
    }

    private static short checksum(byte[] bytes, int start) {
        int sum = start;
        for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
            sum += in.getChar();
        }
        while (sum >> 16 != 0) {
            sum = (sum & 0xffff) + (sum >> 16);
        }
        return (short) ~sum;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("dl_src=" + mac(source) + ",dl_dst=" + mac(destination));
        for (int depth = 0; depth < tags.size(); depth++) {
            text.append(",dl_vlan" + (depth == 0 ? "" : depth) + "=" + tags.get(depth));
        }
        return text + "," + payload;
    }

    private static String mac(long address) {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(8).putLong(address).array(), 2, 8);
    }
}
