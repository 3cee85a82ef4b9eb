package flowproof.engine.atoms;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Diagrams over the bits of one field at a time. The variable 0 is the field's highest bit, whichever field it is. */
public final class FieldDiagrams {
    private final Diagrams dd;
    private final Map<List<Integer>, Map<Integer, BigInteger>> firsts = new HashMap<>();
    private final Map<Integer, Map<Integer, Double>> paths = new HashMap<>();
    private final Map<List<Object>, Integer> columns = new HashMap<>();

    public FieldDiagrams(Budget budget) {
        dd = new Diagrams(budget);
    }

    public Diagrams dd() {
        return dd;
    }

    /** A diagram that tells two points apart exactly if one of these does. Its values are not negative. */
    int product(Collection<Integer> diagrams) {
        return Diagrams.reduce(
                diagrams.stream().mapToInt(diagram -> diagram).distinct().toArray(), (a, b) -> {
                    Interner<List<Integer>> pairs = new Interner<>();
                    return dd.apply(dd.operator((x, y) -> pairs.id(List.of(x, y))), a, b);
                });
    }

    /** The kinds of number that a part of a map's key can be, each as a value. */
    int column(Lookup map, int parts, int part, int width, boolean isSigned) {
        return columns.computeIfAbsent(List.of(map, parts, part, width, isSigned), unused -> {
            ValueClasses kinds = new ValueClasses(this, width);
            int magnitude = isSigned ? width - 1 : width;
            map.entries().forEach((key, value) -> {
                Object own = key.size() == parts ? key.get(part) : "";
                if ((own instanceof RouteValues.Span prefix ? prefix.first() : own) instanceof BigInteger first
                        && first.bitLength() <= magnitude
                        && (isSigned || first.signum() >= 0)) {
                    int free = RouteValues.freeBits(own);
                    List<Object> rest = new ArrayList<>(key);
                    rest.remove(part);
                    kinds.add(Ternary.prefix(first, Math.min(free, magnitude), width), rest, -free, value);
                }
            });
            return kinds.diagram();
        });
    }

    /** For each value of a diagram, the least number that has it, in the order of those numbers. */
    Map<Integer, BigInteger> firsts(int diagram, int width) {
        return firsts.computeIfAbsent(List.of(diagram, width), unused -> {
            Map<Integer, BigInteger> found = new LinkedHashMap<>();
            findFirsts(diagram, new Path(width), new BitSet(), found);
            return found;
        });
    }

    private void findFirsts(int node, Path path, BitSet seen, Map<Integer, BigInteger> found) {
        if (seen.get(node)) {
            return;
        }
        seen.set(node);
        if (dd.isTerminal(node)) {
            found.put(dd.value(node), path.ternary().value());
            return;
        }
        path.fix(dd.variable(node), false);
        findFirsts(dd.low(node), path, seen, found);
        path.fix(dd.variable(node), true);
        findFirsts(dd.high(node), path, seen, found);
        path.free(dd.variable(node));
    }

    /** For each value of a diagram, how many paths lead to it: the masks that it takes to match it. */
    Map<Integer, Double> paths(int diagram) {
        return paths.computeIfAbsent(diagram, unused -> spread(diagram, 1.0, UnaryOperator.identity(), Double::sum));
    }

    /** For each value of a diagram, how many numbers have it. */
    Map<Integer, BigInteger> sizes(int diagram, int width) {
        return spread(diagram, BigInteger.ONE.shiftLeft(width), size -> size.shiftRight(1), BigInteger::add);
    }

    private <T> Map<Integer, T> spread(int diagram, T whole, UnaryOperator<T> share, BinaryOperator<T> sum) {
        int[] nodes = Inspection.nodes(dd, diagram);
        List<@Nullable T> amounts = new ArrayList<>(Collections.nCopies(nodes.length, null));
        amounts.set(nodes.length - 1, whole);
        Map<Integer, T> byValue = new HashMap<>();
        for (int i = nodes.length - 1; i >= 0; i--) {
            T amount = requireNonNull(amounts.set(i, null));
            if (dd.isTerminal(nodes[i])) {
                byValue.put(dd.value(nodes[i]), amount);
                continue;
            }
            T part = share.apply(amount);
            for (int child : new int[] {dd.low(nodes[i]), dd.high(nodes[i])}) {
                // A child was most often made just before its parent.
                int at = nodes[i - 1] == child ? i - 1 : Arrays.binarySearch(nodes, 0, i, child);
                T earlier = amounts.get(at);
                amounts.set(at, earlier == null ? part : sum.apply(earlier, part));
            }
        }
        return byValue;
    }

    /** Visits the paths of a diagram that end in a value other than 0. No two of them overlap. */
    public void forEachPath(int diagram, int width, BiConsumer<Ternary, Integer> visitor) {
        walk(diagram, new Path(width), visitor);
    }

    private void walk(int node, Path path, BiConsumer<Ternary, Integer> visitor) {
        if (!dd.isTerminal(node)) {
            path.fix(dd.variable(node), false);
            walk(dd.low(node), path, visitor);
            path.fix(dd.variable(node), true);
            walk(dd.high(node), path, visitor);
            path.free(dd.variable(node));
        } else if (node != Diagrams.FALSE) {
            visitor.accept(path.ternary(), dd.value(node));
        }
    }

    /** The variables that a walk down a diagram has fixed. */
    public static final class Path {
        private final byte[] value;
        private final byte[] mask;
        private final int padding;

        public Path(int width) {
            value = new byte[width / Byte.SIZE + 1];
            mask = new byte[value.length];
            padding = value.length * Byte.SIZE - width;
        }

        public void fix(int variable, boolean isSet) {
            int at = (padding + variable) / Byte.SIZE;
            int bit = 0x80 >> ((padding + variable) % Byte.SIZE);
            mask[at] = (byte) (mask[at] | bit);
            value[at] = (byte) (isSet ? value[at] | bit : value[at] & ~bit);
        }

        public void free(int variable) {
            fix(variable, false);
            int at = (padding + variable) / Byte.SIZE;
            mask[at] = (byte) (mask[at] & ~(0x80 >> ((padding + variable) % Byte.SIZE)));
        }

        public Ternary ternary() {
            return new Ternary(new BigInteger(value), new BigInteger(mask));
        }
    }
}
