package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;
import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.atoms.VariableOrder;
import flowproof.engine.diagram.Interner;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes a program's decision graph. Tests stay in the order in which they were written, so that a list of {@code if}s
 * becomes a list of entries. Only a part whose tests and results share a computation, such as a lookup in one map, is
 * converted from its MTBDD.
 */
public final class Decisions {
    /** With more branches on several fields than this, a part is a list whose diagram may be far larger than it is. */
    private static final int MOST_TABULATED_BRANCHES = 24;

    private final RouteProgram program;
    private final FieldDiagrams diagrams;
    private final boolean tabulates;
    private final Map<Vertex, Decision> done = new HashMap<>();
    private final Map<Vertex, Shape> shapes = new HashMap<>();
    private final Interner<Object> lookups = new Interner<>();
    private boolean hasTabulated;

    /** What a vertex is computed from: fields, lookups by their numbers, and branches on several fields by theirs. */
    private record Shape(Set<String> fields, BitSet lookups, BitSet branches) {
        boolean isList() {
            return branches.cardinality() > MOST_TABULATED_BRANCHES;
        }
    }

    private Decisions(RouteProgram program, FieldDiagrams diagrams, boolean tabulates) {
        this.program = program;
        this.diagrams = diagrams;
        this.tabulates = tabulates;
    }

    /** The likelier to be small first. The second never tabulates a branch, and is made only if it is asked for and differs. */
    public static Iterator<Decision> of(RouteProgram program, FieldDiagrams diagrams) {
        Decisions first = new Decisions(program, diagrams, true);
        return Stream.of(first, new Decisions(program, diagrams, false))
                .filter(way -> way.tabulates || first.hasTabulated)
                // A failure that a packet can reach is reported by the proof.
                .map(way -> way.of(program.function())
                        .then(outcome -> new Decision.Leaf(
                                outcome instanceof RouteValues.Failure ? RouteValues.Special.DROP : outcome)))
                .iterator();
    }

    private Decision of(Vertex vertex) {
        Decision known = done.get(vertex);
        if (known == null) {
            known = make(vertex);
            done.put(vertex, known);
        }
        return known;
    }

    private Decision make(Vertex vertex) {
        if (vertex.is("constant")) {
            return new Decision.Leaf(vertex.definition().content());
        } else if (shape(vertex).fields().size() <= 1) {
            return tabulated(vertex);
        }
        Optional<Vertex> list = sharedList(vertex);
        if (list.isPresent()) {
            return after(list.get(), value -> of(program.graph().given(vertex, Map.of(list.get(), value))));
        }
        if (vertex.is("select")) {
            boolean isTangled = vertex.inputs().stream().skip(1).anyMatch(side -> shape(side)
                    .lookups()
                    .intersects(shape(vertex.inputs().get(0)).lookups()));
            if (!tabulates || !isTangled || shape(vertex).isList()) {
                return after(vertex.inputs().get(0), test -> of(vertex.inputs().get(RouteValues.isTrue(test) ? 1 : 2)));
            }
            hasTabulated = true;
        }
        return tabulated(vertex);
    }

    private Decision after(Vertex first, Function<Object, Decision> next) {
        return of(first)
                .then(value -> value instanceof RouteValues.Failure ? new Decision.Leaf(value) : next.apply(value));
    }

    /**
     * A list of branches that is best decided first: any whose result is computed with, as in {@code Forward(classify(...))},
     * or a long one that both a test and what follows it use.
     */
    private Optional<Vertex> sharedList(Vertex vertex) {
        BitSet shared = (BitSet) shape(vertex).branches().clone();
        if (vertex.is("select")) {
            shared.clear();
            vertex.inputs().stream()
                    .skip(1)
                    .forEach(side -> shared.or(shape(side).branches()));
            shared.and(shape(vertex.inputs().get(0)).branches());
        }
        boolean isLong = shared.cardinality() > MOST_TABULATED_BRANCHES;
        boolean isOnlyInput = !vertex.is("select")
                && vertex.inputs().stream()
                                .filter(input -> !input.is("constant"))
                                .count()
                        == 1;
        if (shared.isEmpty() || !(isLong || isOnlyInput || (!tabulates && !vertex.is("select")))) {
            hasTabulated |= !shared.isEmpty() && !vertex.is("select");
            return Optional.empty();
        }
        return DataflowGraph.ancestors(vertex, false).stream()
                .filter(input -> shared.get(input.id()) && input.values().isPresent())
                .max(Comparator.comparingInt(input -> shape(input).branches().cardinality()));
    }

    private Decision tabulated(Vertex vertex) {
        Map<String, Atoms> atoms = new LinkedHashMap<>();
        program.fields().stream()
                .filter(field -> shape(vertex).fields().contains(field.key()))
                .forEach(field -> atoms.put(field.key(), Atoms.of(diagrams, field, vertex)));
        if (atoms.size() == 1) {
            return byFirstValues(vertex, atoms.values().iterator().next());
        }
        // Few atoms first, so that a field with many entries is listed once for each case of the others, or better.
        List<String> order =
                VariableOrder.of(vertex, key -> requireNonNull(atoms.get(key)).count(), List.of());
        ProgramSpace space = new ProgramSpace(atoms, order, diagrams.dd().budget());
        return new Tabulation(space).decision(space.of(vertex));
    }

    /** One field needs no diagram. */
    private static Decision byFirstValues(Vertex result, Atoms atoms) {
        List<Vertex> vertices = DataflowGraph.ancestors(result, false);
        Map<Vertex, Object> values = new HashMap<>();
        Map<Integer, Decision> edges = new HashMap<>();
        for (BigInteger first : atoms.firsts()) {
            vertices.forEach(vertex -> values.put(
                    vertex,
                    vertex.is("field")
                            ? first
                            : vertex.compute(
                                    vertex.inputs().stream().map(values::get).toList())));
            edges.put(edges.size(), new Decision.Leaf(requireNonNull(values.get(result))));
        }
        return Decision.read(atoms, edges, ANYTHING);
    }

    private Shape shape(Vertex vertex) {
        Shape known = shapes.get(vertex);
        if (known != null) {
            return known;
        }
        Shape shape = new Shape(new HashSet<>(), new BitSet(), new BitSet());
        if (vertex.definition().content() instanceof MatchField field) {
            shape.fields().add(field.key());
        }
        for (Vertex input : vertex.inputs()) {
            shape.fields().addAll(shape(input).fields());
            shape.lookups().or(shape(input).lookups());
            shape.branches().or(shape(input).branches());
        }
        // The same lookup in two branches is two vertices, so it goes by its map and its fields.
        vertex.map().ifPresent(map -> shape.lookups().set(lookups.id(List.of(map.origin(), shape.fields()))));
        shape.branches().set(vertex.id(), vertex.is("select") && shape.fields().size() > 1);
        shapes.put(vertex, shape);
        return shape;
    }
}
