package flowproof.engine.openflow;

import static flowproof.engine.openflow.Field.Notation.DECIMAL;
import static flowproof.engine.openflow.Field.Notation.HEX;
import static flowproof.engine.openflow.Field.Notation.MAC;
import static flowproof.engine.openflow.Prerequisite.NONE;
import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Field.Notation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Every field of OpenFlow 1.3 and of ovs-fields(7), under each of its names. */
public final class Fields {
    private static final Map<String, Field> BY_NAME = new HashMap<>();

    /** One field for each bit of each slot, in the order in which matches and packets print. */
    private static final List<Field> PRINTED = new ArrayList<>();

    static {
        pipeline();
        ethernet();
        network();
        transport();
        connections();
        tunnels();
        unmodelled();
    }

    private Fields() {}

    /** The field with this name, alias, or NXM or OXM name. */
    public static Optional<Field> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    /** The field with a name that is known to exist. */
    public static Field get(String name) {
        return requireNonNull(BY_NAME.get(name), name);
    }

    public static Set<String> names() {
        return Collections.unmodifiableSet(BY_NAME.keySet());
    }

    public static List<Field> printed() {
        return Collections.unmodifiableList(PRINTED);
    }

    private static void pipeline() {
        // No rule can name it.
        PRINTED.add(new Field("table", Slots.ENTRY_TABLE.bits(), NONE, DECIMAL));
        main(Slots.IN_PORT, NONE, Notation.PORT, "in_port_oxm OXM_OF_IN_PORT");
        view("NXM_OF_IN_PORT", Slots.IN_PORT.bits(0, 16), NONE, Notation.PORT);
        main(Slots.IN_PHY_PORT, NONE, Notation.PORT, "OXM_OF_IN_PHY_PORT");
        main(Slots.METADATA, NONE, HEX, "OXM_OF_METADATA");
        main(Slots.CONJ_ID, NONE, DECIMAL, "NXM_NX_CONJ_ID");
        main(Slots.ACTSET_OUTPUT, NONE, Notation.PORT, "OXM_OF_ACTSET_OUTPUT ONFOXM_ET_ACTSET_OUTPUT");
        main(Slots.plain("pkt_mark"), NONE, HEX, "NXM_NX_PKT_MARK");
        List<Slot> r = Slots.REGISTERS;
        for (int i = 0; i < r.size(); i++) {
            String vendor = i < 16 ? "NXM_NX_" : "NXOXM_ET_";
            main(r.get(i), NONE, HEX, vendor + "REG" + i);
            // In the wider registers, the one with the lowest number is the most significant.
            if (i % 2 == 0) {
                view("xreg" + i / 2 + " OXM_OF_PKT_REG" + i / 2, Bits.of(List.of(r.get(i + 1), r.get(i))), NONE, HEX);
            }
            if (i % 4 == 0) {
                Bits bits = Bits.of(List.of(r.get(i + 3), r.get(i + 2), r.get(i + 1), r.get(i)));
                view("xxreg" + i / 4 + " " + vendor + "XXREG" + i / 4, bits, NONE, HEX);
            }
        }
    }

