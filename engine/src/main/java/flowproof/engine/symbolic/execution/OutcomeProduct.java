package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Multiplies guarded effects out into whole outcomes, of which there can be exponentially many. */
final class OutcomeProduct {
    private OutcomeProduct() {}

    /**
     * Each multiset of parts that some packets have, as a sorted list, with those packets.
     *
     * @param sets for each part, the packets that have it
     * @param all the packets among which those without any part are sought
     */
    static Map<List<Integer>, Integer> of(Diagrams dd, int[] parts, int[] sets, int all) {
        Interner<List<Integer>> outcomes = new Interner<>();
        outcomes.id(List.of());
        Diagrams.Operator both = dd.neutralOnZero(
                (a, b) -> outcomes.id(Stream.concat(outcomes.value(a).stream(), outcomes.value(b).stream())
                        .sorted()
                        .toList()));
        int[] each = IntStream.range(0, parts.length)
                .map(i -> dd.ite(sets[i], dd.terminal(outcomes.id(List.of(parts[i]))), Diagrams.FALSE))
                .toArray();
        int whole = Diagrams.reduce(each, (a, b) -> dd.apply(both, a, b));
        Map<List<Integer>, Integer> found = new LinkedHashMap<>();
        found.put(List.of(), dd.and(all, Rewrites.where(dd, whole, outcome -> outcome == 0)));
        Partition.of(dd, whole).forEach((outcome, set) -> found.put(outcomes.value(outcome), set));
        return found;
    }
}
