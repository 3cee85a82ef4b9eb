package flowproof.engine.atoms;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Diagrams over the numbers of some fields' atoms, in one order of the fields. Their terminals stand for any objects. */
public final class ProgramSpace {
    private final Diagrams dd;
    private final Map<String, Atoms> atoms = new LinkedHashMap<>();
    private final Map<String, Integer> firstVariable = new HashMap<>();
    private final Interner<Object> values = new Interner<>();
    private final Map<String, Integer> fields = new HashMap<>();
    private final Map<List<Object>, Map<Object, Integer>> byMask = new HashMap<>();
    private final Evaluation evaluation = new Evaluation(this);
    private int variables;

    /** The fields that are named come first, in that order. */
    public ProgramSpace(Map<String, Atoms> all, Collection<String> order, Budget budget) {
        dd = new Diagrams(budget);
        values.id(this);
        Stream.concat(order.stream(), all.keySet().stream()).distinct().forEach(key -> {
            Atoms field = requireNonNull(all.get(key), key);
            atoms.put(key, field);
            firstVariable.put(key, variables);
            variables += field.bits();
        });
    }

    public Diagrams dd() {
        return dd;
    }

    public Atoms atoms(String key) {
        return requireNonNull(atoms.get(key), key);
    }

    /** All fields, in the order of the variables. */
    public List<String> keys() {
        return List.copyOf(atoms.keySet());
    }

    public int start(String key) {
        return requireNonNull(firstVariable.get(key), key);
    }

    public int end(String key) {
        return start(key) + atoms(key).bits();
    }

    /** The field that a variable belongs to. */
    public String keyAt(int variable) {
        return atoms.keySet().stream()
                .filter(key -> end(key) > variable)
                .findFirst()
                .orElseThrow();
    }

    public IntPredicate variablesOf(Collection<String> keys) {
        BitSet chosen = new BitSet();
        keys.forEach(key -> chosen.set(start(key), end(key)));
        return chosen::get;
    }