    private static void ethernet() {
        main(Slots.ETH_TYPE, NONE, HEX, "eth_type NXM_OF_ETH_TYPE OXM_OF_ETH_TYPE");
        main(Slots.VLAN_TCI, NONE, HEX, "NXM_OF_VLAN_TCI");
        view("vlan_vid", Slots.VLAN_TCI.bits(0, 13), NONE, DECIMAL);
        view("dl_vlan OXM_OF_VLAN_VID", Slots.VLAN_TCI.bits(0, 12), NONE, DECIMAL);
        view("vlan_pcp OXM_OF_VLAN_PCP", Slots.VLAN_TCI.bits(13, 3), Prerequisite.VLAN, DECIMAL);
        view("dl_vlan_pcp", Slots.VLAN_TCI.bits(13, 3), NONE, DECIMAL);
        main(Slots.VLANS.get(0).tpid(), NONE, HEX, "");
        for (int depth = 1; depth < Slots.MOST_TAGS; depth++) {
            Slots.VlanTag tag = Slots.VLANS.get(depth);
            main(tag.tci(), NONE, HEX, "");
            main(tag.tpid(), NONE, HEX, "");
            view("dl_vlan" + depth, tag.tci().bits(0, 12), NONE, DECIMAL);
            view("dl_vlan_pcp" + depth, tag.tci().bits(13, 3), NONE, DECIMAL);
        }
        main(Slots.ETH_SRC, NONE, MAC, "eth_src NXM_OF_ETH_SRC OXM_OF_ETH_SRC");
        main(Slots.ETH_DST, NONE, MAC, "eth_dst NXM_OF_ETH_DST OXM_OF_ETH_DST");
        for (int depth = 0; depth < Slots.MOST_PBB; depth++) {
            Slots.PbbTag tag = Slots.PBB.get(depth);
            String isid = depth == 0 ? "pbb_isid OXM_OF_PBB_ISID" : "pbb_isid" + depth;
            PRINTED.add(view(isid, tag.tag().bits(0, 24), Prerequisite.PBB, DECIMAL));
            PRINTED.add(view("pbb_pcp" + (depth == 0 ? "" : depth), tag.tag().bits(24, 3), Prerequisite.PBB, DECIMAL));
            for (Bits.Run run : tag.innerHeader().runs()) {
                main(run.slot(), Prerequisite.PBB, run.width() == 48 ? MAC : HEX, "");
            }
        }
        for (int depth = 0; depth < Slots.MOST_TAGS; depth++) {
            Slot entry = Slots.MPLS.get(depth);
            label("mpls_label", "OXM_OF_MPLS_LABEL", depth, entry.bits(12, 20));
            label("mpls_tc", "OXM_OF_MPLS_TC", depth, entry.bits(9, 3));
            label("mpls_ttl", "NXM_NX_MPLS_TTL", depth, Slots.mplsTtl(depth));
            label("mpls_bos", "OXM_OF_MPLS_BOS", depth, Slots.mplsBottom(depth));
        }
    }

    private static void label(String name, String alias, int depth, Bits bits) {
        PRINTED.add(view(depth == 0 ? name + " " + alias : name + depth, bits, Prerequisite.MPLS, DECIMAL));
    }

    private static void network() {
        Prerequisite ip = Prerequisite.IP;
        main(Slots.IPV4_SRC, Prerequisite.IPV4, Notation.IPV4, "ip_src ipv4_src NXM_OF_IP_SRC OXM_OF_IPV4_SRC");
        main(Slots.IPV4_DST, Prerequisite.IPV4, Notation.IPV4, "ip_dst ipv4_dst NXM_OF_IP_DST OXM_OF_IPV4_DST");
        main(Slots.IPV6_SRC, Prerequisite.IPV6, Notation.IPV6, "NXM_NX_IPV6_SRC OXM_OF_IPV6_SRC");
        main(Slots.IPV6_DST, Prerequisite.IPV6, Notation.IPV6, "NXM_NX_IPV6_DST OXM_OF_IPV6_DST");
        main(Slots.IPV6_LABEL, Prerequisite.IPV6, HEX, "ipv6_flabel NXM_NX_IPV6_LABEL OXM_OF_IPV6_FLABEL");
        main(Slots.IPV6_EXTHDR, Prerequisite.IPV6, HEX, "OXM_OF_IPV6_EXTHDR");
        main(Slots.IP_PROTO, ip, DECIMAL, "ip_proto NXM_OF_IP_PROTO OXM_OF_IP_PROTO");
        view("nw_tos NXM_OF_IP_TOS", Slots.IP_TOS.bits(), ip, DECIMAL);
        PRINTED.add(view("ip_dscp OXM_OF_IP_DSCP", Slots.IP_TOS.bits(2, 6), ip, DECIMAL));
        PRINTED.add(view("nw_ecn ip_ecn NXM_NX_IP_ECN OXM_OF_IP_ECN", Slots.IP_TOS.bits(0, 2), ip, DECIMAL));
        main(Slots.IP_TTL, ip, DECIMAL, "NXM_NX_IP_TTL");
        main(Slots.IP_FRAG, ip, Notation.FRAGMENT, "ip_frag NXM_NX_IP_FRAG");
        main(Slots.ARP_SPA, Prerequisite.ARP, Notation.IPV4, "NXM_OF_ARP_SPA OXM_OF_ARP_SPA");
        main(Slots.ARP_TPA, Prerequisite.ARP, Notation.IPV4, "NXM_OF_ARP_TPA OXM_OF_ARP_TPA");
        main(Slots.ARP_OP, Prerequisite.ARP, DECIMAL, "NXM_OF_ARP_OP OXM_OF_ARP_OP");
        main(Slots.ARP_SHA, Prerequisite.ARP, MAC, "NXM_NX_ARP_SHA OXM_OF_ARP_SHA");
        main(Slots.ARP_THA, Prerequisite.ARP, MAC, "NXM_NX_ARP_THA OXM_OF_ARP_THA");
    }

