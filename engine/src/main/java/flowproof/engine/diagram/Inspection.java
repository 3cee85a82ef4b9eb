package flowproof.engine.diagram;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SortedMap;
import java.util.TreeMap;

/** Questions about one diagram. */
public final class Inspection {
    private Inspection() {}

    /** The diagram's nodes, children before parents. */
    public static int[] nodes(Diagrams dd, int diagram) {
        IntList found = new IntList();
        dd.visit(diagram, found::add);
        int[] nodes = found.toArray();
        Arrays.sort(nodes);
        return nodes;
    }

    /** For each of some nodes, its index among them. */
    public static IntMap places(int[] nodes) {
        IntMap places = new IntMap();
        for (int index = 0; index < nodes.length; index++) {
            places.put(nodes[index], index);
        }
        return places;
    }

    /** The values that the diagram takes, in ascending order. */
    public static int[] values(Diagrams dd, int diagram) {
        return Arrays.stream(nodes(dd, diagram))
                .filter(dd::isTerminal)
                .map(dd::value)
                .sorted()
                .toArray();
    }

    /** The variables that the diagram depends on. */
    public static BitSet support(Diagrams dd, int diagram) {
        BitSet variables = new BitSet();
        for (int node : nodes(dd, diagram)) {
            if (!dd.isTerminal(node)) {
                variables.set(dd.variable(node));
            }
        }
        return variables;
    }

    /** A point of a set that is not empty. It keeps the preferred bits wherever the set lets it, first bits first. */
    public static BitSet pick(Diagrams dd, int set, BitSet preferred) {
        if (set == Diagrams.FALSE) {
            throw new IllegalArgumentException("the empty set has no point");
        }
        BitSet point = (BitSet) preferred.clone();
        int node = set;
        while (!dd.isTerminal(node)) {
            boolean high =
                    point.get(dd.variable(node)) ? dd.high(node) != Diagrams.FALSE : dd.low(node) == Diagrams.FALSE;
            point.set(dd.variable(node), high);
            node = high ? dd.high(node) : dd.low(node);
        }
        return point;
    }

    /** The variables that have one value all over a set that is not empty: the smallest cube around it. */
    public static SortedMap<Integer, Boolean> forcedBits(Diagrams dd, int set) {
        BitSet canBeLow = new BitSet();
        BitSet canBeHigh = new BitSet();
        BitSet skipped = new BitSet();
        int[] nodes = nodes(dd, set);
        int end = 0;
        for (int node : nodes) {
            end = dd.isTerminal(node) ? end : Math.max(end, dd.variable(node) + 1);
        }
        for (int node : nodes) {
            for (int side = 0; side < 2 && !dd.isTerminal(node); side++) {
                int child = side == 0 ? dd.low(node) : dd.high(node);
                if (child != Diagrams.FALSE) {
                    (side == 0 ? canBeLow : canBeHigh).set(dd.variable(node));
                    skipped.set(dd.variable(node) + 1, Math.min(end, dd.variable(child)));
                }
            }
        }
        SortedMap<Integer, Boolean> forced = new TreeMap<>();
        for (int variable = 0; variable < end; variable++) {
            if (!skipped.get(variable) && canBeLow.get(variable) != canBeHigh.get(variable)) {
                forced.put(variable, canBeHigh.get(variable));
            }
        }
        return forced;
    }
}
