package flowproof.engine.capacity;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.Dataflow;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A program's diagrams, over the numbers of its fields' intervals in one order of the fields. */
public final class ProgramSpace {
    private final Diagrams dd;
    private final Map<String, Atoms> atoms = new LinkedHashMap<>();
    private final Map<String, Integer> firstVariable = new HashMap<>();
    private final Interner<Object> values = new Interner<>();
    private final Map<Vertex, Integer> diagrams = new HashMap<>();
    private int variables;

    /** The fields that are named come first, in that order. */
    ProgramSpace(Map<String, Atoms> all, Collection<String> order, Budget budget) {
        dd = new Diagrams(budget);
        values.id(this);
        Stream.concat(order.stream(), all.keySet().stream()).distinct().forEach(key -> {
            Atoms field = requireNonNull(all.get(key), key);
            atoms.put(key, field);
            firstVariable.put(key, variables);
            variables += field.bits();
        });
    }

    Diagrams dd() {
        return dd;
    }

    public Atoms atoms(String key) {
        return requireNonNull(atoms.get(key), key);
    }

    /** Some fields, in the order of the variables. */
    List<String> inOrder(Collection<String> keys) {
        return atoms.keySet().stream().filter(keys::contains).toList();
    }

    int start(String key) {
        return requireNonNull(firstVariable.get(key), key);
    }

    int end(String key) {
        return start(key) + atoms(key).bits();
    }

    IntPredicate variablesOf(Collection<String> keys) {
        BitSet chosen = new BitSet();
        keys.forEach(key -> chosen.set(start(key), end(key)));
        return chosen::get;
    }

