package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The packets that can arrive: a real ingress port, and well-formed headers. */
public final class WellFormedPackets {
    /** Routing, fragment, authentication and destination options. Hop-by-hop is 0, which a malformed chain gives too. */
    public static final Set<Long> EXTENSION_HEADERS = Set.of(43L, 44L, 51L, 60L);

    private static final long FRAGMENT_HEADER = 44;
    private static final Set<Slot> TOO_DEEP = tooDeep();

    private final Space space;
    private final Diagrams dd;

    private WellFormedPackets(Space space) {
        this.space = space;
        dd = space.dd();
    }

    /** Whether a packet brings a value for the slot. */
    static boolean canBring(Slot slot) {
        return slot.role().isInput() && !TOO_DEEP.contains(slot);
    }

    /** Ports beyond 16 bits count only under the specification, or where a rule names one. */
    public static int of(Space space, List<Pipeline> pipelines) {
        boolean widePorts = false;
        for (Pipeline pipeline : pipelines) {
            widePorts |= pipeline.dialect() == Dialect.SPEC;
            for (Rule rule : pipeline.rules()) {
                widePorts |= rule.flow().match().value(Slots.IN_PORT.bits()).bitLength() > 16;
            }
        }
        return space.dd().and(new WellFormedPackets(space).ports(widePorts), headers(space, pipelines));
    }

    /** The same from any port. */
    public static int headers(Space space, List<Pipeline> pipelines) {
        WellFormedPackets arrivals = new WellFormedPackets(space);
        int headers = space.dd().and(arrivals.header(Slots.ETH_TYPE, Slots.VLANS, 0), arrivals.fragments());
        for (Slot option : Slots.TUNNEL_OPTIONS) {
            headers = space.layout().has(option) ? space.dd().and(headers, arrivals.option(option)) : headers;
        }
        Set<Integer> fragment = pipelines.get(0).setting().fragment();
        if (!fragment.isEmpty()) {
            int entries = space.dd()
                    .or(fragment.stream()
                            .mapToInt(table -> space.set(Slots.ENTRY_TABLE.bits(), table))
                            .toArray());
            int states = space.layout().has(Slots.CT_STATE) ? space.set(ConntrackModel.POSSIBLE_STATES) : Diagrams.TRUE;
            headers = space.dd().and(headers, space.dd().and(entries, states));
        }
        if (pipelines.get(0).dialect().skipsExtensionHeaders()) {
            headers = space.dd().and(headers, arrivals.extensionHeaders());
        }
        if (pipelines.get(0).dialect().discoveryNeedsCodeZero()) {
            headers = space.dd().and(headers, arrivals.discovery());
        }
        return headers;
    }

    /** An option that is absent reads as zero. */
    private int option(Slot slot) {
        return dd.or(space.set(Slots.optionPresent(slot).orElseThrow(), 1), space.set(slot.bits(), 0));
    }

    private int extensionHeaders() {
        Bits protocol = Slots.IP_PROTO.bits();
        int skipped = dd.or(EXTENSION_HEADERS.stream()
                .sorted()
                .mapToInt(number -> space.set(protocol, number))
                .toArray());
        int possible =
                dd.ite(space.set(Slots.IP_FRAG.bits(1, 1), 1), space.set(protocol, FRAGMENT_HEADER), dd.not(skipped));
        return dd.ite(space.set(Prerequisite.IPV6.anyOf()), possible, Diagrams.TRUE);
    }

    private int discovery() {
        return dd.or(
                space.set(Slots.ICMP_CODE.bits(), 0),
                space.set(Bits.of(List.of(Slots.ND_TARGET, Slots.ND_SLL, Slots.ND_TLL)), 0));
    }

    /** A packet that a controller sends through the tables comes from CONTROLLER, or from no port. */
    private int ports(boolean wide) {
        Bits port = Slots.IN_PORT.bits();
        int ordinary = dd.minus(space.below(port, Ports.MAX), space.set(port, 0));
        int large = wide ? dd.not(space.set(port.sub(16, 16), 0)) : Diagrams.FALSE;
        return dd.or(new int[] {
            ordinary, large, space.set(port, Ports.LOCAL), space.set(port, Ports.CONTROLLER), space.set(port, Ports.ANY)
        });
    }

