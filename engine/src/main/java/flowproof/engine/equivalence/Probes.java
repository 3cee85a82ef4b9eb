package flowproof.engine.equivalence;

import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.EtherTypes;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Packets;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import flowproof.engine.pipeline.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A second look at a proof of equivalence, with no diagrams: packets that are steered into the rules of both sides go
 * through the interpreter. It cannot prove anything, but it can catch a fault in the proof.
 */
final class Probes {
    private static final int COUNT = 48;
    private static final int STEPS_PER_WALK = 6;

    private Probes() {}

    /** Throws if some packet has different outcomes. */
    static void check(Pipeline a, Pipeline b, Match scope) {
        Random random = new Random(1);
        Match start = Match.of(Slots.IN_PORT, 1).with(Slots.IP_TTL.bits(), 64);
        Match fields = start;
        for (int probe = 0; probe < COUNT; probe++) {
            Packet packet = Packets.of(fields).with(scope);
            List<Trace> traces = List.of(
                    Interpreter.run(a, packet, SwitchState.FRESH), Interpreter.run(b, packet, SwitchState.FRESH));
            if (isPlain(packet)
                    && traces.stream().allMatch(Probes::isSettled)
                    && !traces.get(0).outcome().equals(traces.get(1).outcome())) {
                throw new IllegalStateException("the proof of equivalence fails for " + packet);
            }
            int side = random.nextInt(2);
            fields = probe % STEPS_PER_WALK == 0 ? start : fields;
            fields = steer(fields, side == 0 ? a : b, traces.get(side), random);
        }
    }

    /** Takes over the headers of some rule in a table that the packet has reached. */
    private static Match steer(Match fields, Pipeline pipeline, Trace trace, Random random) {
        List<Integer> tables = new ArrayList<>();
        trace.steps(Trace.Hit.class).forEach(hit -> tables.add(hit.rule().flow().table()));
        trace.steps(Trace.Miss.class).forEach(miss -> tables.add(miss.table()));
        List<Rule> rules = tables.isEmpty()
                ? List.of()
                : pipeline.table(tables.get(random.nextInt(tables.size()))).rules();
        Match steered = fields;
        if (!rules.isEmpty()) {
            for (Match.Term term :
                    rules.get(random.nextInt(rules.size())).flow().match().terms()) {
                if (term.slot().role() == Slot.Role.HEADER || term.slot().equals(Slots.IN_PORT)) {
                    steered = steered.with(term.slot().bits(), term.value(), term.mask());
                }
            }
        }
        return steered;
    }

    /** Rules can match on what no packet is, and the proof says nothing about that. */
    private static boolean isPlain(Packet packet) {
        long type = packet.number(Slots.ETH_TYPE);
        long port = packet.number(Slots.IN_PORT);
        boolean tagIsWhole = packet.isSet(Slots.VLANS.get(0).present())
                        == packet.isSet(Slots.VLANS.get(0).tpid().bits())
                && packet.isSet(Slots.VLANS.get(0).present()) == packet.isSet(Slots.VLAN_TCI.bits());
        boolean hasRareTags = packet.isSet(Slots.VLANS.get(1).bits())
                || packet.isSet(Slots.PBB.get(0).bits())
                || type == EtherTypes.PBB;
        boolean labelIsWhole = EtherTypes.isMpls(type)
                ? packet.isSet(Slots.mplsPresent(0)) && packet.isSet(Slots.mplsBottom(0))
                : !packet.isSet(Slots.MPLS.get(0).bits());
        return port > 0
                && port < Ports.MAX
                && type >= EtherTypes.NONE
                && !EtherTypes.isVlan(type)
                && tagIsWhole
                && !hasRareTags
                && labelIsWhole
                && !packet.isSet(Slots.MPLS.get(1).bits())
                && !packet.isSet(Slots.IP_FRAG.bits());
    }

    private static boolean isSettled(Trace trace) {
        return trace.doubts().isEmpty()
                && trace.steps(Trace.Read.class).stream()
                        .noneMatch(read -> read.asked().question().topic() == Question.Topic.CHOICE);
    }
}
