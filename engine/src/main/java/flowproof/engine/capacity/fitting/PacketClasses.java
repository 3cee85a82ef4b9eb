package flowproof.engine.capacity.fitting;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.Codewords;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The finite model for {@link ExactSearch}: the product of each field's f-equivalence classes. A point is one class for
 * each field, and all its packets get the same action.
 */
record PacketClasses(
        ComputationalLoad load,
        ProgramSpace space,
        Map<String, FieldClasses> fields,
        List<Map<String, Integer>> points,
        List<Object> actions) {
    /** The search states a constraint for each pair of points. */
    static final int MOST_POINTS = 600;

    /**
     * The classes of one field.
     *
     * @param diagram from the field to its class
     * @param sizes how many values each has
     */
    record FieldClasses(int diagram, List<BigInteger> sizes) {}

    /** With {@code byAtom}, each atom is a class of its own. Empty if there would be too many points. */
    static Optional<PacketClasses> of(ComputationalLoad load, Set<String> keys, boolean byAtom) {
        Vertex result = load.program().function();
        ProgramSpace space = load.space(DataflowGraph.fields(result));
        Diagrams dd = space.dd();
        Map<String, FieldClasses> fields = new LinkedHashMap<>();
        List<Map<String, Integer>> points = List.of(Map.of());
        Map<String, Map<Integer, Integer>> representatives = new HashMap<>();
        for (String key : keys) {
            int diagram = byAtom
                    ? space.over(key, dd::terminal)
                    : Codewords.of(space, space.of(result), List.of(key)).diagram();
            Map<Integer, Integer> atomOfClass = new HashMap<>();
            space.forEachRun(diagram, key, (from, to, node) -> atomOfClass.putIfAbsent(dd.value(node), from));
            if ((long) points.size() * atomOfClass.size() > MOST_POINTS) {
                return Optional.empty();
            }
            fields.put(
                    key,
                    new FieldClasses(
                            diagram,
                            List.copyOf(space.weigh(diagram, List.of(key)).values())));
            representatives.put(key, atomOfClass);
            points = points.stream()
                    .flatMap(point -> IntStream.range(0, atomOfClass.size()).mapToObj(value -> {
                        Map<String, Integer> longer = new HashMap<>(point);
                        longer.put(key, value);
                        return longer;
                    }))
                    .toList();
        }
        int program = space.of(result);
        List<Object> actions = points.stream()
                .map(point -> space.evaluate(
                        program,
                        key -> representatives.getOrDefault(key, Map.of()).getOrDefault(point.getOrDefault(key, 0), 0)))
                .toList();
        return Optional.of(new PacketClasses(load, space, fields, points, actions));
    }

    /** How many exact entries the point's classes stand for in a table. */
    BigInteger weight(int point, List<String> keys) {
        return keys.stream()
                .map(key -> requireNonNull(fields.get(key))
                        .sizes()
                        .get(points.get(point).getOrDefault(key, 0)))
                .reduce(BigInteger.ONE, BigInteger::multiply);
    }

    /** The diagram that has, on each point's packets, the given terminal. */
    int diagram(IntUnaryOperator terminalOfPoint) {
        Diagrams dd = space.dd();
        int index = Diagrams.FALSE;
        for (FieldClasses field : fields.values()) {
            index = dd.apply(
                    dd.operator((outer, inner) -> outer * field.sizes().size() + inner), index, field.diagram());
        }
        return Rewrites.bind(dd, index, terminalOfPoint);
    }
}
