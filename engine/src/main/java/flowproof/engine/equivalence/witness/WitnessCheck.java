package flowproof.engine.equivalence.witness;

import flowproof.engine.diagram.Budget;
import flowproof.engine.interpreter.ConcreteJudgement;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.TieResolutions;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.site.judge.Judge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks with the interpreter whether the two sides really treat a packet differently. The symbolic methods
 * over-approximate, so their packets are only candidates.
 */
public final class WitnessCheck {
    private final Judge judge;
    private final Budget budget;
    private final Pipeline a;
    private final Pipeline b;

    /** What both sides did with one packet in one state. */
    public record Pair(Trace a, Trace b, SwitchState state) {}

    public WitnessCheck(Pipeline a, Pipeline b, Judge judge, Budget budget) {
        this.budget = budget;
        this.judge = judge;
        this.a = a;
        this.b = b;
    }

    public Pair run(Packet packet, SwitchState state) {
        return new Pair(Interpreter.run(a, packet, state), Interpreter.run(b, packet, state), state);
    }

    /** With select groups, one choice of buckets proves nothing: the chances of the outcomes must differ. */
    public boolean confirms(Pair pair) {
        Packet packet = pair.a().packet();
        boolean differ = !unmatched(pair).isEmpty()
                && new OutcomeDistribution(a, packet, pair.state(), budget)
                        .differFrom(new OutcomeDistribution(b, packet, pair.state(), budget), this::countAsSame);
        if (!differ) {
            // A distribution that was cut short refutes nothing.
            budget.checkTime();
        }
        return differ;
    }

    /** Whether the outcomes differ whichever rules win their ties, and whatever the things without a model do. */
    public boolean isCertain(Pair pair) {
        List<List<Trace>> winners = new ArrayList<>();
        Set<List<Effect>> opaque = new HashSet<>();
        for (Pipeline side : List.of(a, b)) {
            Optional<List<Trace>> traces = TieResolutions.all(side, pair.a().packet(), pair.state());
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
    public boolean dependsOnTie(Pair pair) {
        List<Trace> first =
                TieResolutions.all(a, pair.a().packet(), pair.state()).orElse(List.of());
        List<Trace> second =
                TieResolutions.all(b, pair.a().packet(), pair.state()).orElse(List.of());
        return Stream.of(first, second)
                        .anyMatch(own ->
                                own.stream().map(Trace::outcome).distinct().count() > 1)
                && (first.stream().anyMatch(x -> second.stream().noneMatch(y -> countAsSame(x, y)))
                        || second.stream().anyMatch(y -> first.stream().noneMatch(x -> countAsSame(x, y))));
    }

    private boolean countAsSame(Trace first, Trace second) {
        return ConcreteJudgement.countAsSame(judge, first, second);
    }

    private static boolean leavesTheModel(Pipeline pipeline, Trace trace) {
        return !trace.steps(Trace.GaveUp.class).isEmpty()
                || trace.steps(Trace.Met.class).stream()
                        .anyMatch(met -> met.quirk().spoilsEvidence())
                || trace.steps(Trace.Read.class).stream()
                        .anyMatch(read -> read.asked().question().topic() == Question.Topic.OPAQUE)
                || trace.rules().stream().anyMatch(WitnessCheck::actsOnUnmodelled)
                || Stream.concat(
                                trace.rules().stream().map(rule -> rule.flow().table()),
                                trace.steps(Trace.Miss.class).stream().map(Trace.Miss::table))
                        .distinct()
                        .flatMap(table -> pipeline.table(table).allRules().stream())
                        .anyMatch(WitnessCheck::matchesUnmodelled);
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

    /** The effects that the equivalence rules find no counterpart to. */
    public List<Effect> unmatched(Pair pair) {
        return ConcreteJudgement.unmatched(
                judge, pair.a().packet(), pair.a().effects(), pair.b().effects());
    }
}
