package flowproof.engine.openflow;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Slot.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every slot. Tag stacks list the outermost tag first, and an absent tag is all zero. */
public final class Slots {
    /** The most VLAN tags, and the most MPLS labels, that a packet may arrive with. */
    public static final int ARRIVING_TAGS = 4;

    /** The most VLAN tags, and the most MPLS labels, that it may have after pushes. */
    public static final int MOST_TAGS = 8;

    public static final int ARRIVING_PBB = 2;
    public static final int MOST_PBB = 3;

    static final int OPTION_BITS = 992;

    private static final List<Slot> ALL = new ArrayList<>();

    public static final Slot IN_PORT = slot("in_port", 32, Role.INGRESS);
    public static final Slot IN_PHY_PORT = slot("in_phy_port", 32, Role.INGRESS);
    public static final Slot METADATA = slot("metadata", 64, Role.REGISTER);
    public static final List<Slot> REGISTERS = numbered("reg", 32, 32, Role.REGISTER);

    public static final Slot ETH_TYPE = slot("dl_type", 16, Role.HEADER);
    public static final List<VlanTag> VLANS = vlanStack("");
    public static final Slot VLAN_TCI = VLANS.get(0).tci();
    public static final Slot ETH_SRC = slot("dl_src", 48, Role.HEADER);
    public static final Slot ETH_DST = slot("dl_dst", 48, Role.HEADER);
    public static final List<PbbTag> PBB = pbbStack();

    /** Label stack entries as on the wire, below a bit that says whether the entry exists. */
    public static final List<Slot> MPLS = numbered("mpls_lse", MOST_TAGS, 33, Role.HEADER);

    public static final Slot IP_PROTO = slot("nw_proto", 8, Role.HEADER);
    public static final Slot IP_FRAG = slot("nw_frag", 2, Role.HEADER);
    public static final Slot IP_TOS = slot("nw_tos", 8, Role.HEADER);
    public static final Slot IP_TTL = slot("nw_ttl", 8, Role.HEADER);
    public static final Slot IPV4_SRC = slot("nw_src", 32, Role.HEADER);
    public static final Slot IPV4_DST = slot("nw_dst", 32, Role.HEADER);
    public static final Slot IPV6_SRC = slot("ipv6_src", 128, Role.HEADER);
    public static final Slot IPV6_DST = slot("ipv6_dst", 128, Role.HEADER);
    public static final Slot IPV6_LABEL = slot("ipv6_label", 20, Role.HEADER);
    public static final Slot IPV6_EXTHDR = slot("ipv6_exthdr", 9, Role.HEADER);
    public static final Slot TP_SRC = slot("tp_src", 16, Role.HEADER);
    public static final Slot TP_DST = slot("tp_dst", 16, Role.HEADER);
    public static final Slot TCP_FLAGS = slot("tcp_flags", 12, Role.HEADER);
    public static final Slot ICMP_TYPE = slot("icmp_type", 8, Role.HEADER);
    public static final Slot ICMP_CODE = slot("icmp_code", 8, Role.HEADER);
    public static final Slot ND_TARGET = slot("nd_target", 128, Role.HEADER);
    public static final Slot ND_SLL = slot("nd_sll", 48, Role.HEADER);
    public static final Slot ND_TLL = slot("nd_tll", 48, Role.HEADER);
    public static final Slot ARP_OP = slot("arp_op", 16, Role.HEADER);
    public static final Slot ARP_SPA = slot("arp_spa", 32, Role.HEADER);
    public static final Slot ARP_TPA = slot("arp_tpa", 32, Role.HEADER);
    public static final Slot ARP_SHA = slot("arp_sha", 48, Role.HEADER);
    public static final Slot ARP_THA = slot("arp_tha", 48, Role.HEADER);

    public static final Slot TUN_ID = slot("tun_id", 64, Role.ENVELOPE);

    /** Each option's value, below a bit that says whether the packet has it. */
    public static final List<Slot> TUNNEL_OPTIONS = numbered("tun_metadata", 64, OPTION_BITS + 1, Role.ENVELOPE);

    public static final Slot DP_HASH = slot("dp_hash", 32, Role.UNMODELLED);
    public static final Slot RECIRC_ID = slot("recirc_id", 32, Role.UNMODELLED);
    public static final Slot QUEUE = slot("queue", 32, Role.TREATMENT);

    /** The last four meters passed, the latest in the lowest 32 bits. */
    public static final Slot METERS = slot("meters", 128, Role.TREATMENT);

    /** The table at which a packet comes into a fragment of a pipeline. */
    public static final Slot ENTRY_TABLE = slot("table", 16, Role.INTERNAL);

