package flowproof.engine.reach;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.Judge;
import flowproof.engine.symbolic.Excuses;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * A site's rules on the outputs of one edge. The judge is monotone, so outcomes count as the same if they do edge by edge.
 * A node knows only what the packet has become, so the rules' tests of the arriving packet are made at the start, and kept
 * in history variables.
 */
final class ExcusedOutputs {
    private final Variables variables;
    private final Judge judge;
    private final List<Match> arrivals;

    ExcusedOutputs(Variables variables, Judge judge) {
        this.variables = variables;
        this.judge = judge;
        arrivals = judge.arrivals().stream().limit(Slots.ARRIVED_AS.width()).toList();
    }

    /** The arriving packet with the answers to those tests. */
    Store noteArrival(Store arriving) {
        int[] answers = arrivals.stream()
                .mapToInt(match ->
                        Rewrites.substitute(variables.dd(), variables.space().set(match), arriving::bitOf))
                .toArray();
        return arrivals.isEmpty()
                ? arriving
                : arriving.with(Slots.ARRIVED_AS, new Word(answers).resized(Slots.ARRIVED_AS.width()));
    }

    /** Those of a walk's packets for which its outputs may not count as the same. */
    int failing(Walk walk, int set) {
        if (set == Diagrams.FALSE) {
            return set;
        }
        List<Excuses.Sent> outputs = new ArrayList<>();
        for (Walk.Side side : List.of(walk.first, walk.second)) {
            side.emitted.stream()
                    .filter(sent -> sent.part().destination().kind().isOutput())
                    .forEach(sent -> outputs.add(new Excuses.Sent(side.equals(walk.first), sent.part(), sent.when())));
        }
        Function<Match, OptionalInt> history = match -> arrivals.contains(match)
                ? OptionalInt.of(walk.first.store.get(Slots.ARRIVED_AS).bit(arrivals.indexOf(match)))
                : OptionalInt.empty();
        return new Excuses(variables.space(), judge, history).on(outputs, set).mayFail();
    }
}
