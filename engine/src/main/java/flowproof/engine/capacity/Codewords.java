package flowproof.engine.capacity;

import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Numbers the f-equivalence classes of some fields' values. A class's number is its codeword: all that a table must
 * pass on about those fields. Their count is the exact τ.
 *
 * <p>The fields must be adjacent in the diagram's variable order. Each node at which a path enters them maps a value to
 * a cofactor below them. Two values are f-equivalent exactly if every such node maps them to the same one, so the
 * classes are the product of those partitions.
 *
 * @param diagram from the fields to their codeword, counted from 0
 * @param cofactors the program's cofactor for each class, if the fields come first in the order
 */
public record Codewords(int diagram, int count, List<Integer> cofactors) {
    public static Codewords of(ProgramSpace space, int program, Collection<String> fields) {
        Diagrams dd = space.dd();
        int start = fields.stream().mapToInt(space::start).min().orElse(0);
        int end = fields.stream().mapToInt(space::end).max().orElse(0);
        Set<Integer> entries = new TreeSet<>(dd.variable(program) >= start ? Set.of(program) : Set.of());
        for (int node : Inspection.nodes(dd, program)) {
            if (dd.variable(node) < start) {
                IntStream.of(dd.low(node), dd.high(node))
                        .filter(child -> dd.variable(child) >= start)
                        .forEach(entries::add);
            }
        }
        IntMap done = new IntMap();
        int[] exits =
                entries.stream().mapToInt(entry -> exits(dd, entry, end, done)).toArray();
        List<Integer> cofactors = exits.length == 1
                ? Arrays.stream(Inspection.values(dd, exits[0])).boxed().toList()
                : List.of();
        // Only where two diagrams differ does a pair get a number, and one that is no node and no earlier pair.
        AtomicInteger unused = new AtomicInteger(dd.nodeCount());
        int classes = Diagrams.reduce(exits, (a, b) -> {
            Map<List<Integer>, Integer> pairs = new HashMap<>();
            return dd.apply(
                    dd.idempotent((x, y) -> pairs.computeIfAbsent(List.of(x, y), pair -> unused.getAndIncrement())),
                    a,
                    b);
        });
        Interner<Integer> numbers = new Interner<>();
        return new Codewords(Rewrites.mapValues(dd, classes, numbers::id), numbers.size(), cofactors);
    }

    /** The diagram cut off at a variable, with each node below the cut as a terminal. */
    private static int exits(Diagrams dd, int node, int end, IntMap done) {
        int known = done.get(node);
        if (known != IntMap.ABSENT) {
            return known;
        }
        return done.put(
                node,
                dd.variable(node) >= end
                        ? dd.terminal(node)
                        : dd.node(
                                dd.variable(node),
                                exits(dd, dd.low(node), end, done),
                                exits(dd, dd.high(node), end, done)));
    }
}