    private static void transport() {
        for (Slot port : List.of(Slots.TP_SRC, Slots.TP_DST)) {
            String end = port.equals(Slots.TP_SRC) ? "_src" : "_dst";
            main(port, Prerequisite.TRANSPORT, DECIMAL, "");
            for (Prerequisite protocol : List.of(Prerequisite.TCP, Prerequisite.UDP, Prerequisite.SCTP)) {
                String name = protocol.wording() + end;
                String upper = name.toUpperCase(Locale.ROOT);
                view(name + " NXM_OF_" + upper + " OXM_OF_" + upper, port.bits(), protocol, DECIMAL);
            }
        }
        String flags = "NXM_NX_TCP_FLAGS OXM_OF_TCP_FLAGS ONFOXM_ET_TCP_FLAGS";
        main(Slots.TCP_FLAGS, Prerequisite.TCP, Notation.TCP_FLAGS, flags);
        for (Slot slot : List.of(Slots.ICMP_TYPE, Slots.ICMP_CODE)) {
            String part = slot.equals(Slots.ICMP_TYPE) ? "_type" : "_code";
            String upper = part.toUpperCase(Locale.ROOT);
            main(slot, Prerequisite.ICMP, DECIMAL, "");
            view(
                    "icmpv4" + part + " NXM_OF_ICMP" + upper + " OXM_OF_ICMPV4" + upper,
                    slot.bits(),
                    Prerequisite.ICMPV4,
                    DECIMAL);
            view(
                    "icmpv6" + part + " NXM_NX_ICMPV6" + upper + " OXM_OF_ICMPV6" + upper,
                    slot.bits(),
                    Prerequisite.ICMPV6,
                    DECIMAL);
        }
        main(Slots.ND_TARGET, Prerequisite.ND, Notation.IPV6, "ipv6_nd_target NXM_NX_ND_TARGET OXM_OF_IPV6_ND_TARGET");
        main(Slots.ND_SLL, Prerequisite.ND_SOLICIT, MAC, "ipv6_nd_sll NXM_NX_ND_SLL OXM_OF_IPV6_ND_SLL");
        main(Slots.ND_TLL, Prerequisite.ND_ADVERT, MAC, "ipv6_nd_tll NXM_NX_ND_TLL OXM_OF_IPV6_ND_TLL");
    }

