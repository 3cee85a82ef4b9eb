package flowproof.engine.program;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A program's dataflow graph, in single assignment form. Vertices are hash-consed, and constants are folded as they are
 * made.
 *
 * <p>A cofactor of the program adds vertices, but changes none. So threads may share a graph.
 */
public final class DataflowGraph {
    private static final int MOST_VERTICES = 200_000;

    private final Map<Vertex.Definition, Vertex> vertices = new HashMap<>();

    /** Whether an open map gives what its sample holds, as it must for one packet, or stays unknown. */
    private final boolean readsSamples;

    /** A path condition, as the tests that pass or fail, and the cofactor of the program under it. */
    public record Branch(Map<Vertex, Boolean> tests, Vertex result) {
        public String condition() {
            return tests.entrySet().stream()
                    .map(test -> (test.getValue() ? "" : "not ") + test.getKey().name())
                    .collect(Collectors.joining(" and "));
        }
    }

    public DataflowGraph(boolean readsSamples) {
        this.readsSamples = readsSamples;
    }

    public boolean runsOnePacket() {
        return readsSamples;
    }

    public Vertex constant(Object value, Place place) {
        return make(new Vertex.Definition("constant", value, List.of(), List.of(), 0), place);
    }

    public synchronized Vertex make(Vertex.Definition definition, Place place) {
        List<Vertex> inputs = definition.inputs();
        if (definition.operator().equals("select")
                && (inputs.get(0).is("constant") || inputs.get(1).equals(inputs.get(2)))) {
            Object test = inputs.get(0).definition().content();
            return test instanceof RouteValues.Failure ? inputs.get(0) : inputs.get(RouteValues.isTrue(test) ? 1 : 2);
        }
        boolean isOpen = !readsSamples
                && !inputs.isEmpty()
                && inputs.get(0).definition().content() instanceof Lookup map
                && map.isOpen();
        if (!inputs.isEmpty() && !isOpen && inputs.stream().allMatch(input -> input.is("constant"))) {
            return constant(
                    RouteValues.apply(
                            definition.operator(),
                            inputs.stream()
                                    .map(input -> input.definition().content())
                                    .toList(),
                            place),
                    place);
        }
        if (vertices.size() > MOST_VERTICES) {
            throw place.fault(
                    "the program has more than " + MOST_VERTICES + " steps once its loops and calls are spread out");
        }
        return vertices.computeIfAbsent(definition, unused -> new Vertex(vertices.size(), definition, place));
    }

    /** The vertices that a result is computed from, each after its inputs. */
    public static List<Vertex> ancestors(Vertex result, boolean withGuards) {
        Set<Vertex> found = new LinkedHashSet<>();
        visit(result, withGuards, found);
        return List.copyOf(found);
    }

    /** The keys of the fields that a vertex is computed from, in the order in which it comes to them. */
    public static Set<String> fields(Vertex result) {
        return ancestors(result, false).stream()
                .filter(vertex -> vertex.is("field"))
                .map(vertex -> ((MatchField) vertex.definition().content()).key())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The ways through a program, as far as the tests that pass a filter tell them apart; at most so many. */
    public List<Branch> branches(Vertex result, Predicate<Vertex> isKnown, int most) {
        List<Branch> done = new ArrayList<>();
        Deque<Branch> open = new ArrayDeque<>(List.of(new Branch(Map.of(), result)));
        while (!open.isEmpty()) {
            Branch branch = open.pop();
            Optional<Vertex> test = ancestors(branch.result(), false).stream()
                    .filter(vertex -> vertex.is("select"))
                    .flatMap(vertex -> simpleTests(vertex.inputs().get(0)))
                    .filter(isKnown)
                    .min(Comparator.comparingInt(Vertex::id));
            if (test.isEmpty() || done.size() + open.size() + 2 > most) {
                done.add(branch);
                continue;
            }
            for (boolean passes : List.of(false, true)) {
                Map<Vertex, Boolean> tests = new LinkedHashMap<>(branch.tests());
                tests.put(test.get(), passes);
                open.push(new Branch(tests, given(branch.result(), test.get(), passes)));
            }
        }
        return done;
    }

    /** The tests that {@code and}, {@code or} and {@code not} have joined into one. */
    private static Stream<Vertex> simpleTests(Vertex test) {
        Set<Vertex> found = new LinkedHashSet<>();
        for (Deque<Vertex> open = new ArrayDeque<>(List.of(test)); !open.isEmpty(); ) {
            Vertex part = open.pop();
            if (found.add(part) && part.is("select")) {
                open.addAll(part.inputs());
            }
        }
        return found.stream().filter(part -> !part.is("select") && !part.is("constant"));
    }

    /** The cofactor of a program by the result of one test. */
    private Vertex given(Vertex result, Vertex test, boolean passes) {
        return given(result, Map.of(test, RouteValues.of(passes)));
    }

    /** The cofactor of a program in which some vertices have these values. */
    public Vertex given(Vertex result, Map<Vertex, ?> values) {
        return copy(result, values, true);
    }

    /** The same function, in which a computation is one vertex whichever branches and loops it stands in. */
    public Vertex unguarded(Vertex result) {
        return copy(result, Map.of(), false);
    }

    private Vertex copy(Vertex result, Map<Vertex, ?> values, boolean withGuards) {
        Map<Vertex, Vertex> copies = new HashMap<>();
        values.forEach((vertex, value) -> copies.put(vertex, constant(value, vertex.place())));
        UnaryOperator<List<Vertex>> copied = list ->
                list.stream().map(vertex -> requireNonNull(copies.get(vertex))).toList();
        for (Vertex vertex : ancestors(result, withGuards)) {
            Vertex.Definition old = vertex.definition();
            if (!values.containsKey(vertex)) {
                List<Vertex> guards = copied.apply(withGuards ? old.guards() : List.of()).stream()
                        .filter(guard -> !guard.is("constant"))
                        .toList();
                Vertex copy = make(
                        new Vertex.Definition(
                                old.operator(),
                                old.content(),
                                copied.apply(old.inputs()),
                                guards,
                                withGuards ? old.loop() : 0),
                        vertex.place());
                copy.suggestName(vertex.name());
                copies.put(vertex, copy);
            }
        }
        return requireNonNull(copies.get(result));
    }

    private static void visit(Vertex vertex, boolean withGuards, Set<Vertex> found) {
        if (!found.contains(vertex)) {
            (withGuards ? vertex.definition().guards() : List.<Vertex>of()).forEach(guard -> visit(guard, true, found));
            vertex.inputs().forEach(input -> visit(input, withGuards, found));
            found.add(vertex);
        }
    }
}
