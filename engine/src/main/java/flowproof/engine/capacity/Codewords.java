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
 * The classes of the values of some fields under a program: two are in one class if, whatever the other fields hold,
 * the program does the same for both. Their number is the exact τ of Leet, Wang, Yang and Aspnes, "Toward the First SDN
 * Programming Capacity Theorem".
 *
 * <p>The fields must be neighbours in the diagram's order. Each node at which the diagram enters them sends a value to a
 * node below them, and a class is the list of those nodes.
 *
 * @param diagram from the fields to the number of their class, counted from 0
 * @param cofactors what is left of the program for each class, if the fields come first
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

    /** The diagram down to a variable, with each node below it as a value. */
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