    private static void connections() {
        nicira(Slots.CT_STATE, Notation.CT_STATE);
        nicira(Slots.CT_ZONE, DECIMAL);
        nicira(Slots.CT_MARK, HEX);
        nicira(Slots.CT_LABEL, HEX);
        nicira(Slots.CT_PROTO, DECIMAL);
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            nicira(endpoint.original(), get(endpoint.header().toString()).notation());
        }
    }

    private static void tunnels() {
        main(Slots.TUN_ID, NONE, HEX, "tunnel_id NXM_NX_TUN_ID OXM_OF_TUNNEL_ID");
        main(Slots.plain("tun_src"), NONE, Notation.IPV4, "tun_ipv4_src NXM_NX_TUN_IPV4_SRC");
        main(Slots.plain("tun_dst"), NONE, Notation.IPV4, "tun_ipv4_dst NXM_NX_TUN_IPV4_DST");
        nicira(Slots.plain("tun_ipv6_src"), Notation.IPV6);
        nicira(Slots.plain("tun_ipv6_dst"), Notation.IPV6);
        nicira(Slots.plain("tun_flags"), Notation.TUNNEL_FLAGS);
        for (String name : List.of("tun_ttl", "tun_tos", "tun_gbp_id", "tun_gbp_flags")) {
            nicira(Slots.plain(name), DECIMAL);
        }
        for (String name :
                List.of("erspan_idx", "erspan_ver", "erspan_dir", "erspan_hwid", "gtpu_flags", "gtpu_msgtype")) {
            main(Slots.plain("tun_" + name), NONE, HEX, name + " NXOXM_ET_" + name.toUpperCase(Locale.ROOT));
        }
        for (Slot option : Slots.TUNNEL_OPTIONS) {
            String names = option + " NXM_NX_" + option.toString().toUpperCase(Locale.ROOT);
            PRINTED.add(view(names, option.bits(0, Slots.OPTION_BITS), NONE, HEX));
        }
    }

    private static void unmodelled() {
        main(Slots.DP_HASH, NONE, HEX, "NXM_NX_DP_HASH NXOXM_ET_DP_HASH");
        nicira(Slots.RECIRC_ID, DECIMAL);
        main(Slots.plain("packet_type"), NONE, Notation.PACKET_TYPE, "OXM_OF_PACKET_TYPE");
        main(Slots.plain("skb_priority"), NONE, HEX, "");
        main(Slots.plain("pbb_uca"), NONE, DECIMAL, "OXM_OF_PBB_UCA");
        main(Slots.plain("nd_reserved"), Prerequisite.ND, DECIMAL, "ERICOXM_OF_ICMPV6_ND_RESERVED");
        main(Slots.plain("nd_options_type"), Prerequisite.ND, DECIMAL, "ERICOXM_OF_ICMPV6_ND_OPTIONS_TYPE");
        for (String part : List.of("flags", "ttl", "mdtype", "np", "spi", "si", "c1", "c2", "c3", "c4")) {
            String alias =
                    switch (part) {
                        case "spi" -> " nsp";
                        case "si" -> " nsi";
                        default -> part.startsWith("c") ? " nsh" + part : "";
                    };
            main(
                    Slots.plain("nsh_" + part),
                    Prerequisite.NSH,
                    HEX,
                    "NXOXM_NSH_" + part.toUpperCase(Locale.ROOT) + alias);
        }
    }

    private static void nicira(Slot slot, Notation notation) {
        main(slot, NONE, notation, "NXM_NX_" + slot.toString().toUpperCase(Locale.ROOT));
    }

    /** The field that is a whole slot under the slot's name. */
    private static void main(Slot slot, Prerequisite prerequisite, Notation notation, String aliases) {
        PRINTED.add(view(slot + " " + aliases, slot.bits(), prerequisite, notation));
    }

    private static Field view(String names, Bits bits, Prerequisite prerequisite, Notation notation) {
        String[] all = names.strip().split(" ", -1);
        Field field = new Field(all[0], bits, prerequisite, notation);
        for (String name : all) {
            BY_NAME.put(name, field);
        }
        return field;
    }
}
