package flowproof.engine.openflow;

import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;

/** Matches and packets in the flow syntax of Open vSwitch. */
public final class FlowText {
    /** The shorthands for an Ethernet type and an IP protocol, the more specific first. */
    public static final Map<String, Match> PROTOCOLS = protocols();

    public static final List<String> CT_FLAGS = List.of("new", "est", "rel", "rpl", "inv", "trk", "snat", "dnat");

    /** The value and mask of each way to match on fragments. */
    public static final Map<String, List<Integer>> FRAGMENTS = Map.of(
            "no",
            List.of(0, 3),
            "yes",
            List.of(1, 1),
            "first",
            List.of(1, 3),
            "later",
            List.of(3, 3),
            "not_later",
            List.of(0, 2));

    /** Fields of a packet that are left out when they are zero. */
    private static final Set<String> QUIET = Set.of(
            "ip_dscp", "nw_ecn", "nw_frag", "ipv6_label", "ipv6_exthdr", "tcp_flags", "nd_sll", "nd_tll", "mpls_tc");

    /** For each slot, the places among the printed fields of those that have its bits. */
    private static final Map<Slot, BitSet> FIELDS_OF_SLOT = new HashMap<>();

    static {
        for (int i = 0; i < Fields.printed().size(); i++) {
            for (Bits.Run run : Fields.printed().get(i).bits().runs()) {
                FIELDS_OF_SLOT
                        .computeIfAbsent(run.slot(), unused -> new BitSet())
                        .set(i);
            }
        }
    }

    private FlowText() {}

    private static Map<String, Match> protocols() {
        Map<String, Match> all = new LinkedHashMap<>();
        for (Prerequisite protocol : List.of(Prerequisite.TCP, Prerequisite.UDP, Prerequisite.SCTP)) {
            all.put(protocol.wording(), protocol.anyOf().get(0));
            all.put(protocol.wording() + "6", protocol.anyOf().get(1));
        }
        for (Prerequisite protocol : List.of(
                Prerequisite.ICMPV4,
                Prerequisite.ICMPV6,
                Prerequisite.IPV4,
                Prerequisite.IPV6,
                Prerequisite.ARP,
                Prerequisite.MPLS)) {
            all.put(protocol.wording(), protocol.anyOf().get(0));
        }
        all.put("rarp", Prerequisite.ARP.anyOf().get(1));
        all.put("mplsm", Prerequisite.MPLS.anyOf().get(1));
        return Collections.unmodifiableMap(all);
    }

    public static String of(Match match) {
        List<String> words = new ArrayList<>();
        Match rest = match;
        BitSet candidates = new BitSet();
        match.terms().forEach(term -> candidates.or(FIELDS_OF_SLOT.getOrDefault(term.slot(), candidates)));
        for (int i = candidates.nextSetBit(0); i >= 0; i = candidates.nextSetBit(i + 1)) {
            Field field = Fields.printed().get(i);
            if (field.bits().touches(Slots.ETH_TYPE)) {
                rest = protocol(rest, words);
            }
            BigInteger mask = rest.mask(field.bits());
            if (mask.signum() != 0) {
                term(specific(field, match), rest.value(field.bits()), mask, words);
            }
        }
        return String.join(",", words);
    }

    /** The packet's headers and ingress port, without the zeros that go without saying. */
    public static String of(Packet packet) {
        Match shown = Match.ANY;
        for (Field field : Fields.printed()) {
            if (isShown(field, packet)) {
                shown = shown.with(field.bits(), packet.get(field.bits()), Constant.ones(field.width()));
            }
        }
        for (Slots.VlanTag tag : Slots.VLANS) {
            if (!packet.isSet(tag.tci().bits(13, 3))) {
                shown = shown.without(tag.tci().bits(13, 3));
            }
        }
        return of(shown);
    }

    private static boolean isShown(Field field, Packet packet) {
        Slot slot = field.bits().runs().get(0).slot();
        if (field.name().startsWith("vlan_tpid")) {
            return packet.isSet(field.bits()) && packet.number(slot) != EtherTypes.VLAN;
        }
        if (packet.isSet(field.bits())
                || Slots.optionPresent(slot).filter(packet::isSet).isPresent()) {
            return true;
        }
        boolean isTag = field.name().contains("vlan") || field.prerequisite() == Prerequisite.PBB;
        boolean isAbsent = (Slots.MPLS.contains(slot) && !packet.isSet(slot.bits()))
                || (field.prerequisite().isAboveIp() && packet.isSet(Slots.IP_FRAG.bits(1, 1)));
        return slot.role() == Slot.Role.HEADER
                && !isTag
                && !isAbsent
                && !QUIET.contains(field.name())
                && field.prerequisite().holdsFor(packet);
    }

