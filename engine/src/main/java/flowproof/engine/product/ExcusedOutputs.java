package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.execution.SymbolicJudgement;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * Applies a site's rules to the outputs of one edge. The judge is monotone, so outcomes count as the same if they do
 * edge by edge. A node knows only the current packet, so the rules' tests of the arriving one are made at the start and
 * kept in history variables.
 */
final class ExcusedOutputs {
    private final StateVariables variables;
    private final Judge judge;
    private final List<Match> arrivals;

    ExcusedOutputs(StateVariables variables, Judge judge) {
        this.variables = variables;
        this.judge = judge;
        arrivals = judge.arrivals().stream().limit(Slots.ARRIVED_AS.width()).toList();
    }

    /** The arriving packet with the answers to those tests. */
    SymbolicPacket noteArrival(SymbolicPacket arriving) {
        int[] answers = arrivals.stream()
                .mapToInt(match ->
                        Rewrites.substitute(variables.dd(), variables.space().set(match), arriving::bitOf))
                .toArray();
        return arrivals.isEmpty()
                ? arriving
                : arriving.with(Slots.ARRIVED_AS, new Word(answers).resized(Slots.ARRIVED_AS.width()));
    }

    /** Those of a partial edge's packets for which its outputs may not count as the same. */
    int failing(PartialEdge partial, int set) {
        if (set == Diagrams.FALSE) {
            return set;
        }
        List<SymbolicJudgement.Sent> outputs = new ArrayList<>();
        for (PartialEdge.Side side : List.of(partial.first, partial.second)) {
            side.emitted.stream()
                    .filter(sent -> sent.part().destination().kind().isOutput())
                    .forEach(sent -> outputs.add(
                            new SymbolicJudgement.Sent(side.equals(partial.first), sent.part(), sent.when())));
        }
        Function<Match, OptionalInt> history = match -> arrivals.contains(match)
                ? OptionalInt.of(partial.first.store.get(Slots.ARRIVED_AS).bit(arrivals.indexOf(match)))
                : OptionalInt.empty();
        return new SymbolicJudgement(variables.space(), judge, history)
                .on(outputs, set)
                .mayFail();
    }
}
