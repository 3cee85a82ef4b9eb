package flowproof.engine.equivalence;

import flowproof.engine.diagram.Threads;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.Rulings;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.interpreter.Winners;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Footprint;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import flowproof.engine.pipeline.Rule;
import flowproof.engine.pipeline.Setting;
import flowproof.engine.site.Judge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Turns a point at which the diagrams differ into a difference, if the interpreter sees one there too. */
final class Evidence {
    private final Judge judge;
    private final Pipeline a;
    private final Pipeline b;
    private final List<Pipeline> inOpenVSwitch;

    /** What both sides did with one packet in one state. */
    record Pair(Trace a, Trace b, SwitchState state) {}

    Evidence(Pipeline a, Pipeline b, SiteTerms site) {
        judge = site.judge();
        this.a = a;
        this.b = b;
        inOpenVSwitch = Threads.both(
                () -> inOpenVSwitch(a, site.whole(true), site), () -> inOpenVSwitch(b, site.whole(false), site));
    }

    private static Pipeline inOpenVSwitch(Pipeline side, Ruleset whole, SiteTerms site) {
        return side.dialect() == Dialect.OVS
                        && side.setting().isPlain()
                        && site.agreements().isEmpty()
                ? side
                : Pipeline.of(whole, Setting.inOpenVSwitch());
    }

    Pair run(Packet packet, SwitchState state) {
        return new Pair(Interpreter.run(a, packet, state), Interpreter.run(b, packet, state), state);
    }

    /** With select groups, one choice of buckets proves nothing: the chances of the outcomes must differ. */
    boolean confirms(Pair pair) {
        Packet packet = pair.a().packet();
        return !unmatched(pair).isEmpty()
                && new Choices(a, packet, pair.state())
                        .differFrom(new Choices(b, packet, pair.state()), this::countAsSame);
    }

    /** Whether the outcomes differ whichever rules win their ties, and whatever the things without a model do. */
    boolean isCertain(Pair pair) {
        List<List<Trace>> winners = new ArrayList<>();
        Set<List<Effect>> opaque = new HashSet<>();
        for (Pipeline side : List.of(a, b)) {
            Optional<List<Trace>> traces = Winners.all(side, pair.a().packet(), pair.state());
            if (traces.isEmpty() || traces.get().stream().anyMatch(trace -> leavesTheModel(side, trace))) {
                return false;
            }
            traces.get()
                    .forEach(trace -> opaque.add(trace.effects().stream()
                            .filter(effect -> effect.destination().kind().isOpaque())
                            .toList()));
            winners.add(traces.get());
        }
        return opaque.size() == 1
                && winners.get(0).stream()
                        .noneMatch(x -> winners.get(1).stream().anyMatch(y -> countAsSame(x, y)));
    }

    /** Whether the outcomes differ for some winners of the ties that only one side has. */
    boolean dependsOnTie(Pair pair) {
        List<Trace> first = Winners.all(a, pair.a().packet(), pair.state()).orElse(List.of());
        List<Trace> second = Winners.all(b, pair.a().packet(), pair.state()).orElse(List.of());
        return Stream.of(first, second)
                        .anyMatch(own ->
                                own.stream().map(Trace::outcome).distinct().count() > 1)
                && (first.stream().anyMatch(x -> second.stream().noneMatch(y -> countAsSame(x, y)))
                        || second.stream().anyMatch(y -> first.stream().noneMatch(x -> countAsSame(x, y))));
    }

    private boolean countAsSame(Trace first, Trace second) {
        return Rulings.countAsSame(judge, first, second);
    }

    private static boolean leavesTheModel(Pipeline pipeline, Trace trace) {
        return !trace.steps(Trace.GaveUp.class).isEmpty()
                || trace.steps(Trace.Met.class).stream()
                        .anyMatch(met -> met.quirk().spoilsEvidence())
                || trace.steps(Trace.Read.class).stream()
                        .anyMatch(read -> read.asked().question().topic() == Question.Topic.OPAQUE)
                || trace.rules().stream().anyMatch(Evidence::actsOnUnmodelled)
                || Stream.concat(
                                trace.rules().stream().map(rule -> rule.flow().table()),
                                trace.steps(Trace.Miss.class).stream().map(Trace.Miss::table))
                        .distinct()
                        .flatMap(table -> pipeline.table(table).allRules().stream())
                        .anyMatch(Evidence::matchesUnmodelled);
    }

    private static boolean matchesUnmodelled(Rule rule) {
        for (Match.Term term : rule.flow().match().terms()) {
            if (term.slot().role() == Slot.Role.UNMODELLED) {
                return true;
            }
        }
        return false;
    }

    private static boolean actsOnUnmodelled(Rule rule) {
        List<Operand> operands = new ArrayList<>();
        Op.visit(rule.op(), op -> operands.addAll(Footprint.operands(op)));
        return operands.stream()
                .anyMatch(operand -> operand instanceof Bits bits
                        && bits.runs().stream().anyMatch(run -> run.slot().role() == Slot.Role.UNMODELLED));
    }

    Difference describe(Pair pair, Blame.Cause cause, Match match, boolean exact) {
        Packet packet = pair.a().packet();
        List<String> given = new ArrayList<>(Narration.given(List.of(pair.a(), pair.b())));
        boolean replayable = Stream.of(pair.a(), pair.b())
                        .flatMap(trace -> trace.steps(Trace.Read.class).stream())
                        .allMatch(read ->
                                read.isFresh() || read.asked().question().topic() == Question.Topic.CHOICE)
                && a.setting().fragment().isEmpty()
                && Replay.showsDifference(inOpenVSwitch.get(0), inOpenVSwitch.get(1), packet);
        if (!a.setting().fragment().isEmpty()) {
            given.add("the tables that are not in the dumps send such a packet to table "
                    + packet.get(Slots.ENTRY_TABLE));
        }
        Stream.of(pair.a(), pair.b())
                .flatMap(trace -> trace.steps(Trace.Met.class).stream())
                .map(met -> met.quirk().assumption())
                .distinct()
                .forEach(given::add);
        List<Effect> unmatched = unmatched(pair);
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
        boolean inFull = unmatched.stream().allMatch(effect -> Narration.goesWithoutSaying(packet, effect));
        return new Difference(
                match.toString(),
                exact,
                packet.toString(),
                given,
                replayable,
                Narration.side(pair.a(), cause.a().shown(), inFull),
                Narration.side(pair.b(), cause.b().shown(), inFull));
    }

    /** The effects that the equivalence rules find no counterpart to. */
    private List<Effect> unmatched(Pair pair) {
        return Rulings.unmatched(
                judge, pair.a().packet(), pair.a().effects(), pair.b().effects());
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
}
