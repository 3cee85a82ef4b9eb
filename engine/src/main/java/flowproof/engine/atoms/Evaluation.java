package flowproof.engine.atoms;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Computes the diagrams of a program's vertices, on the first value of each atom. */
final class Evaluation {
    private final ProgramSpace space;
    private final Map<Vertex, Integer> diagrams = new HashMap<>();
    private final Map<String, Integer> present = new HashMap<>();

    Evaluation(ProgramSpace space) {
        this.space = space;
    }

    void confine(String key, int set) {
        present.put(key, set);
    }

    int of(Vertex vertex) {
        Integer known = diagrams.get(vertex);
        if (known == null) {
            known = vertex.is("select") ? branches(vertex) : compute(vertex);
            diagrams.put(vertex, known);
        }
        return known;
    }

    /** A list of {@code if}s is put together in pairs, so that no diagram of most of it is gone through for each line. */
    private int branches(Vertex first) {
        Diagrams dd = space.dd();
        IntList lines = new IntList();
        Vertex rest = first;
        for (;
                rest.is("select") && !diagrams.containsKey(rest);
                rest = rest.inputs().get(2)) {
            int test = of(rest.inputs().get(0));
            int taken = dd.ite(
                    space.where(test, RouteValues::isTrue), of(rest.inputs().get(1)), Diagrams.FALSE);
            lines.add(unlessFailed(test, taken));
        }
        lines.add(of(rest));
        return Diagrams.reduce(lines.toArray(), dd::orElse);
    }

    private int unlessFailed(int input, int result) {
        return space.dd().ite(space.where(input, RouteValues.Failure.class::isInstance), input, result);
    }

    private int compute(Vertex vertex) {
        if (vertex.definition().content() instanceof MatchField field) {
            return space.dd()
                    .ite(
                            present.getOrDefault(field.key(), Diagrams.TRUE),
                            space.field(field.key()),
                            space.terminal(BigInteger.ZERO));
        }
        List<Integer> inputs = vertex.inputs().stream().map(this::of).toList();
        Optional<Lookup> sparse = vertex.map().filter(map -> !map.isDense() && inputs.size() > 2);
        return sparse.isPresent()
                ? byEntries(sparse.get(), inputs.subList(1, inputs.size()))
                : space.combine(inputs, vertex::compute);
    }

    /** Goes by the entries, since the keys that several wide fields can make are far too many. */
    private int byEntries(Lookup map, List<Integer> parts) {
        Diagrams dd = space.dd();
        SortedMap<int[], IntList> longestFirst = new TreeMap<>(Arrays::compare);
        map.entries().forEach((key, value) -> {
            int cube = key.size() == parts.size() ? space.terminal(value) : Diagrams.FALSE;
            for (int i = parts.size() - 1; i >= 0 && cube != Diagrams.FALSE; i--) {
                Object part = key.get(i) instanceof RouteValues.Span prefix ? prefix.first() : key.get(i);
                BigInteger mask = DemandedBits.ALL.shiftLeft(RouteValues.freeBits(key.get(i)));
                cube = dd.ite(space.sets(parts.get(i), mask).getOrDefault(part, Diagrams.FALSE), cube, Diagrams.FALSE);
            }
            longestFirst
                    .computeIfAbsent(
                            key.stream().mapToInt(RouteValues::freeBits).toArray(), unused -> new IntList())
                    .add(cube);
        });
        int[] cubes = longestFirst.values().stream()
                .flatMapToInt(each -> Arrays.stream(each.toArray()))
                .toArray();
        int result = dd.orElse(Diagrams.reduce(cubes, dd::orElse), space.terminal(map.fallback()));
        for (int i = parts.size() - 1; i >= 0; i--) {
            result = unlessFailed(parts.get(i), result);
        }
        return result;
    }
}
