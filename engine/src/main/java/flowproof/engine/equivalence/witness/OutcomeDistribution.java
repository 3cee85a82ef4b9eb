package flowproof.engine.equivalence.witness;

import flowproof.engine.diagram.Budget;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Question;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jgrapht.alg.util.UnionFind;

/**
 * The probability of each outcome of one packet, as select groups choose their buckets by weight. It runs the
 * interpreter once for each combination of buckets, up to a limit.
 */
final class OutcomeDistribution {
    private static final int MOST_RUNS = 4096;
    private static final double ROUNDING = 1e-12;

    private final Pipeline pipeline;
    private final Packet packet;
    private final Budget budget;
    private final Map<Trace, Double> chances = new LinkedHashMap<>();
    private final Set<String> methods = new TreeSet<>();
    private boolean complete = true;

    /** Any buckets that the state has chosen are ignored. */
    OutcomeDistribution(Pipeline pipeline, Packet packet, SwitchState state, Budget budget) {
        this.budget = budget;
        this.pipeline = pipeline;
        this.packet = packet;
        Map<SwitchState.Asked, Match> others = new LinkedHashMap<>(state.answers());
        others.keySet().removeIf(asked -> asked.question().topic() == Question.Topic.CHOICE);
        explore(new SwitchState(others), 1);
    }

    Set<Trace> traces() {
        return chances.keySet();
    }

    boolean isComplete() {
        return complete;
    }

    /**
     * Whether some outcome is likelier on one side, or the two spread their packets by different hashes, or hashes of
     * different values.
     */
    boolean differFrom(OutcomeDistribution other, BiPredicate<Trace, Trace> countAsSame) {
        // Outcomes that count as the same, directly or through others, pool their chances.
        Map<Map<Effect, Integer>, Trace> own = byOutcome();
        Map<Map<Effect, Integer>, Trace> theirs = other.byOutcome();
        Set<Map<Effect, Integer>> all = new HashSet<>(own.keySet());
        all.addAll(theirs.keySet());
        UnionFind<Map<Effect, Integer>> pools = new UnionFind<>(all);
        own.forEach((x, first) -> theirs.forEach((y, second) -> {
            if (countAsSame.test(first, second)) {
                pools.union(x, y);
            }
        }));
        Map<Map<Effect, Integer>, Double> surplus = new HashMap<>();
        chances.forEach((trace, chance) -> surplus.merge(pools.find(trace.outcome()), chance, Double::sum));
        other.chances.forEach((trace, chance) -> surplus.merge(pools.find(trace.outcome()), -chance, Double::sum));
        boolean otherHash = surplus.size() > 1 && !methods.equals(other.methods);
        return complete
                && other.complete
                && (otherHash || surplus.values().stream().anyMatch(gap -> Math.abs(gap) > ROUNDING));
    }

    private Map<Map<Effect, Integer>, Trace> byOutcome() {
        return traces().stream().collect(Collectors.toMap(Trace::outcome, trace -> trace, (first, second) -> first));
    }

    private void explore(SwitchState state, double chance) {
        // The first run is always made, so that a packet without choices needs no budget.
        if (chances.size() >= MOST_RUNS || (!chances.isEmpty() && budget.isSpent())) {
            complete = false;
            return;
        }
        Trace trace = Interpreter.run(pipeline, packet, state);
        for (Trace.Read read : trace.steps(Trace.Read.class)) {
            Question question = read.asked().question();
            if (question.topic() == Question.Topic.CHOICE && !state.answers().containsKey(read.asked())) {
                List<BigInteger> key = read.asked().key();
                methods.add(question.name() + key.subList(1, key.size()));
                double total = question.weights().stream()
                        .mapToDouble(weight -> weight)
                        .sum();
                Match.Term index = read.answer().terms().get(0);
                for (int i = 0; i < question.weights().size(); i++) {
                    Match answer = Match.ANY.with(index.slot().bits(), BigInteger.valueOf(i), index.mask());
                    explore(
                            state.with(read.asked(), answer),
                            chance * question.weights().get(i) / total);
                }
                return;
            }
        }
        chances.merge(trace, chance, Double::sum);
    }
}
