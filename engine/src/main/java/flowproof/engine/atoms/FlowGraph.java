package flowproof.engine.atoms;

import static java.util.Objects.requireNonNull;

import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.EdmondsKarpMFImpl;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/**
 * A program's dataflow graph as the capacity theorem sees it: constants left out, each loop one black box, and a sink
 * after the result.
 *
 * <p>τ_G of some fields is the least product of the weights of variables that cut them off from the sink and from all that
 * the other fields feed. Each variable becomes an edge with the logarithm of its weight, for a maximum flow in O(VE²).
 * Rounding could only pick a cut that is not the least; its product is taken exactly, so the bound always holds.
 */
public record FlowGraph(List<Variable> variables) {
    private static final double UNCUTTABLE = 1e6;

    /** A vertex, and the places of those that feed it. A loop and the sink have no weight. */
    public record Variable(
            String name,
            Optional<Place> place,
            Optional<String> field,
            Optional<BigInteger> weight,
            Set<Integer> inputs) {}

    /** The places of the variables that are cut, and the product of their weights. */
    public record Cut(Set<Integer> variables, BigInteger weight) {}

    /** With guards, what is assigned in a branch depends on its test, as in the paper. Without them the bound is tighter. */
    public static FlowGraph of(Vertex result, boolean withGuards) {
        List<Vertex> vertices = DataflowGraph.ancestors(result, withGuards).stream()
                .filter(vertex -> !vertex.is("constant"))
                .toList();
        Function<Vertex, Stream<Vertex>> feeding = vertex -> Stream.concat(
                        vertex.inputs().stream(), withGuards ? vertex.definition().guards().stream() : Stream.empty())
                .filter(input -> !input.is("constant"));
        Set<Vertex> shown = new HashSet<>(Set.of(result));
        vertices.forEach(vertex -> feeding.apply(vertex)
                .filter(input -> input.definition().loop() == 0
                        || input.definition().loop() != vertex.definition().loop())
                .forEach(shown::add));
        List<Variable> variables = new ArrayList<>();
        Map<Object, Integer> places = new HashMap<>();
        for (Vertex vertex : vertices) {
            int loop = vertex.definition().loop();
            Set<Integer> inputs = feeding.apply(vertex)
                    .filter(input -> loop == 0 || input.definition().loop() != loop)
                    .map(places::get)
                    .collect(Collectors.toCollection(TreeSet::new));
            if (loop != 0) {
                int box = places.computeIfAbsent(
                        loop,
                        unused -> add(
                                variables,
                                new Variable(
                                        "the loop at line " + vertex.place().line(),
                                        Optional.empty(),
                                        Optional.empty(),
                                        Optional.empty(),
                                        new TreeSet<>())));
                variables.get(box).inputs().addAll(inputs);
                inputs = Set.of(box);
            }
            if (shown.contains(vertex)) {
                Optional<String> field = vertex.definition().content() instanceof MatchField match
                        ? Optional.of(match.key())
                        : Optional.empty();
                places.put(
                        vertex,
                        add(
                                variables,
                                new Variable(
                                        vertex.name(),
                                        Optional.of(vertex.place()),
                                        field,
                                        Optional.of(vertex.weight()),
                                        inputs)));
            }
        }
        add(
                variables,
                new Variable(
                        "the action",
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        result.is("constant") ? Set.of() : Set.of(requireNonNull(places.get(result)))));
        return new FlowGraph(variables);
    }

    public Cut cut(Set<String> fields) {
        int source = 2 * variables.size();
        int sink = source - 2;
        Set<Integer> fed = new HashSet<>();
        for (int before = -1; fed.size() > before; ) {
            before = fed.size();
            IntStream.range(0, variables.size())
                    .filter(i -> variables
                            .get(i)
                            .field()
                            .map(key -> !fields.contains(key))
                            .orElse(!Collections.disjoint(variables.get(i).inputs(), fed)))
                    .forEach(fed::add);
        }
        Graph<Integer, DefaultWeightedEdge> network = new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
        IntStream.rangeClosed(0, source).forEach(network::addVertex);
        for (int i = 0; i < variables.size(); i++) {
            Variable variable = variables.get(i);
            for (int input : variable.inputs()) {
                network.setEdgeWeight(network.addEdge(2 * input + 1, 2 * i), UNCUTTABLE);
            }
            if (variable.field().filter(fields::contains).isPresent()) {
                network.setEdgeWeight(network.addEdge(source, 2 * i), UNCUTTABLE);
            }
            if (2 * i != sink) {
                network.setEdgeWeight(
                        network.addEdge(2 * i, fed.contains(i) ? sink : 2 * i + 1),
                        fed.contains(i)
                                ? UNCUTTABLE
                                : variable.weight().map(FlowGraph::logarithm).orElse(UNCUTTABLE));
            }
        }
        EdmondsKarpMFImpl<Integer, DefaultWeightedEdge> flow = new EdmondsKarpMFImpl<>(network);
        flow.calculateMinCut(source, sink);
        Set<Integer> near = flow.getSourcePartition();
        Set<Integer> cut = near.stream()
                .filter(node -> node % 2 == 0 && node != source && !near.contains(node + 1))
                .map(node -> node / 2)
                .collect(Collectors.toCollection(TreeSet::new));
        return new Cut(
                cut,
                cut.stream()
                        .map(place -> variables.get(place).weight().orElseThrow())
                        .reduce(BigInteger.ONE, BigInteger::multiply));
    }

    private static double logarithm(BigInteger weight) {
        int excess = Math.max(0, weight.bitLength() - Long.SIZE);
        return excess + Math.log(weight.shiftRight(excess).doubleValue()) / Math.log(2);
    }

    private static int add(List<Variable> variables, Variable variable) {
        variables.add(variable);
        return variables.size() - 1;
    }
}
