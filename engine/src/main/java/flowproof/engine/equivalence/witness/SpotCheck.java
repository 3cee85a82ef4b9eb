package flowproof.engine.equivalence.witness;

import flowproof.engine.interpreter.ConcreteJudgement;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.frame.Packets;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.symbolic.WellFormedPackets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SortedSet;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Tests a proof of equivalence without diagrams. A random search takes packets deep into both pipelines, aimed at the
 * rules that differ, and the interpreter compares their outcomes. It proves nothing, but it can expose a bug in the
 * proof.
 */
public final class SpotCheck {
    private static final int WALKS = 8;
    private static final int STEPS_PER_WALK = 8;
    private static final Match START = Match.of(Slots.IN_PORT, 1).with(Slots.IP_TTL.bits(), 64);

    private final List<Pipeline> sides;
    private final Match scope;
    private final Supplier<Judge> judge;
    private final Random random = new Random(1);

    private SpotCheck(List<Pipeline> sides, Match scope, Supplier<Judge> judge) {
        this.judge = judge;
        this.sides = sides;
        this.scope = scope;
    }

    /** Throws if some packet has different outcomes. The aims are rules of either side. */
    public static void check(Pipeline a, Pipeline b, Match scope, List<Rule> aims, Supplier<Judge> judge) {
        SpotCheck check = new SpotCheck(List.of(a, b), scope, judge);
        for (int walk = 0; walk < WALKS; walk++) {
            check.walk(walk % 2, aims.isEmpty() ? Match.ANY : with(Match.ANY, aims.get(walk * aims.size() / WALKS)));
        }
    }

    /** Hill climbing: a change to the packet is kept if its trace gets no shorter. */
    private void walk(int side, Match aim) {
        Match best = START;
        Trace furthest = run(Packets.of(with(best, aim)), side);
        for (int step = 1; step < STEPS_PER_WALK; step++) {
            Match fields = steer(best, sides.get(side), furthest);
            Trace trace = run(Packets.of(with(fields, aim)), side);
            if (trace.steps().size() >= furthest.steps().size()) {
                best = fields;
                furthest = trace;
            }
        }
    }

    private Trace run(Packet wanted, int side) {
        SortedSet<Integer> fragment = sides.get(0).setting().fragment();
        Packet packet = wanted.with(scope).with(Slots.ENTRY_TABLE, fragment.isEmpty() ? 0 : fragment.first());
        List<Trace> traces = sides.stream()
                .map(pipeline -> Interpreter.run(pipeline, packet, SwitchState.FRESH))
                .toList();
        if (isPlain(packet)
                && traces.stream().allMatch(SpotCheck::isSettled)
                && !traces.get(0).outcome().equals(traces.get(1).outcome())
                && !ConcreteJudgement.countAsSame(judge.get(), traces.get(0), traces.get(1))) {
            throw new IllegalStateException("the proof of equivalence fails for " + packet);
        }
        return traces.get(side);
    }

    /**
     * Copies the header fields of a rule in a table that the packet has reached, preferring one that matches its
     * registers.
     */
    private Match steer(Match fields, Pipeline pipeline, Trace trace) {
        List<Integer> tables = new ArrayList<>();
        Match registers = Match.ANY;
        List<Match> known = new ArrayList<>();
        for (Trace.Step step : trace.steps()) {
            if (step instanceof Trace.Hit hit) {
                registers = with(registers, hit.rule().flow().match(), slot -> slot.role() == Slot.Role.REGISTER);
                tables.add(hit.rule().flow().table());
                known.add(registers);
            } else if (step instanceof Trace.Miss miss) {
                tables.add(miss.table());
                known.add(registers);
            }
        }
        if (tables.isEmpty()) {
            return fields;
        }
        // What stops a packet is mostly near the end of its way.
        int at = Math.max(random.nextInt(tables.size()), random.nextInt(tables.size()));
        List<Rule> all = pipeline.table(tables.get(at)).rules();
        List<Rule> near = all.stream()
                .filter(rule -> rule.flow().match().overlaps(known.get(at)))
                .toList();
        List<Rule> rules = near.isEmpty() ? all : near;
        return rules.isEmpty() ? fields : with(fields, rules.get(random.nextInt(rules.size())));
    }

    private static Match with(Match fields, Rule rule) {
        return with(fields, rule.flow().match());
    }

    private static Match with(Match fields, Match more) {
        return with(fields, more, slot -> slot.role() == Slot.Role.HEADER || slot.equals(Slots.IN_PORT));
    }

    private static Match with(Match fields, Match more, Predicate<Slot> isTaken) {
        Match joined = fields;
        for (Match.Term term : more.terms()) {
            joined = isTaken.test(term.slot()) ? joined.with(term.slot().bits(), term.value(), term.mask()) : joined;
        }
        return joined;
    }

    /** Whether the packet is surely well-formed. Rules can match malformed ones, of which the proof says nothing. */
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
                && (!packet.isSet(Slots.ICMP_CODE.bits()) || !Prerequisite.ND.holdsFor(packet))
                && !WellFormedPackets.EXTENSION_HEADERS.contains(packet.number(Slots.IP_PROTO))
                && !packet.isSet(Slots.IP_FRAG.bits());
    }

    private static boolean isSettled(Trace trace) {
        return trace.doubts().isEmpty()
                && trace.steps(Trace.Read.class).stream()
                        .noneMatch(read -> read.asked().question().topic() == Question.Topic.CHOICE);
    }
}
