package flowproof.engine.atoms;

import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Chooses the variable order of a program's diagram, field by field. A field has a node for each cofactor of the fields
 * before it. τ_G estimates their number, and a beam search keeps the sum low.
 */
public final class VariableOrder {
    private static final int BEAM = 8;

    /** With no more combinations of atoms than this, every order is cheap. */
    private static final BigInteger FEW_POINTS = BigInteger.valueOf(4096);

    /** A larger graph is a long list of tests, which has no small cuts. Fields with few atoms then come first. */
    private static final int MOST_VARIABLES = 300;

    private final Map<String, Integer> atoms;
    private final Collection<? extends Collection<String>> runs;
    private final Function<Set<String>, BigInteger> classes;

    /** The first fields of an order, the nodes that they need, and how many of those lead on. */
    private record Start(List<String> fields, BigInteger nodes, BigInteger width) {}

    private VariableOrder(
            Map<String, Integer> atoms,
            Collection<? extends Collection<String>> runs,
            Function<Set<String>, BigInteger> classes) {
        this.atoms = atoms;
        this.runs = runs;
        this.classes = classes;
    }

    /** Each of the runs, which are nested or disjoint, ends up as neighbours. */
    public static List<String> of(
            Vertex result, ToIntFunction<String> atomsOf, Collection<? extends Collection<String>> runs) {
        Map<String, Integer> atoms = new LinkedHashMap<>();
        DataflowGraph.fields(result).forEach(key -> atoms.put(key, atomsOf.applyAsInt(key)));
        BigInteger points =
                atoms.values().stream().map(BigInteger::valueOf).reduce(BigInteger.ONE, BigInteger::multiply);
        FlowGraph graph = FlowGraph.of(result, false);
        boolean cutsHelp = points.compareTo(FEW_POINTS) > 0 && graph.variables().size() <= MOST_VARIABLES;
        Map<Set<String>, BigInteger> cuts = new HashMap<>();
        return new VariableOrder(
                        atoms,
                        runs,
                        set -> !cutsHelp
                                ? points
                                : cuts.computeIfAbsent(
                                        set, unused -> graph.cut(set).weight()))
                .search();
    }

    private List<String> search() {
        List<Start> beam = List.of(new Start(List.of(), BigInteger.ZERO, BigInteger.ONE));
        for (int length = 0; length < atoms.size(); length++) {
            Set<Set<String>> seen = new HashSet<>();
            beam = beam.stream()
                    .flatMap(start -> atoms.keySet().stream()
                            .filter(key -> mayFollow(start, key))
                            .map(key -> longer(start, key)))
                    .sorted(Comparator.comparing(start -> start.nodes().add(start.width())))
                    .filter(start -> seen.add(Set.copyOf(start.fields())))
                    .limit(BEAM)
                    .toList();
        }
        return beam.get(0).fields();
    }

    private boolean mayFollow(Start start, String key) {
        Predicate<Collection<String>> isUnfinished = run -> !Collections.disjoint(run, start.fields())
                && run.stream()
                        .anyMatch(member ->
                                atoms.containsKey(member) && !start.fields().contains(member));
        return !start.fields().contains(key)
                && runs.stream().allMatch(run -> run.contains(key) || !isUnfinished.test(run));
    }

    private Start longer(Start start, String key) {
        List<String> fields =
                Stream.concat(start.fields().stream(), Stream.of(key)).toList();
        BigInteger values = BigInteger.valueOf(atoms.getOrDefault(key, 1));
        BigInteger tests = start.width().multiply(values);
        // A run has a diagram of its own, for its codewords, and there no other field has merged any classes.
        BigInteger codewords = runs.stream()
                .filter(run -> run.contains(key))
                .map(run -> classes.apply(
                                start.fields().stream().filter(run::contains).collect(Collectors.toSet()))
                        .multiply(values))
                .reduce(BigInteger.ZERO, BigInteger::add);
        return new Start(fields, start.nodes().add(tests).add(codewords), tests.min(classes.apply(Set.copyOf(fields))));
    }
}
