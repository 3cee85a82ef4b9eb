package flowproof.engine.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is known of the pairs of ports that a policy asks about, for one match. */
final class PairAnswers {
    private final Matrix matrix;
    private final Map<OutsidePort, Set<OutsidePort>> asked;

    /** What is asked maps each sender to its receivers. */
    PairAnswers(Reachability engine, Match traffic, Map<OutsidePort, Set<OutsidePort>> asked) {
        this.asked = asked;
        List<OutsidePort> receivers =
                asked.values().stream().flatMap(Set::stream).distinct().toList();
        matrix = engine.matrix(List.copyOf(asked.keySet()), receivers, traffic, progress -> {});
    }

    /** Adds a fact for each pair that has an answer, and notes what that assumes, or why there is none. */
    void state(Database facts, String traffic, PortPatterns ports, Set<String> assumptions, Set<String> reasons) {
        asked.forEach((from, receivers) -> {
            for (OutsidePort to : receivers) {
                Matrix.Pair pair = new Matrix.Pair(from, to);
                if (matrix.isVouchedFor(pair)) {
                    facts.add("reaches", ports.name(from), ports.name(to), traffic);
                    continue;
                }
                Reach answer = matrix.explain(pair);
                if (answer instanceof Reach.Undecided undecided) {
                    reasons.addAll(undecided.reasons());
                    continue;
                }
                if (answer instanceof Reach.Unreachable proof) {
                    assumptions.addAll(proof.assumptions());
                }
                facts.add(
                        answer instanceof Reach.Reachable ? "reaches" : "blocked",
                        ports.name(from),
                        ports.name(to),
                        traffic);
            }
        });
    }
}
