package flowproof.engine.openflow;

import flowproof.engine.openflow.number.EtherTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What a packet must be for a field to exist in it. */
public enum Prerequisite {
    NONE("", List.of(Match.ANY)),
    VLAN("a VLAN tag", List.of(Match.of(Slots.VLANS.get(0).present(), 1))),
    MPLS("mpls", types(EtherTypes.MPLS, EtherTypes.MPLS_MULTICAST)),
    PBB("dl_type=0x88e7", types(EtherTypes.PBB)),
    NSH("dl_type=0x894f", types(EtherTypes.NSH)),
    ARP("arp", types(EtherTypes.ARP, EtherTypes.RARP)),
    IPV4("ip", types(EtherTypes.IPV4)),
    IPV6("ipv6", types(EtherTypes.IPV6)),
    IP("ip or ipv6", types(EtherTypes.IPV4, EtherTypes.IPV6)),
    TCP("tcp", carrying(IP.anyOf, Slots.IP_PROTO, 6)),
    UDP("udp", carrying(IP.anyOf, Slots.IP_PROTO, 17)),
    SCTP("sctp", carrying(IP.anyOf, Slots.IP_PROTO, 132)),
    TRANSPORT("tcp, udp or sctp", carrying(IP.anyOf, Slots.IP_PROTO, 6, 17, 132)),
    ICMPV4("icmp", carrying(IPV4.anyOf, Slots.IP_PROTO, 1)),
    ICMPV6("icmp6", carrying(IPV6.anyOf, Slots.IP_PROTO, 58)),
    ICMP("icmp or icmp6", List.of(ICMPV4.anyOf.get(0), ICMPV6.anyOf.get(0))),
    ND("icmp6,icmp_type=135 or 136", carrying(ICMPV6.anyOf, Slots.ICMP_TYPE, 135, 136)),
    ND_SOLICIT("icmp6,icmp_type=135", carrying(ICMPV6.anyOf, Slots.ICMP_TYPE, 135)),
    /** ovs-ofctl silently leaves out a connection's original ports without it. */
    ORIGINAL_PROTOCOL(
            "ct_nw_proto",
            IntStream.range(0, Slots.CT_PROTO.width())
                    .mapToObj(bit -> Match.of(Slots.CT_PROTO.bits(bit, 1), 1))
                    .toList()),
    ND_ADVERT("icmp6,icmp_type=136", carrying(ICMPV6.anyOf, Slots.ICMP_TYPE, 136));

    private final String wording;
    private final List<Match> anyOf;

    Prerequisite(String wording, List<Match> anyOf) {
        this.wording = wording;
        this.anyOf = anyOf;
    }

    /** What a rule would have to match on, for a message. */
    public String wording() {
        return wording;
    }

    public List<Match> anyOf() {
        return anyOf;
    }

    public boolean holdsIn(Match match) {
        for (Match alternative : anyOf) {
            if (match.implies(alternative)) {
                return true;
            }
        }
        return false;
    }

    public boolean holdsFor(Packet packet) {
        for (Match alternative : anyOf) {
            if (alternative.matches(packet)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the field lies above IP, where a later fragment has only payload. */
    public boolean isAboveIp() {
        return anyOf.get(0).constrains(Slots.IP_PROTO);
    }

    private static List<Match> types(int... types) {
        return carrying(List.of(Match.ANY), Slots.ETH_TYPE, types);
    }

    private static List<Match> carrying(List<Match> outer, Slot slot, int... values) {
        List<Match> matches = new ArrayList<>();
        for (Match match : outer) {
            for (int value : values) {
                matches.add(match.with(slot.bits(), value));
            }
        }
        return List.copyOf(matches);
    }
}