    /** Whether the last thing done to a packet was a lookup in a table that the fragment lacks. */
    public static final Slot HANDED_OVER = slot("handed_over", 1, Role.INTERNAL);

    public static final Slot CONJ_ID = slot("conj_id", 32, Role.INTERNAL);
    public static final Slot ACTSET_OUTPUT = slot("actset_output", 32, Role.INTERNAL);
    public static final Slot ACTSET_HAS_GROUP = slot("actset_has_group", 1, Role.INTERNAL);

    public static final Slot CT_STATE = slot("ct_state", 8, Role.REGISTER);
    public static final Slot CT_ZONE = slot("ct_zone", 16, Role.REGISTER);
    public static final Slot CT_MARK = slot("ct_mark", 32, Role.REGISTER);
    public static final Slot CT_LABEL = slot("ct_label", 128, Role.REGISTER);
    public static final Slot CT_PROTO = slot("ct_nw_proto", 8, Role.REGISTER);

    /** The addresses and ports that identify a connection, and that NAT rewrites. */
    public static final List<Endpoint> ENDPOINTS = List.of(
            endpoint(IPV4_SRC, true), endpoint(IPV4_DST, false),
            endpoint(IPV6_SRC, true), endpoint(IPV6_DST, false),
            endpoint(TP_SRC, true), endpoint(TP_DST, false));

    public static final Slot STAGED_MARK = slot("staged_mark", 32, Role.INTERNAL);
    public static final Slot STAGED_LABEL = slot("staged_label", 128, Role.INTERNAL);

    /** The Ethernet type that the first pushed label replaced; 0 if the packet arrived with labels. */
    public static final Slot MPLS_PAYLOAD = slot("mpls_payload", 16, Role.INTERNAL);

    /** One bit for each kind of learned rule in the table being looked up. */
    public static final Slot LEARNED_HITS = slot("learned_hits", 64, Role.INTERNAL);

    /** One bit for each test that a site's rules make of the arriving packet, for where that is no longer known. */
    public static final Slot ARRIVED_AS = slot("arrived_as", 256, Role.INTERNAL);

    /** Holds a value for the length of one action, and is zero otherwise. */
    public static final Slot SCRATCH = slot("scratch", 32, Role.INTERNAL);

    /** A VLAN tag. Bit 12 of the TCI says whether it exists, as in OpenFlow. */
    public record VlanTag(Slot tci, Slot tpid) {
        public Bits present() {
            return tci.bits(12, 1);
        }

        public Bits bits() {
            return Bits.of(List.of(tci, tpid));
        }
    }

    /** An I-TAG (I-SID, then 3 bits of priority, then a bit for existence) and the header that it wraps. */
    public record PbbTag(Slot tag, Slot dst, Slot src, Slot type, List<VlanTag> vlans) {
        public Bits present() {
            return tag.bits(27, 1);
        }

        /** Laid out as {@link Slots#ethernetHeader}. */
        public Bits innerHeader() {
            return header(dst, src, type, vlans);
        }

        public Bits bits() {
            List<Bits.Run> runs = new ArrayList<>(innerHeader().runs());
            runs.addAll(tag.bits().runs());
            return new Bits(List.copyOf(runs));
        }
    }

    /**
     * One part of a connection's identity.
     *
     * @param header its value as rules see it
     * @param original its value in the connection's first packet
     * @param translated its value in the frame after NAT, which rules see only after recirculation
     */
    public record Endpoint(Slot header, Slot original, Slot translated, boolean isSource) {}

    /** Slots that need no code of their own, by name. */
    private static final Map<String, Slot> PLAIN = plainSlots();

    /** A 1 for each patch port that the packet has crossed, from the lowest bit up. */
    public static final Slot CROSSINGS = slot("crossings", 8, Role.INTERNAL);

    private Slots() {}

    public static List<Slot> all() {
        return Collections.unmodifiableList(ALL);
    }

    /** Addresses, type and VLAN tags of the outermost Ethernet header. */
    public static Bits ethernetHeader() {
        return header(ETH_DST, ETH_SRC, ETH_TYPE, VLANS);
    }

    /** The bit that says whether a packet has a tunnel option, if the slot is one. */
    public static Optional<Bits> optionPresent(Slot slot) {
        return slot.width() > OPTION_BITS ? Optional.of(slot.bits(OPTION_BITS, 1)) : Optional.empty();
    }

    public static Bits mplsPresent(int depth) {
        return MPLS.get(depth).bits(32, 1);
    }

