package flowproof.engine.equivalence;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Threads;
import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.witness.Blame;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.equivalence.witness.EffectText;
import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.equivalence.witness.WitnessCheck;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.setting.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Words a counterexample as a {@link Difference}: what each side does, and what a switch must have for it to show. */
final class DifferenceWriter {
    private final Pipeline a;
    private final Pipeline b;
    private final WitnessCheck witnessCheck;
    private final Budget budget;

    /** The two rulesets as a plain Open vSwitch would take them, for the question whether a packet can be replayed. */
    private final List<Pipeline> inOpenVSwitch;

    DifferenceWriter(Pipeline a, Pipeline b, AppliedSiteRules site, Budget budget) {
        this.budget = budget;
        this.a = a;
        this.b = b;
        witnessCheck = new WitnessCheck(a, b, site.judge(), budget);
        inOpenVSwitch = Threads.both(
                () -> inOpenVSwitch(a, site.original(true), site), () -> inOpenVSwitch(b, site.original(false), site));
    }

    Difference describe(Counterexample example) {
        WitnessCheck.Pair pair = example.runs();
        Blame.Cause cause = example.cause();
        Packet packet = example.packet();
        List<String> given = new ArrayList<>(Narration.given(List.of(pair.a(), pair.b())));
        boolean replayable = Stream.of(pair.a(), pair.b())
                        .flatMap(trace -> trace.steps(Trace.Read.class).stream())
                        .allMatch(read ->
                                read.isFresh() || read.asked().question().topic() == Question.Topic.CHOICE)
                && a.setting().fragment().isEmpty()
                && Replay.showsDifference(inOpenVSwitch.get(0), inOpenVSwitch.get(1), packet, budget);
        if (!a.setting().fragment().isEmpty()) {
            given.add("the tables that are not in the dumps send such a packet to table "
                    + packet.get(Slots.ENTRY_TABLE));
        }
        Stream.of(pair.a(), pair.b())
                .flatMap(trace -> trace.steps(Trace.Met.class).stream())
                .map(met -> met.quirk().assumption())
                .distinct()
                .forEach(given::add);
        List<Effect> unmatched = witnessCheck.unmatched(pair);
        if (!replayable && given.isEmpty()) {
            given.addAll(whatShowsIt(unmatched));
        }
        if (!replayable && given.isEmpty()) {
            Stream.of(pair.a(), pair.b())
                    .flatMap(trace -> Replay.needs(trace).stream())
                    .distinct()
                    .forEach(given::add);
            if (Replay.matchesTunnelOptions(a) || Replay.matchesTunnelOptions(b)) {
                given.add("the switch has a TLV map for the tunnel options");
            }
        }
        // What nearly every packet does is told only if nothing else differs.
        boolean inFull = unmatched.stream().allMatch(effect -> EffectText.goesWithoutSaying(packet, effect));
        return new Difference(
                example.affected().match().toString(),
                example.affected().exact(),
                packet.toString(),
                given,
                replayable,
                Narration.side(pair.a(), cause.a().shown(), inFull),
                Narration.side(pair.b(), cause.b().shown(), inFull));
    }

    /** What a switch must have for a difference to show that its frames alone do not. */
    private static Set<String> whatShowsIt(List<Effect> unmatched) {
        Set<String> needs = new TreeSet<>();
        for (Effect effect : unmatched) {
            switch (effect.destination().kind()) {
                case CONTROLLER, AGENT -> needs.add("a controller is connected");
                case TRACK -> needs.add("a later packet belongs to the same connection");
                case COMMIT, LEARN -> needs.add("a later packet meets what this one stores");
                case RESERVED ->
                    needs.add("the switch's ports and learned addresses let "
                            + effect.destination().detail() + " show it");
                case METER -> needs.add("meter " + effect.destination().detail() + " limits traffic");
                default -> {
                    if (effect.cargo().isSet(Slots.QUEUE.bits())) {
                        needs.add("the output port has queues");
                    }
                    if (!effect.cargo()
                            .keep(slot -> slot.role() == Slot.Role.ENVELOPE)
                            .equals(Packet.ZERO)) {
                        needs.add("a port carries tunnel fields or the packet mark");
                    }
                }
            }
        }
        return needs;
    }

    private static Pipeline inOpenVSwitch(Pipeline side, Ruleset whole, AppliedSiteRules site) {
        return side.dialect() == Dialect.OVS
                        && side.setting().isPlain()
                        && site.agreements().isEmpty()
                ? side
                : Pipeline.of(whole, Setting.inOpenVSwitch());
    }
}
