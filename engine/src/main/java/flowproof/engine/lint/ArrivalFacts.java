package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The facts about packets that really arrive: which flows they miss, where they loop, and which ties they meet. A loop
 * or a tie counts only once the interpreter has confirmed it. Two threads may add facts at once.
 */
final class ArrivalFacts {
    private final Pipeline pipeline;
    private final List<Map.Entry<String, List<Integer>>> facts = Collections.synchronizedList(new ArrayList<>());
    private final Set<String> leftOut = Collections.synchronizedSet(new TreeSet<>());
    private final Map<List<Integer>, Packet> packets = Collections.synchronizedMap(new HashMap<>());
    private final Map<List<Integer>, Integer> siblings = new HashMap<>();

    ArrivalFacts(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    void state(Database database) {
        facts.forEach(fact -> database.add(fact.getKey(), fact.getValue().toArray()));
    }

    /** The checks that could not be made. */
    Set<String> leftOut() {
        return leftOut;
    }

    void neverHit(Rule rule) {
        facts.add(Map.entry("unhit", List.of(rule.id())));
    }

    void taken(Rule rule, Rule winner) {
        facts.add(Map.entry("taken", List.of(rule.id(), winner.id())));
    }

    /** The example for a loop at one flow, or for a tie of two with the later first. */
    Optional<Packet> packet(List<Integer> flows) {
        return Optional.ofNullable(packets.get(flows));
    }

    /** How many more pairs of flows the example of a tie stands for. */
    int siblings(List<Integer> flows) {
        return siblings.getOrDefault(flows, 0);
    }

    /** Returns whether the packet loops. */
    boolean loop(Packet packet, SwitchState state) {
        Trace trace = Interpreter.run(pipeline, packet, state);
        int loop = Math.max(
                trace.steps().indexOf(new Trace.Loop()),
                trace.steps().indexOf(new Trace.GaveUp(Pipeline.ENDLESS_RECIRCULATION)));
        trace.steps().stream()
                .limit(Math.max(loop, 0))
                .filter(Trace.Hit.class::isInstance)
                .map(step -> ((Trace.Hit) step).rule())
                .reduce((first, second) -> second)
                .ifPresent(rule -> {
                    facts.add(Map.entry("loops", List.of(rule.id())));
                    packets.put(List.of(rule.id()), packet);
                });
        return loop >= 0;
    }

    /** Whether a packet meets a tie of two rules, and whether the frames that leave then depend on the winner. */
    enum Tie {
        NOT_MET,
        MET,
        IN_FRAMES
    }

    /** Other ties on the packet's way may go to the given rules. Nothing is stated. */
    Tie judge(Rule a, Rule b, Packet packet, SwitchState state, Set<Rule> others) {
        List<Map<Effect, Integer>> frames = new ArrayList<>();
        for (Rule winner : List.of(a, b)) {
            Set<Rule> winners = new HashSet<>(others);
            winners.removeAll(List.of(a, b));
            winners.add(winner);
            Trace trace = Interpreter.run(pipeline, packet, state, winners);
            if (trace.steps(Trace.Hit.class).stream()
                    .noneMatch(hit -> hit.rule().equals(winner) && hit.rivals().contains(winner.equals(a) ? b : a))) {
                return Tie.NOT_MET;
            }
            frames.add(trace.outcome());
            frames.get(frames.size() - 1)
                    .keySet()
                    .removeIf(effect -> !effect.destination().kind().isFrame());
        }
        return frames.get(0).equals(frames.get(1)) ? Tie.MET : Tie.IN_FRAMES;
    }

    void tie(Rule a, Rule b, Tie tie, Packet packet, int more) {
        List<Integer> flows = List.of(Math.max(a.id(), b.id()), Math.min(a.id(), b.id()));
        if (tie != Tie.NOT_MET) {
            facts.add(Map.entry("tie", flows));
            packets.putIfAbsent(flows, packet);
            siblings.put(flows, more);
        }
        if (tie == Tie.IN_FRAMES) {
            facts.add(Map.entry("tie_in_frames", flows));
            packets.put(flows, packet);
        }
    }
}
