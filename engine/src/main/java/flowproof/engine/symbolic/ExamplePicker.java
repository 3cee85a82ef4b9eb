package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Picks a packet from a set that looks like real traffic wherever the set leaves it free to. */
public final class ExamplePicker {
    /** The IPv4 addresses below this one are unicast. */
    public static final long FIRST_MULTICAST = 0xe0000000L;

    private static final int SYN = 2;
    private static final long BROADCAST = 0xffffffffffffL;

    private final Space space;
    private final Diagrams dd;
    private final int plain;
    private final List<Integer> preferences = new ArrayList<>();
    /** The ports that the rulesets output to are avoided as ingress ports, since output to the ingress port is dropped. */
    public ExamplePicker(Space space, List<Ruleset> rulesets) {
        Set<Long> outputPorts = new TreeSet<>();
        for (Ruleset ruleset : rulesets) {
            ruleset.visitActions(action -> {
                if (action instanceof Action.Output output) {
                    outputPorts.add(output.port());
                }
            });
        }
        this.space = space;
        dd = space.dd();
        Bits port = Slots.IN_PORT.bits();
        Bits type = Slots.ETH_TYPE.bits();
        Bits protocol = Slots.IP_PROTO.bits();
        List<Slot> unusual = new ArrayList<>(List.of(
                Slots.IPV6_EXTHDR, Slots.VLANS.get(2).tci(), Slots.PBB.get(0).tag(), Slots.MPLS.get(1)));
        space.layout().slots().stream()
                .filter(slot -> slot.role().isInput() && slot.role() != Slot.Role.HEADER && !slot.equals(Slots.IN_PORT))
                .forEach(unusual::add);
        int plain = dd.and(space.set(Bits.of(unusual), 0), space.below(port, Ports.MAX));
        for (Slots.VlanTag tag : Slots.VLANS.subList(0, 2)) {
            plain = dd.minus(plain, space.set(tag.tpid().bits(), EtherTypes.SERVICE_VLAN));
        }
        this.plain = plain;
        preferences.add(plain);
        preferences.add(space.set(Slots.IP_FRAG.bits(), 0));
        preferences.add(space.set(Slots.VLANS.get(1).tci().bits(), 0));
        preferences.add(space.set(Slots.VLANS.get(1).tci().bits(13, 3), 0));
        for (int preferred : List.of(EtherTypes.IPV4, EtherTypes.IPV6, EtherTypes.ARP)) {
            preferences.add(space.set(type, preferred));
        }
        for (Prerequisite preferred :
                List.of(Prerequisite.TCP, Prerequisite.UDP, Prerequisite.ICMP, Prerequisite.SCTP)) {
            preferences.add(space.set(preferred.anyOf()));
        }
        preferences.add(dd.minus(space.set(Prerequisite.IP.anyOf()), space.below(protocol, 61)));
        preferences.add(space.set(Slots.VLAN_TCI.bits(), 0));
        preferences.add(dd.not(space.set(Slots.VLAN_TCI.bits(0, 13), 0x1000)));
        preferences.add(dd.or(dd.not(space.set(Prerequisite.IP.anyOf())), dd.not(space.below(Slots.IP_TTL.bits(), 2))));
        for (Slot address : List.of(Slots.IPV4_DST, Slots.IPV4_SRC)) {
            preferences.add(space.below(address.bits(), FIRST_MULTICAST));
        }
        for (Slot address : List.of(Slots.ETH_DST, Slots.ETH_SRC)) {
            preferences.add(space.set(address.bits(Addresses.MULTICAST_BIT, 1), 0));
        }
        preferences.add(space.set(Slots.ETH_DST.bits(), BROADCAST));
        preferences.add(space.below(port, 65));
        preferences.add(dd.not(dd.or(
                outputPorts.stream().mapToInt(output -> space.set(port, output)).toArray())));
    }

    /** The packets that come in on an ordinary port with nothing but a frame, and without rare headers. */
    public int plain() {
        return plain;
    }

    /** Those of them that go to one receiver. */
    public int everyday() {
        return dd.and(plain, space.set(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0));
    }

    /** A point of a set that is not empty, in a state that is as near to fresh as the set allows. */
    public BitSet pick(int set) {
        int narrowed = set;
        for (int preference : preferences) {
            int part = dd.and(narrowed, preference);
            narrowed = part == Diagrams.FALSE ? narrowed : part;
        }
        // Which fields a packet has depends on its other fields, and the fresh state on the packet.
        BitSet point = Inspection.pick(dd, narrowed, new BitSet());
        for (int round = 0; round < 3; round++) {
            BitSet wanted = space.pointOf(typical(space.packetAt(point)));
            BitSet fresh = space.unknowns().freshAt(point);
            fresh.clear(0, space.layout().variableCount());
            wanted.or(fresh);
            point = Inspection.pick(dd, narrowed, wanted);
        }
        return point;
    }

    /** Ordinary values for the fields that a packet of this kind has. */
    static Packet typical(Packet kind) {
        Match values = Match.of(Slots.ETH_SRC, 0x020000000001L).with(Slots.ETH_DST.bits(), 0x020000000002L);
        boolean isIpv6 = Prerequisite.IPV6.holdsFor(kind);
        boolean isNd = Prerequisite.ND.holdsFor(kind);
        Map<String, Long> wanted = new HashMap<>(Map.of(
                "nw_src",
                0xc0000201L,
                "nw_dst",
                0xc0000202L,
                "arp_spa",
                0xc0000201L,
                "arp_tpa",
                0xc0000202L,
                "arp_op",
                1L,
                "arp_sha",
                0x020000000001L));
        wanted.putAll(Map.of(
                "nw_ttl",
                isNd ? 255L : 64L,
                "tp_src",
                40000L,
                "tp_dst",
                80L,
                "tcp_flags",
                (long) SYN,
                "icmp_type",
                isIpv6 ? 128L : 8L,
                "mpls_label",
                100L,
                "mpls_ttl",
                64L,
                "nw_proto",
                253L));
        for (Map.Entry<String, Long> entry : wanted.entrySet()) {
            Field field = Fields.get(entry.getKey());
            if (field.prerequisite().holdsFor(kind)) {
                values = values.with(field.bits(), entry.getValue());
            }
        }
        Packet packet = Packet.ZERO.with(values).with(Slots.ETH_TYPE, 0x88b5);
        if (isIpv6) {
            BigInteger documentation = BigInteger.valueOf(0x20010db8L).shiftLeft(96);
            packet = packet.with(Slots.IPV6_SRC.bits(), documentation.setBit(0))
                    .with(Slots.IPV6_DST.bits(), documentation.setBit(1));
            packet = isNd ? packet.with(Slots.ND_TARGET.bits(), documentation.setBit(1)) : packet;
        }
        return packet;
    }
}
