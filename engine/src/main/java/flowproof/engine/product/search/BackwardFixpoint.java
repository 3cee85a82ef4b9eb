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
 * Backward reachability: for each node and segment, the states from which a packet may take the rest of a route.
 *
 * <p>It is the least fixpoint of pre-images from the route's end, computed one logical datapath at a time, depth first,
 * and only until the start is reached. Each node keeps its successive approximations, or rings, from which
 * {@link PathExtraction} reads a path. If the fixpoint is reached and no arriving packet is in the start's set, none
 * takes the route.
 */
final class BackwardFixpoint {
    private final ProductGraph graph;
    private final Diagrams dd;
    private final PreImages preImages;
    private final List<PathSegment> segments;
    private final List<Set<Edge>> ends = new ArrayList<>();
    private final List<Map<ProductNode, Cell>> cells = new ArrayList<>();

    /** For each segment but the first, the nodes that the segment before it can lead to. */
    private final List<Set<ProductNode>> passed = new ArrayList<>();

    private final Map<List<Object>, Worklist> worklists = new HashMap<>();

    /** The worklists that have work, with the next one last. */
    private final List<Worklist> agenda = new ArrayList<>();

    private final Set<Worklist> touched = new LinkedHashSet<>();
    private int clock;

    /** A node's set at some time. Each state in it has an edge into a set of an earlier time. */
    record Ring(int time, int set) {}

    /** The cells of one segment in one datapath that have to be updated, by the numbers of their nodes. */
    private static final class Worklist {
        private final NavigableMap<Integer, Cell> stale = new TreeMap<>();
        private final int segment;
        private final ProductGraph.Extent extent;

        Worklist(int segment, ProductGraph.Extent extent) {
            this.segment = segment;
            this.extent = extent;
        }
    }

    /** One node in one segment: its rings, and the edges whose targets have grown since. */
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
        for (int segment = 0; segment < segments.size(); segment++) {
            cells.add(new HashMap<>());
            ends.add(new HashSet<>(segments.get(segment).ends()));
            passed.add(
                    segment == 0
                            ? Set.of()
                            : reachableFrom(
                                    segments.get(segment - 1).ends(),
                                    segments.get(segment).passable()));
            for (Edge end : segments.get(segment).ends()) {
                if (finishes(segment, end)) {
                    markStale(segment, end, true);
                }
            }
        }
        schedule();
    }

    /** Goes on until some of these arriving packets may take the route, and returns whether any may. */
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

    /** Goes on to the fixpoint. */
    void finish() {
        reaches(Diagrams.FALSE);
    }

    List<Ring> rings(int segment, @Nullable ProductNode node) {
        Cell cell = cells.get(segment).get(node);
        return cell == null ? List.of() : cell.rings;
    }

    int setAt(int segment, @Nullable ProductNode node) {
        List<Ring> rings = rings(segment, node);
        return rings.isEmpty() ? Diagrams.FALSE : rings.get(rings.size() - 1).set();
    }

    boolean isEnd(int segment, Edge edge) {
        return ends.get(segment).contains(edge);
    }

    /** Whether one of a segment's ends is that of the whole route. */
    boolean finishes(int segment, Edge end) {
        return end.to() == null || segment == segments.size() - 1;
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

    /** Of the worklists that have just got work, the next is the nearest to the start, and then the smallest. */
    private void schedule() {
        agenda.removeAll(touched);
        touched.stream()
                .sorted(Comparator.<Worklist>comparingInt(worklist -> worklist.segment)
                        .thenComparingInt(worklist -> worklist.extent.distance())
                        .thenComparingInt(worklist -> worklist.extent.edges())
                        .reversed())
                .forEach(agenda::add);
        touched.clear();
    }

    private void update(Cell cell) {
        int segment = cell.area.segment;
        IntList parts = new IntList();
        for (Edge edge : cell.stale) {
            parts.add(preImages.of(edge, setAt(segment, edge.to())));
        }
        for (Edge end : cell.staleEnds) {
            parts.add(preImages.of(
                    end,
                    finishes(segment, end)
                            ? segments.get(segment).into().applyAsInt(end)
                            : setAt(segment + 1, end.to())));
        }
        cell.stale.clear();
        cell.staleEnds.clear();

        int set = dd.or(setAt(segment, cell.node), dd.or(parts.toArray()));
        if (set == setAt(segment, cell.node)) {
            return;
        }
        cell.rings.add(new Ring(++clock, set));
        for (Edge edge : cell.node.in()) {
            if (segments.get(segment).passable().test(edge)) {
                markStale(segment, edge, false);
            }
            if (segment > 0 && isEnd(segment - 1, edge)) {
                markStale(segment - 1, edge, true);
            }
        }
    }

    private void markStale(int segment, Edge edge, boolean isEnd) {
        if (segment == 0 || passed.get(segment).contains(edge.from())) {
            Cell cell = cells.get(segment)
                    .computeIfAbsent(
                            edge.from(),
                            node -> new Cell(
                                    node,
                                    worklists.computeIfAbsent(
                                            List.of(segment, node.key().datapath()),
                                            key -> new Worklist(segment, graph.extent(node)))));
            (isEnd ? cell.staleEnds : cell.stale).add(edge);
            cell.area.stale.put(edge.from().number(), cell);
            touched.add(cell.area);
        }
    }
}
