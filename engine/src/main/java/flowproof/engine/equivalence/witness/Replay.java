package flowproof.engine.equivalence.witness;

import flowproof.engine.diagram.Budget;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.lowering.ResultOps;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Predicts the frames that leave a fresh Open vSwitch with ports 1 to 64, where that can be told for sure. */
public final class Replay {
    private static final int PORTS = 64;
    private static final Set<Long> IPV6_EXTENSIONS = Set.of(0L, 43L, 44L, 51L, 60L);

    /** The packets that ovs-ofctl makes have neither option, so a write to one is lost. */
    private static final Bits LINK_OPTIONS = Bits.of(List.of(Slots.ND_SLL, Slots.ND_TLL));

    /** A frame on a port. */
    public record Frame(long port, Packet headers) {}

    private Replay() {}

    /** Whether the two make different frames leave, whichever buckets are chosen. Both are in the ovs dialect. */
    public static boolean showsDifference(Pipeline a, Pipeline b, Packet packet, Budget budget) {
        List<Set<Map<Frame, Integer>>> sides = new ArrayList<>();
        for (Pipeline pipeline : List.of(a, b)) {
            if (matchesTunnelOptions(pipeline)) {
                return false;
            }
            OutcomeDistribution distribution = new OutcomeDistribution(pipeline, packet, SwitchState.FRESH, budget);
            List<Optional<Map<Frame, Integer>>> frames =
                    distribution.traces().stream().map(Replay::frames).toList();
            if (!distribution.isComplete() || frames.contains(Optional.empty())) {
                return false;
            }
            sides.add(frames.stream().map(Optional::orElseThrow).collect(Collectors.toSet()));
        }
        return Collections.disjoint(sides.get(0), sides.get(1));
    }

    /** How often each frame leaves; nothing if the packet cannot be sent or the result hangs on more than the rules. */
    public static Optional<Map<Frame, Integer>> frames(Trace trace) {
        Packet packet = trace.packet();
        if (!needs(trace).isEmpty()
                || !trace.doubts().isEmpty()
                || !trace.steps(Trace.Read.class).stream().allMatch(read -> isForeseen(read, packet))) {
            return Optional.empty();
        }
        Map<Frame, Integer> frames = new HashMap<>();
        for (Effect effect : trace.effects()) {
            if (!isForeseen(effect)) {
                return Optional.empty();
            }
            Packet headers = effect.cargo().keep(slot -> slot.role() == Slot.Role.HEADER);
            if (effect.port().isPresent() && effect.port().getAsLong() < Ports.MAX) {
                frames.merge(new Frame(effect.port().getAsLong(), headers), 1, Integer::sum);
            }
            for (long port = 1; port <= PORTS && effect.destination().kind() == Destination.Kind.RESERVED; port++) {
                if (port != effect.values().get(0).longValue()) {
                    frames.merge(new Frame(port, headers), 1, Integer::sum);
                }
            }
        }
        return Optional.of(frames);
    }

    /** What it takes, beside the switch's state, to repeat a trace. */
    public static List<String> needs(Trace trace) {
        Packet packet = trace.packet();
        List<String> needs = new ArrayList<>();
        if (!canBeSent(packet)) {
            needs.add(
                    "the packet arrives just as it is shown, which takes more than ovs-ofctl compose-packet and a plain port");
        }
        if (trace.rules().stream().anyMatch(Replay::checksShortLength)) {
            needs.add("the packet is " + ResultOps.USUAL_LENGTH + " bytes long");
        }
        if (Prerequisite.ICMP.holdsFor(packet) && trace.rules().stream().anyMatch(Replay::writesAnyPort)) {
            needs.add("the flows are loaded by OpenFlow 1.0, which lets mod_tp_src and mod_tp_dst apply to ICMP");
        }
        if (trace.effects().stream()
                .map(Effect::cargo)
                .anyMatch(frame -> frame.isSet(Slots.mplsPresent(0)) && !Prerequisite.MPLS.holdsFor(frame))) {
            needs.add("the switch lets pop_mpls give a payload's type to a frame that still has labels");
        }
        return needs;
    }

    /** A switch takes such flows only once the options have been mapped. */
    public static boolean matchesTunnelOptions(Pipeline pipeline) {
        return pipeline.rules().stream()
                .flatMap(rule -> rule.flow().match().terms().stream())
                .anyMatch(term -> Slots.optionPresent(term.slot()).isPresent());
    }