    /** Those of some fields that a diagram tests. */
    public Set<String> support(int diagram, Collection<String> keys) {
        BitSet tested = Inspection.support(dd, diagram);
        return keys.stream()
                .filter(key -> !tested.get(start(key), end(key)).isEmpty())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The object of a terminal's value. None has the value 0. */
    public Object value(int id) {
        return values.value(id);
    }

    public int terminal(Object value) {
        return dd.terminal(values.id(value));
    }

    /** The objects that a diagram gives. */
    public List<Object> values(int diagram) {
        return Arrays.stream(Inspection.values(dd, diagram))
                .filter(id -> id != 0)
                .mapToObj(this::value)
                .toList();
    }

    /** Puts other objects in the place of a diagram's. Where it is 0 it stays so. */
    public int map(int diagram, UnaryOperator<Object> function) {
        return Rewrites.mapValues(dd, diagram, id -> id == 0 ? 0 : values.id(function.apply(value(id))));
    }

    public int where(int diagram, Predicate<Object> test) {
        return Rewrites.where(dd, diagram, id -> id != 0 && test.test(value(id)));
    }

    /** Puts a diagram in the place of each object. It may test any fields. */
    public int bind(int diagram, ToIntFunction<Object> next) {
        int[] parts = Partition.of(dd, diagram).entrySet().stream()
                .mapToInt(part -> dd.ite(part.getValue(), next.applyAsInt(value(part.getKey())), Diagrams.FALSE))
                .toArray();
        return Diagrams.reduce(parts, dd::orElse);
    }

    /** The function of several diagrams' objects. */
    public int combine(List<Integer> parts, Function<List<Object>, Object> function) {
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

    /** A function of one field's atom. Numbers beyond the last atom stand for it too. */
    public int over(String key, IntUnaryOperator diagramOfAtom) {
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

    /** The diagram that gives the first value of a field's atom. */
    public int field(String key) {
        return fields.computeIfAbsent(
                key, unused -> over(key, atom -> terminal(atoms(key).firsts().get(atom))));
    }

    /** The set on which a diagram gives a number that passes a test. */
    public int matching(int numbers, Ternary test) {
        return sets(numbers, test.mask()).getOrDefault(test.value(), Diagrams.FALSE);
    }

    /** For each object of a diagram, the set on which it is given. Numbers count only under a mask. */
    Map<Object, Integer> sets(int diagram, BigInteger mask) {
        return byMask.computeIfAbsent(List.of(diagram, mask), unused -> {
            Map<Object, Integer> sets = new HashMap<>();
            Partition.of(dd, map(diagram, value -> value instanceof BigInteger number ? number.and(mask) : value))
                    .forEach((id, set) -> sets.put(value(id), set));
            return sets;
        });
    }

    /** The diagram of a program's result, or of any of its vertices. */
    public int of(Vertex result) {
        return evaluation.of(result);
    }

    /** Lets programs read a field as 0 outside a set. It must come before any is evaluated. */
    public void confine(String key, int present) {
        evaluation.confine(key, present);
    }

    /** Visits the runs of a field's atoms that a diagram, which tests no earlier field, takes to one node. */
    public void forEachRun(int diagram, String key, Runs visitor) {
        runs(diagram, atoms(key).count(), start(key), end(key), 0, visitor);
    }

    /** Gets the first atom of a run, the one after its last, and the node. */
    public interface Runs {
        void accept(int from, int to, int node);
    }

    private void runs(int node, int count, int variable, int end, int first, Runs visitor) {
        if (first < count && dd.variable(node) >= end) {
            visitor.accept(first, Math.min(count, first + (1 << (end - variable))), node);
        } else if (first < count) {
            runs(dd.lowAt(node, variable), count, variable + 1, end, first, visitor);
            runs(dd.highAt(node, variable), count, variable + 1, end, first + (1 << (end - variable - 1)), visitor);
        }
    }

    public Object evaluate(int diagram, ToIntFunction<String> atomOf) {
        BitSet point = new BitSet();
        atoms.forEach((key, field) -> {
            int atom = atomOf.applyAsInt(key);
            IntStream.range(0, field.bits()).forEach(bit -> point.set(end(key) - 1 - bit, (atom >> bit & 1) == 1));
        });
        return value(dd.evaluate(diagram, point::get));
    }

    /** A value for each field, where a diagram is not 0. Each way on from a field is as likely, however few values take it. */
    public Map<String, BigInteger> draw(int diagram, Random random) {
        Map<String, BigInteger> packet = new LinkedHashMap<>();
        int node = diagram;
        for (String key : atoms.keySet()) {
            Map<Integer, List<int[]>> ways = new LinkedHashMap<>();
            forEachRun(node, key, (from, to, below) -> ways.computeIfAbsent(below, unused -> new ArrayList<>())
                    .add(new int[] {from, to}));
            ways.remove(Diagrams.FALSE);
            node = List.copyOf(ways.keySet()).get(random.nextInt(ways.size()));
            List<int[]> runs = requireNonNull(ways.get(node));
            int[] run = runs.get(random.nextInt(runs.size()));
            packet.put(key, atoms(key).draw(random.nextInt(run[0], run[1]), random));
        }
        return packet;
    }

    /** For each value of a diagram over some fields, how many of their values have it. */
    public Map<Integer, BigInteger> weigh(int diagram, Collection<String> keys) {
        Map<Integer, BigInteger> level = Map.of(diagram, BigInteger.ONE);
        for (String key : atoms.keySet().stream().filter(keys::contains).toList()) {
            Map<Integer, BigInteger> next = new HashMap<>();
            spread(level, key, start(key), 0, next);
            level = next;
        }
        Map<Integer, BigInteger> byValue = new TreeMap<>();
        level.forEach((terminal, weight) -> byValue.put(dd.value(terminal), weight));
        return byValue;
    }

    /** Takes all nodes through a field together, so that a part which many of them share is walked once. */
    private void spread(
            Map<Integer, BigInteger> nodes, String key, int variable, int first, Map<Integer, BigInteger> below) {
        Atoms field = atoms(key);
        if (nodes.isEmpty() || first >= field.count()) {
            return;
        }
        int width = 1 << (end(key) - variable);
        Map<Integer, BigInteger> low = new HashMap<>();
        Map<Integer, BigInteger> high = new HashMap<>();
        nodes.forEach((node, weight) -> {
            if (dd.variable(node) >= end(key)) {
                BigInteger run = field.size(first, Math.min(field.count(), first + width));
                below.merge(node, weight.multiply(run), BigInteger::add);
            } else {
                low.merge(dd.lowAt(node, variable), weight, BigInteger::add);
                high.merge(dd.highAt(node, variable), weight, BigInteger::add);
            }
        });
        spread(low, key, variable + 1, first, below);
        spread(high, key, variable + 1, first + width / 2, below);
    }
}
