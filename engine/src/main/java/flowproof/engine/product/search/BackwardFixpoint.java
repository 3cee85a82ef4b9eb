package flowproof.engine.product.search;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.ProductNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * For each node and leg, the states from which a packet may go the rest of a way. It takes pre-images from the way's end,
 * one datapath at a time and depth first, and only until the start is reached. If nothing is left to add and the start
 * has no packet, none goes the way.
 */
final class BackwardFixpoint {
    private final ProductGraph graph;
    private final Diagrams dd;
    private final PreImages preImages;
    private final List<PathSegment> segments;
    private final List<Set<Edge>> ends = new ArrayList<>();
    private final List<Map<ProductNode, Cell>> cells = new ArrayList<>();

    /** For each leg but the first, the nodes that the leg before it can lead to. */
    private final List<Set<ProductNode>> passed = new ArrayList<>();

    private final Map<List<Object>, Worklist> worklists = new HashMap<>();

    /** The areas that have work, with the next one last. */
    private final List<Worklist> agenda = new ArrayList<>();

    private final Set<Worklist> touched = new LinkedHashSet<>();
    private int clock;

    /** A node's set at some time. Each state in it has an edge into a set of an earlier time. */
    record Ring(int time, int set) {}

    /** One leg in one datapath, and those of its places that have work, by the numbers of their nodes. */
    private static final class Worklist {
        private final NavigableMap<Integer, Cell> stale = new TreeMap<>();
        private final int leg;
        private final ProductGraph.Extent extent;

        Worklist(int leg, ProductGraph.Extent extent) {
            this.leg = leg;
            this.extent = extent;
        }
    }

    private static final class Cell {
        private final ProductNode node;
        private final Worklist area;
        private final List<Ring> rings = new ArrayList<>();
        private final Set<Edge> stale = new LinkedHashSet<>();
        private final Set<Edge> staleEnds = new LinkedHashSet<>();

        Cell(ProductNode node, Worklist area) {
            this.node = node;
            this.area = area;
        }
    }

    BackwardFixpoint(ProductGraph graph, PreImages preImages, List<PathSegment> segments) {
        this.graph = graph;
        this.preImages = preImages;
        this.segments = segments;
        dd = graph.product().variables().dd();
        for (int leg = 0; leg < segments.size(); leg++) {
            cells.add(new HashMap<>());
            ends.add(new HashSet<>(segments.get(leg).ends()));
            passed.add(
                    leg == 0
                            ? Set.of()
                            : reachableFrom(
                                    segments.get(leg - 1).ends(),
                                    segments.get(leg).passable()));
            for (Edge end : segments.get(leg).ends()) {
                if (finishes(leg, end)) {
                    markStale(leg, end, true);
                }
            }
        }
        schedule();
    }

    /** Goes on until some of these arriving packets may go the way, and returns whether any may. */
    boolean reaches(int arrivals) {
        while (!dd.meet(setAt(0, graph.start()), arrivals) && !agenda.isEmpty()) {
            Worklist worklist = agenda.remove(agenda.size() - 1);
            // Nodes are numbered as packets come to them, so this is one pass against the flow.
            for (Integer next = worklist.stale.floorKey(Integer.MAX_VALUE);
                    next != null;
                    next = worklist.stale.lowerKey(next)) {
                update(requireNonNull(worklist.stale.remove(next)));
            }
            if (worklist.stale.isEmpty()) {
                touched.remove(worklist);
            }
            schedule();
        }
        return dd.meet(setAt(0, graph.start()), arrivals);
    }

    /** Goes on until every set is whole. */
    void finish() {
        reaches(Diagrams.FALSE);
    }

    List<Ring> rings(int leg, @Nullable ProductNode node) {
        Cell cell = cells.get(leg).get(node);
        return cell == null ? List.of() : cell.rings;
    }

    int setAt(int leg, @Nullable ProductNode node) {
        List<Ring> rings = rings(leg, node);
        return rings.isEmpty() ? Diagrams.FALSE : rings.get(rings.size() - 1).set();
    }

    boolean isEnd(int leg, Edge edge) {
        return ends.get(leg).contains(edge);
    }

    /** Whether one of a leg's ends is that of the whole way. */
    boolean finishes(int leg, Edge end) {
        return end.to() == null || leg == segments.size() - 1;
    }

    private static Set<ProductNode> reachableFrom(Collection<Edge> edges, Predicate<Edge> passable) {
        Set<ProductNode> found = new HashSet<>();
        for (Deque<Edge> open = new ArrayDeque<>(edges); !open.isEmpty(); ) {
            ProductNode node = open.remove().to();
            if (node != null && found.add(node)) {
                node.out().stream().filter(passable).forEach(open::add);
            }
        }
        return found;
    }

    /** Of the areas that have just got work, the next is the nearest to the start, and then the smallest. */
    private void schedule() {
        agenda.removeAll(touched);
        touched.stream()
                .sorted(Comparator.<Worklist>comparingInt(worklist -> worklist.leg)
                        .thenComparingInt(worklist -> worklist.extent.distance())
                        .thenComparingInt(worklist -> worklist.extent.edges())
                        .reversed())
                .forEach(agenda::add);
        touched.clear();
    }

    private void update(Cell cell) {
        int leg = cell.area.leg;
        IntList parts = new IntList();
        for (Edge edge : cell.stale) {
            parts.add(preImages.of(edge, setAt(leg, edge.to())));
        }
        for (Edge end : cell.staleEnds) {
            parts.add(preImages.of(
                    end, finishes(leg, end) ? segments.get(leg).into().applyAsInt(end) : setAt(leg + 1, end.to())));
        }
        cell.stale.clear();
        cell.staleEnds.clear();

        int set = dd.or(setAt(leg, cell.node), dd.or(parts.toArray()));
        if (set == setAt(leg, cell.node)) {
            return;
        }
        cell.rings.add(new Ring(++clock, set));
        for (Edge edge : cell.node.in()) {
            if (segments.get(leg).passable().test(edge)) {
                markStale(leg, edge, false);
            }
            if (leg > 0 && isEnd(leg - 1, edge)) {
                markStale(leg - 1, edge, true);
            }
        }
    }

    private void markStale(int leg, Edge edge, boolean isEnd) {
        if (leg == 0 || passed.get(leg).contains(edge.from())) {
            Cell cell = cells.get(leg)
                    .computeIfAbsent(
                            edge.from(),
                            node -> new Cell(
                                    node,
                                    worklists.computeIfAbsent(
                                            List.of(leg, node.key().datapath()),
                                            key -> new Worklist(leg, graph.extent(node)))));
            (isEnd ? cell.staleEnds : cell.stale).add(edge);
            cell.area.stale.put(edge.from().number(), cell);
            touched.add(cell.area);
        }
    }
}