    /** An Ethernet header and all inside it. A switch that parses fewer VLAN tags than there are reports a TPID as the type. */
    private int header(Slot type, List<Slots.VlanTag> vlans, int depth) {
        int isTpid = dd.or(space.set(type.bits(), EtherTypes.VLAN), space.set(type.bits(), EtherTypes.SERVICE_VLAN));
        int valid = dd.minus(vlans(vlans), space.below(type.bits(), EtherTypes.NONE));
        valid = dd.minus(valid, dd.and(isTpid, space.set(vlans.get(0).present(), 0)));
        int isMpls = dd.or(space.set(type.bits(), EtherTypes.MPLS), space.set(type.bits(), EtherTypes.MPLS_MULTICAST));
        int last = dd.ite(isMpls, labels(0), noLabels(0));
        int wrapping = Diagrams.FALSE;
        for (int inner = depth; inner < Slots.ARRIVING_PBB; inner++) {
            last = dd.and(last, zero(Slots.PBB.get(inner).bits()));
        }
        if (depth < Slots.ARRIVING_PBB) {
            Slots.PbbTag tag = Slots.PBB.get(depth);
            wrapping = dd.and(space.set(tag.present(), 1), header(tag.type(), tag.vlans(), depth + 1));
        }
        return dd.and(valid, dd.ite(space.set(type.bits(), EtherTypes.PBB), wrapping, last));
    }

    private int vlans(List<Slots.VlanTag> tags) {
        int none = Diagrams.TRUE;
        int valid = Diagrams.TRUE;
        for (int depth = Slots.ARRIVING_TAGS - 1; depth >= 0; depth--) {
            Slots.VlanTag tag = tags.get(depth);
            int tpid = dd.or(
                    space.set(tag.tpid().bits(), EtherTypes.VLAN),
                    space.set(tag.tpid().bits(), EtherTypes.SERVICE_VLAN));
            none = dd.and(none, space.set(tag.bits(), 0));
            valid = dd.ite(space.set(tag.present(), 1), dd.and(tpid, valid), none);
        }
        return valid;
    }

    private int labels(int depth) {
        int more = depth + 1 < Slots.ARRIVING_TAGS ? labels(depth + 1) : Diagrams.FALSE;
        int rest = dd.ite(space.set(Slots.mplsBottom(depth), 1), noLabels(depth + 1), more);
        return dd.and(space.set(Slots.mplsPresent(depth), 1), rest);
    }

    private int noLabels(int depth) {
        return space.set(Bits.of(Slots.MPLS.subList(depth, Slots.ARRIVING_TAGS)), 0);
    }

    /** A later fragment has nothing above IP. */
    private int fragments() {
        Bits above = Bits.of(List.of(Slots.TP_SRC, Slots.TP_DST, Slots.TCP_FLAGS, Slots.ICMP_TYPE, Slots.ICMP_CODE));
        return dd.ite(
                space.set(Slots.IP_FRAG.bits(1, 1), 1),
                space.set(Match.of(above, 0).with(Slots.IP_FRAG.bits(), 3)),
                Diagrams.TRUE);
    }

    private int zero(Bits bits) {
        return space.set(
                new Bits(
                        bits.runs().stream().filter(run -> canBring(run.slot())).toList()),
                0);
    }

    private static Set<Slot> tooDeep() {
        List<Bits> deep = new ArrayList<>();
        List<List<Slots.VlanTag>> stacks = new ArrayList<>(List.of(Slots.VLANS));
        Slots.PBB.forEach(tag -> stacks.add(tag.vlans()));
        for (List<Slots.VlanTag> stack : stacks) {
            stack.subList(Slots.ARRIVING_TAGS, Slots.MOST_TAGS).forEach(tag -> deep.add(tag.bits()));
        }
        Slots.PBB.subList(Slots.ARRIVING_PBB, Slots.MOST_PBB).forEach(tag -> deep.add(tag.bits()));
        Set<Slot> slots = new HashSet<>(Slots.MPLS.subList(Slots.ARRIVING_TAGS, Slots.MOST_TAGS));
        deep.forEach(bits -> bits.runs().forEach(run -> slots.add(run.slot())));
        return slots;
    }
}
