package flowproof.engine.diagram;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Splits a diagram into one set per value. Each set is built from that terminal's ancestors alone, so a table with
 * thousands of rules costs the size of the results, not thousands of walks.
 */
public final class Partition {
    private final Diagrams dd;
    private final int[] nodes;

    /** Edge 2i leads from node i to its low child, and edge 2i + 1 to its high child. */
    private final int[] childOfEdge;

    private final int[] firstEdgeInto;
    private final int[] nextEdgeInto;
    private final int[] visitedFor;
    private final int[] built;

    private Partition(Diagrams dd, int diagram) {
        this.dd = dd;
        nodes = Inspection.nodes(dd, diagram);
        childOfEdge = new int[2 * nodes.length];
        nextEdgeInto = new int[2 * nodes.length];
        firstEdgeInto = new int[nodes.length];
        visitedFor = new int[nodes.length];
        built = new int[nodes.length];
        Arrays.fill(firstEdgeInto, -1);
        Arrays.fill(visitedFor, -1);
        IntMap places = Inspection.places(nodes);
        for (int edge = 0; edge < childOfEdge.length; edge++) {
            int node = nodes[edge / 2];
            if (!dd.isTerminal(node)) {
                int child = places.get(edge % 2 == 0 ? dd.low(node) : dd.high(node));
                childOfEdge[edge] = child;
                nextEdgeInto[edge] = firstEdgeInto[child];
                firstEdgeInto[child] = edge;
            }
        }
    }

    /** For each value but 0, the set on which the diagram takes it. */
    public static SortedMap<Integer, Integer> of(Diagrams dd, int diagram) {
        Partition partition = new Partition(dd, diagram);
        SortedMap<Integer, Integer> sets = new TreeMap<>();
        for (int index = 0; index < partition.nodes.length; index++) {
            int node = partition.nodes[index];
            if (dd.isTerminal(node) && node != Diagrams.FALSE) {
                sets.put(dd.value(node), partition.setOf(index));
            }
        }
        return sets;
    }

    private int setOf(int terminal) {
        IntList found = new IntList();
        found.add(terminal);
        visitedFor[terminal] = terminal;
        for (int next = 0; next < found.size(); next++) {
            for (int edge = firstEdgeInto[found.get(next)]; edge >= 0; edge = nextEdgeInto[edge]) {
                if (visitedFor[edge / 2] != terminal) {
                    visitedFor[edge / 2] = terminal;
                    found.add(edge / 2);
                }
            }
        }
        int[] ancestors = found.toArray();
        Arrays.sort(ancestors);
        for (int index : ancestors) {
            built[index] = index == terminal
                    ? Diagrams.TRUE
                    : dd.node(dd.variable(nodes[index]), below(2 * index, terminal), below(2 * index + 1, terminal));
        }
        return built[nodes.length - 1];
    }

    private int below(int edge, int terminal) {
        int child = childOfEdge[edge];
        return visitedFor[child] == terminal ? built[child] : Diagrams.FALSE;
    }
}