    /** Those of some fields that a diagram tests. */
    Set<String> support(int diagram, Collection<String> keys) {
        BitSet tested = Inspection.support(dd, diagram);
        return keys.stream()
                .filter(key -> !tested.get(start(key), end(key)).isEmpty())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The value of a terminal. None has the number 0. */
    Object value(int id) {
        return values.value(id);
    }

    int terminal(Object value) {
        return dd.terminal(values.id(value));
    }

    /** A function of one field's interval. Numbers beyond the last interval stand for it too. */
    int over(String key, IntUnaryOperator diagramOfAtom) {
        Atoms field = atoms(key);
        int[] level = IntStream.range(0, 1 << field.bits())
                .map(atom -> diagramOfAtom.applyAsInt(Math.min(atom, field.count() - 1)))
                .toArray();
        for (int variable = end(key) - 1, width = level.length / 2; width > 0; variable--, width /= 2) {
            for (int i = 0; i < width; i++) {
                level[i] = dd.node(variable, level[2 * i], level[2 * i + 1]);
            }
        }
        return level[0];
    }

    /** Visits the runs of a field's intervals that a diagram, which tests no earlier field, takes to one node. */
    void forEachRun(int diagram, String key, Runs visitor) {
        runs(diagram, key, start(key), 0, visitor);
    }

    /** Gets the first interval of a run, the one after its last, and the node. */
    interface Runs {
        void accept(int from, int to, int node);
    }

    Object evaluate(int diagram, ToIntFunction<String> atomOf) {
        BitSet point = new BitSet();
        atoms.forEach((key, field) -> {
            int atom = atomOf.applyAsInt(key);
            IntStream.range(0, field.bits()).forEach(bit -> point.set(end(key) - 1 - bit, (atom >> bit & 1) == 1));
        });
        return value(dd.evaluate(diagram, point::get));
    }

    /** The diagram of a result. */
    int of(Vertex result) {
        for (Vertex vertex : Dataflow.behind(result, false)) {
            if (!diagrams.containsKey(vertex)) {
                diagrams.put(
                        vertex,
                        compute(
                                vertex,
                                vertex.inputs().stream().map(diagrams::get).toList()));
            }
        }
        return requireNonNull(diagrams.get(result));
    }

    /** The diagram whose values are the lists of the values of several. */
    int tuple(List<Integer> parts) {
        return combine(parts, list -> list);
    }

    int combine(List<Integer> parts, Function<List<Object>, Object> function) {
        Interner<List<Object>> lists = new Interner<>();
        int joined = dd.terminal(lists.id(List.of()));
        for (int i = 0; i < parts.size(); i++) {
            boolean isLast = i == parts.size() - 1;
            joined = dd.apply(
                    dd.operator((list, next) -> {
                        List<Object> longer = new ArrayList<>(lists.value(list));
                        longer.add(value(next));
                        return isLast ? values.id(function.apply(longer)) : lists.id(longer);
                    }),
                    joined,
                    parts.get(i));
        }
        return parts.isEmpty() ? terminal(function.apply(List.of())) : joined;
    }

    private void runs(int node, String key, int variable, int first, Runs visitor) {
        int count = atoms(key).count();
        if (first < count && dd.variable(node) >= end(key)) {
            visitor.accept(first, Math.min(count, first + (1 << (end(key) - variable))), node);
        } else if (first < count) {
            runs(dd.lowAt(node, variable), key, variable + 1, first, visitor);
            runs(dd.highAt(node, variable), key, variable + 1, first + (1 << (end(key) - variable - 1)), visitor);
        }
    }

    private int compute(Vertex vertex, List<Integer> inputs) {
        if (vertex.definition().content() instanceof MatchField field) {
            return over(
                    field.key(), atom -> terminal(atoms(field.key()).starts().get(atom)));
        }
        if (vertex.is("select")) {
            int test = inputs.get(0);
            int fails = Rewrites.where(dd, test, id -> value(id) instanceof RouteValues.Failure);
            int passes = Rewrites.where(dd, test, id -> RouteValues.isTrue(value(id)));
            return dd.ite(fails, test, dd.ite(passes, inputs.get(1), inputs.get(2)));
        }
        Optional<Lookup> sparse = vertex.map()
                .filter(map -> !map.isDense()
                        && inputs.size() > 2
                        && vertex.inputs().stream().skip(1).allMatch(key -> key.is("field")));
        return sparse.isPresent()
                ? sparse(sparse.get(), inputs.subList(1, inputs.size()))
                : combine(inputs, vertex::compute);
    }

    /** Goes by the entries, since the keys that several wide fields can make are far too many. */
    private int sparse(Lookup map, List<Integer> keys) {
        List<SortedMap<Integer, Integer>> sets =
                keys.stream().map(key -> Partition.of(dd, key)).toList();
        IntList cubes = new IntList();
        map.entries().forEach((key, value) -> {
            int cube = key.size() == keys.size() ? terminal(value) : Diagrams.FALSE;
            for (int i = keys.size() - 1; i >= 0 && cube != Diagrams.FALSE; i--) {
                cube = dd.ite(sets.get(i).getOrDefault(values.id(key.get(i)), Diagrams.FALSE), cube, Diagrams.FALSE);
            }
            cubes.add(cube);
        });
        return dd.orElse(Diagrams.reduce(cubes.toArray(), dd::orElse), terminal(map.fallback()));
    }

    /** For each value of a diagram over some fields, its weight: the product over the fields, summed over its cells. */
    Map<Integer, BigInteger> weigh(int diagram, List<String> keys, Weights weights) {
        Map<Integer, BigInteger> level = Map.of(diagram, BigInteger.ONE);
        for (String key : inOrder(keys)) {
            Map<Integer, BigInteger> next = new HashMap<>();
            spread(level, key, start(key), 0, weights, next);
            level = next;
        }
        Map<Integer, BigInteger> byValue = new TreeMap<>();
        level.forEach((terminal, weight) -> byValue.put(dd.value(terminal), weight));
        return byValue;
    }

    /** Takes all nodes through a field together, so that a part which many of them share is walked once. */
    private void spread(
            Map<Integer, BigInteger> nodes,
            String key,
            int variable,
            int first,
            Weights weights,
            Map<Integer, BigInteger> below) {
        Atoms field = atoms(key);
        if (nodes.isEmpty() || first >= field.count()) {
            return;
        }
        int width = 1 << (end(key) - variable);
        Map<Integer, BigInteger> low = new HashMap<>();
        Map<Integer, BigInteger> high = new HashMap<>();
        nodes.forEach((node, weight) -> {
            if (dd.variable(node) >= end(key)) {
                BigInteger run = weights.of(field, first, Math.min(field.count(), first + width));
                below.merge(node, weight.multiply(run), BigInteger::add);
            } else {
                low.merge(dd.lowAt(node, variable), weight, BigInteger::add);
                high.merge(dd.highAt(node, variable), weight, BigInteger::add);
            }
        });
        spread(low, key, variable + 1, first, weights, below);
        spread(high, key, variable + 1, first + width / 2, weights, below);
    }

    /** The weight of a run of intervals. */
    interface Weights {
        BigInteger of(Atoms field, int from, int to);
    }
}