    private static boolean writesAnyPort(Rule rule) {
        return rule.flow().actions().stream()
                .anyMatch(action ->
                        action instanceof Action.SetField set && set.field().prerequisite() == Prerequisite.TRANSPORT);
    }

    /** A packet that is made from its headers is short, but how short depends on who makes it. */
    private static boolean checksShortLength(Rule rule) {
        List<Integer> limits = new ArrayList<>();
        Action.visit(
                rule.flow().actions(), action -> ResultOps.lengthLimit(action).ifPresent(limits::add));
        return limits.stream().anyMatch(limit -> limit < 2 * ResultOps.USUAL_LENGTH);
    }

    private static boolean canBeSent(Packet packet) {
        long type = packet.number(Slots.ETH_TYPE);
        boolean plainTags = !packet.isSet(Slots.VLANS.get(2).tci().bits())
                && !packet.isSet(Slots.VLANS.get(1).tci().bits(13, 3))
                && Slots.VLANS.stream().noneMatch(tag -> packet.number(tag.tpid()) == EtherTypes.SERVICE_VLAN)
                && !packet.isSet(Slots.mplsPresent(1));
        boolean plainIpv6 = !IPV6_EXTENSIONS.contains(packet.number(Slots.IP_PROTO))
                && !packet.isSet(Slots.IP_FRAG.bits())
                && !packet.isSet(Slots.IPV6_EXTHDR.bits());
        boolean onlyItsOwnFields = Fields.printed().stream()
                .allMatch(field ->
                        !packet.isSet(field.bits()) || field.prerequisite().holdsFor(packet));
        return packet.keep(slot -> slot.role() == Slot.Role.HEADER || slot.equals(Slots.IN_PORT))
                        .equals(packet)
                && packet.number(Slots.IN_PORT) < Ports.MAX
                && plainTags
                && onlyItsOwnFields
                && !packet.isSet(LINK_OPTIONS)
                && !EtherTypes.isVlan(type)
                && type != EtherTypes.NONE
                && type != EtherTypes.PBB
                && type != EtherTypes.NSH
                && (type != EtherTypes.IPV6 || plainIpv6)
                && (!Prerequisite.ARP.holdsFor(packet)
                        || (packet.number(Slots.ARP_OP) > 0 && packet.number(Slots.ARP_OP) < 256));
    }

    /**
     * Whether a fresh Open vSwitch is sure to give this answer. Conntrack calls a packet new if it can open a
     * connection and has not been committed on its way.
     */
    private static boolean isForeseen(Trace.Read read, Packet packet) {
        Question question = read.asked().question();
        if (question.topic() == Question.Topic.LIVENESS) {
            return LongStream.rangeClosed(1, PORTS).mapToObj(Ports::name).anyMatch(question.name()::equals);
        } else if (question.topic() != Question.Topic.CONNECTION) {
            return question.topic() != Question.Topic.RESUMED && question.topic() != Question.Topic.CALLED;
        }
        boolean opens = Prerequisite.UDP.holdsFor(packet)
                || (Prerequisite.TCP.holdsFor(packet) && packet.number(Slots.TCP_FLAGS) == 2)
                || (Prerequisite.ICMP.holdsFor(packet)
                        && packet.number(Slots.ICMP_TYPE) == (Prerequisite.IPV6.holdsFor(packet) ? 128 : 8));
        int ownCommits = ConntrackModel.isTranslation(question) ? 1 : 0;
        return opens
                && !packet.isSet(Slots.IP_FRAG.bits())
                && read.asked().earlier().size() <= ownCommits;
    }

    private static boolean isForeseen(Effect effect) {
        Packet frame = effect.cargo();
        String detail = effect.destination().detail();
        if (effect.destination().kind() == Destination.Kind.COMMIT) {
            // The datapath chooses within a range of addresses or ports.
            return !detail.contains("-") && !detail.contains("random");
        }
        boolean isLinkLocal =
                frame.number(Slots.ETH_DST) >> 24 == 0x0180c2 || frame.number(Slots.ETH_DST) >> 24 == 0x01000c;
        boolean isPriorityTagged = frame.get(Slots.VLAN_TCI.bits(0, 13)).intValue() == 0x1000;
        return !frame.isSet(Slots.PBB.get(0).present())
                && !frame.isSet(LINK_OPTIONS)
                && !(detail.equals("NORMAL")
                        && (isLinkLocal
                                || isPriorityTagged
                                || frame.get(Slots.ETH_SRC).equals(frame.get(Slots.ETH_DST))));
    }
}