    /** Open vSwitch reads {@code tp_dst} in a packet as TCP's port, and {@code icmp_type} as ICMPv4's. */
    private static Field specific(Field field, Match match) {
        String name = field.name();
        if (name.startsWith("tp_") && Prerequisite.UDP.holdsIn(match)) {
            return Fields.get(name.replace("tp_", "udp_"));
        }
        if (name.startsWith("tp_") && Prerequisite.SCTP.holdsIn(match)) {
            return Fields.get(name.replace("tp_", "sctp_"));
        }
        if (name.startsWith("icmp_") && Prerequisite.ICMPV6.holdsIn(match)) {
            return Fields.get(name.replace("icmp_", "icmpv6_"));
        }
        return field;
    }

    private static Match protocol(Match match, List<String> words) {
        for (Map.Entry<String, Match> protocol : PROTOCOLS.entrySet()) {
            if (match.implies(protocol.getValue())) {
                words.add(protocol.getKey());
                Match rest = match.without(Slots.ETH_TYPE.bits());
                return protocol.getValue().constrains(Slots.IP_PROTO) ? rest.without(Slots.IP_PROTO.bits()) : rest;
            }
        }
        return match;
    }

    private static void term(Field field, BigInteger value, BigInteger mask, List<String> words) {
        boolean isWholeTag = field.name().startsWith("vlan_tci")
                && value.testBit(12)
                && (mask.intValue() == 0x1fff || mask.intValue() == 0xffff);
        if (!isWholeTag) {
            words.add(field + "=" + value(field, value, mask));
            return;
        }
        String depth = field.name().substring("vlan_tci".length());
        words.add("dl_vlan" + depth + "=" + (value.intValue() & 0xfff));
        if (mask.testBit(15)) {
            words.add("dl_vlan_pcp" + depth + "=" + (value.intValue() >> 13));
        }
    }

    public static String value(Field field, BigInteger value) {
        return value(field, value, Constant.ones(field.width()));
    }

    public static String value(Field field, BigInteger value, BigInteger mask) {
        boolean exact = mask.bitCount() == field.width();
        String inHex = hex(value) + (exact ? "" : "/" + hex(mask));
        return switch (field.notation()) {
            case DECIMAL -> exact ? value.toString() : inHex;
            case PORT -> exact ? Ports.name(value.longValue()) : inHex;
            case HEX, TCP_FLAGS, TUNNEL_FLAGS -> inHex;
            case MAC -> Addresses.mac(value) + (exact ? "" : "/" + Addresses.mac(mask));
            case IPV4 -> address(Addresses::ipv4, value, mask, field.width());
            case IPV6 -> address(Addresses::ipv6, value, mask, field.width());
            case PACKET_TYPE -> "(" + value.shiftRight(16) + "," + hex(Constant.extract(value, 0, 16)) + ")";
            case CT_STATE -> ctFlags(value, mask);
            case FRAGMENT ->
                FRAGMENTS.entrySet().stream()
                        .filter(entry -> entry.getValue().equals(List.of(value.intValue(), mask.intValue())))
                        .map(Map.Entry::getKey)
                        .findAny()
                        .orElse(inHex);
        };
    }

    public static String hex(BigInteger value) {
        return value.signum() == 0 ? "0" : "0x" + value.toString(16);
    }

    private static String address(Function<BigInteger, String> format, BigInteger value, BigInteger mask, int width) {
        int length = mask.bitCount();
        if (length == width) {
            return format.apply(value);
        }
        return format.apply(value) + "/"
                + (mask.equals(Addresses.prefixMask(length, width)) ? length : format.apply(mask));
    }

    private static String ctFlags(BigInteger value, BigInteger mask) {
        boolean exact = mask.bitCount() == CT_FLAGS.size();
        StringJoiner text = new StringJoiner(exact ? "|" : "").setEmptyValue("0");
        for (int bit = 0; bit < CT_FLAGS.size(); bit++) {
            if (exact ? value.testBit(bit) : mask.testBit(bit)) {
                text.add((exact ? "" : value.testBit(bit) ? "+" : "-") + CT_FLAGS.get(bit));
            }
        }
        return text.toString();
    }
}