    public static Bits mplsBottom(int depth) {
        return MPLS.get(depth).bits(8, 1);
    }

    public static Bits mplsTtl(int depth) {
        return MPLS.get(depth).bits(0, 8);
    }

    static Slot plain(String name) {
        return requireNonNull(PLAIN.get(name), name);
    }

    private static Map<String, Slot> plainSlots() {
        List<Slot> slots = new ArrayList<>(List.of(
                slot("pkt_mark", 32, Role.ENVELOPE),
                slot("tun_src", 32, Role.ENVELOPE),
                slot("tun_dst", 32, Role.ENVELOPE),
                slot("tun_ipv6_src", 128, Role.ENVELOPE),
                slot("tun_ipv6_dst", 128, Role.ENVELOPE),
                slot("tun_flags", 1, Role.ENVELOPE),
                slot("tun_ttl", 8, Role.ENVELOPE),
                slot("tun_tos", 8, Role.ENVELOPE),
                slot("tun_gbp_id", 16, Role.ENVELOPE),
                slot("tun_gbp_flags", 8, Role.ENVELOPE),
                slot("tun_erspan_idx", 20, Role.ENVELOPE),
                slot("tun_erspan_ver", 4, Role.ENVELOPE),
                slot("tun_erspan_dir", 1, Role.ENVELOPE),
                slot("tun_erspan_hwid", 6, Role.ENVELOPE),
                slot("tun_gtpu_flags", 8, Role.ENVELOPE),
                slot("tun_gtpu_msgtype", 8, Role.ENVELOPE),
                slot("packet_type", 32, Role.UNMODELLED),
                slot("skb_priority", 32, Role.UNMODELLED),
                slot("pbb_uca", 1, Role.UNMODELLED),
                slot("nd_reserved", 32, Role.UNMODELLED),
                slot("nd_options_type", 8, Role.UNMODELLED),
                slot("nsh_flags", 8, Role.UNMODELLED),
                slot("nsh_ttl", 8, Role.UNMODELLED),
                slot("nsh_mdtype", 8, Role.UNMODELLED),
                slot("nsh_np", 8, Role.UNMODELLED),
                slot("nsh_spi", 24, Role.UNMODELLED),
                slot("nsh_si", 8, Role.UNMODELLED)));
        for (int i = 1; i <= 4; i++) {
            slots.add(slot("nsh_c" + i, 32, Role.UNMODELLED));
        }

        Map<String, Slot> byName = new HashMap<>();
        for (Slot slot : slots) {
            byName.put(slot.toString(), slot);
        }
        return byName;
    }

    private static Bits header(Slot dst, Slot src, Slot type, List<VlanTag> vlans) {
        List<Slot> slots = new ArrayList<>(List.of(dst, src, type));
        for (VlanTag tag : vlans) {
            slots.add(tag.tci());
            slots.add(tag.tpid());
        }
        return Bits.of(slots);
    }

    private static Endpoint endpoint(Slot header, boolean isSource) {
        return new Endpoint(
                header,
                slot("ct_" + header, header.width(), Role.REGISTER),
                slot("translated_" + header, header.width(), Role.INTERNAL),
                isSource);
    }

    private static List<VlanTag> vlanStack(String prefix) {
        List<VlanTag> tags = new ArrayList<>();
        for (int depth = 0; depth < MOST_TAGS; depth++) {
            String suffix = depth == 0 ? "" : Integer.toString(depth);
            tags.add(new VlanTag(
                    slot(prefix + "vlan_tci" + suffix, 16, Role.HEADER),
                    slot(prefix + "vlan_tpid" + suffix, 16, Role.HEADER)));
        }
        return List.copyOf(tags);
    }

    private static List<PbbTag> pbbStack() {
        List<PbbTag> tags = new ArrayList<>();
        for (int depth = 0; depth < MOST_PBB; depth++) {
            String prefix = "pbb" + depth + "_";
            tags.add(new PbbTag(
                    slot(prefix + "tag", 28, Role.HEADER),
                    slot(prefix + "dl_dst", 48, Role.HEADER),
                    slot(prefix + "dl_src", 48, Role.HEADER),
                    slot(prefix + "dl_type", 16, Role.HEADER),
                    vlanStack(prefix)));
        }
        return List.copyOf(tags);
    }

    private static List<Slot> numbered(String name, int count, int width, Role role) {
        List<Slot> slots = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            slots.add(slot(name + i, width, role));
        }
        return List.copyOf(slots);
    }

    private static Slot slot(String name, int width, Role role) {
        Slot slot = new Slot(ALL.size(), name, width, role);
        ALL.add(slot);
        return slot;
    }
}
