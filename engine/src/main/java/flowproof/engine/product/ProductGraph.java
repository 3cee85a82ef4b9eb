package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.product.alignment.LogicalDatapaths;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The control-flow graph of a product, for one range of switch states.
 *
 * <p>A node in lockstep has edges for all states, so the part of the graph before the divergences is complete from the
 * start. Beyond a divergence it grows only on request ({@link #follow}), and only for the states that a forward image
 * says may come. It ends where the outcomes differ or the sides are in lockstep again.
 */
public final class ProductGraph {
    private final Product product;
    private final SwitchStates states;
    private final ProductNode start;

    private final StateVariables variables;
    private final Diagrams dd;
    private final EdgeBuilder edgeBuilder;
    private final Map<ProductNode.Key, ProductNode> nodes = new HashMap<>();
    private final List<Edge> edges = new ArrayList<>();
    private final List<Edge> unevenEnds = new ArrayList<>();
    private final Map<Optional<Quirk>, List<Edge>> quirkMismatches = new LinkedHashMap<>();
    private final List<Edge> divergences = new ArrayList<>();
    private final Set<Edge> followed = new HashSet<>();
    private final Map<ProductNode, BitSet> tracked = new HashMap<>();
    private final Queue<Waiting> queue = new PriorityQueue<>(Comparator.comparingInt(Waiting::sweep)
            .thenComparingInt(Waiting::rank)
            .thenComparingInt(Waiting::ticket));
    private final ForwardInvariant flags;

    /** The header bits that the divergences in hand fix. */
    private final BitSet named = new BitSet();

    private final Set<Postponed> postponed = new LinkedHashSet<>();
    private final List<Visit> visits = new ArrayList<>();
    private final Map<Optional<Word>, Extent> extents = new HashMap<>();
    private Waiting current;
    private int tickets;

    /** Nodes take their turns in the order of the pipeline, so that each gets most of its states at once. */
    private record Waiting(ProductNode node, int sweep, int rank, int ticket) {}

    /** A lookup that some states of a node make. */
    record Visit(ProductNode node, LookupCases.Query query, int set) {}

    /** How many other datapaths packets pass before they first come to one, and how large it is. */
    public record Extent(int distance, int edges) {}

    private record Postponed(ProductNode node, int set, IntConsumer expansion) {}

    ProductGraph(Product product, SwitchStates states) {
        this.product = product;
        this.states = states;
        variables = product.variables();
        dd = variables.dd();
        edgeBuilder = new EdgeBuilder(this, states);
        ProductNode.Key key = new ProductNode.Key(
                Continuation.END.prepend(product.pipelines.get(0).start()),
                Continuation.END.prepend(product.pipelines.get(1).start()),
                Optional.of(LogicalDatapaths.UNSPLIT),
                Optional.empty(),
                Map.of());
        start = new ProductNode(key, -1, true);
        current = new Waiting(start, 0, -1, 0);
        BitSet matched = variables.mask(variables::isFlags);
        matched.and(product.matched());
        flags = new ForwardInvariant(this, matched);
        edgeBuilder.expand(start, Diagrams.TRUE);
        grow();
    }

    public Product product() {
        return product;
    }

    public SwitchStates states() {
        return states;
    }

    public ProductNode start() {
        return start;
    }

    public List<Edge> edges() {
        return Collections.unmodifiableList(edges);
    }

    /**
     * The edges on which one side makes a lookup that the other does not, including those after which both are done.
     */
    public List<Edge> uneven() {
        return Stream.concat(edges.stream().filter(edge -> edge.label().isUneven()), unevenEnds.stream())
                .toList();
    }

    /** The edges on which the model has the sides agree but a quirk may not, under that quirk if it can be named. */
    public Map<Optional<Quirk>, List<Edge>> quirkMismatches() {
        return Collections.unmodifiableMap(quirkMismatches);
    }

    /** Whether the sides come to a table of the first in lockstep. */
    public boolean reachesInLockstep(int table) {
        return visits.stream()
                .anyMatch(visit -> visit.node().isInLockstep() && visit.query().table() == table);
    }

    /** The edges that leave lockstep. Following one can add more. */
    public List<Edge> divergences() {
        return Collections.unmodifiableList(divergences);
    }

    public boolean isFollowed(Edge divergence) {
        return followed.contains(divergence);
    }

    /** Lets the graph grow beyond some divergences. */
    public void follow(Collection<Edge> some) {

        named.clear();
        tracked.clear();
        for (Match.Term term : around(some).terms()) {
            IntStream.range(0, term.slot().width())
                    .filter(term.mask()::testBit)
                    .forEach(bit -> named.set(variables.position(term.slot(), bit)));
        }
        for (Edge divergence : some) {
            if (followed.add(divergence)) {
                propagate(divergence);
            }
        }
    }

    /** Adds all that can come after the divergences followed, and returns whether there was anything. */
    public boolean grow() {
        boolean hasGrown = false;
        while (!queue.isEmpty() || resume(node -> true)) {
            hasGrown = true;
            while (!queue.isEmpty()) {
                product.checkLimits();
                current = queue.remove();
                expand(current.node());
            }
        }
        return hasGrown;
    }

    /** Gives one node its edges, ahead of its turn. */
    public void complete(ProductNode node) {
        product.checkLimits();
        expand(node);
        resume(node::equals);
    }

    /** The smallest match around the states that take some edges, in the bits that rules match on. */
    public Match around(Collection<Edge> some) {
        BitSet matched = product.matched();
        int set = dd.or(some.stream().mapToInt(edge -> edge.guard()).toArray());
        return variables
                .space()
                .around(Rewrites.exists(
                        dd,
                        set,
                        variable -> StateVariables.copyOf(variable) != StateVariables.FIRST
                                || !matched.get(StateVariables.positionOf(variable))));
    }

    /** The first side's lookups. */
    List<Visit> visits() {
        return visits;
    }

    public Extent extent(ProductNode node) {
        return extents.getOrDefault(node.key().datapath(), new Extent(0, 0));
    }

    ProductNode node(ProductNode.Key key) {
        ProductNode node = nodes.get(key);
        if (node == null) {
            node = new ProductNode(
                    key,
                    nodes.size(),
                    !key.hasDifferingState() && product.correspondence.areSame(key.first(), key.second()));
            nodes.put(key, node);
            if (node.isInLockstep()) {
                await(node, Diagrams.TRUE);
            }
        }
        return node;
    }

    void addQuirkMismatch(Optional<Quirk> quirk, Edge end) {
        quirkMismatches.computeIfAbsent(quirk, unused -> new ArrayList<>()).add(end);
    }

    void addUnevenEnd(Edge end) {
        unevenEnds.add(end);
    }

    void add(Edge edge) {
        edges.add(edge);
        product.addEdge();
        Extent own = extent(edge.from());
        extents.put(edge.from().key().datapath(), new Extent(own.distance(), own.edges() + 1));
        if (edge.to() != null) {
            extents.putIfAbsent(edge.to().key().datapath(), new Extent(own.distance() + 1, 0));
        }
        ProductNode.link(edge);
        if (edge.diverges()) {
            divergences.add(edge);
        } else {
            propagate(edge);
        }
    }

    private void propagate(Edge edge) {
        if (edge.to() != null && !edge.to().isInLockstep()) {
            await(
                    edge.to(),
                    edge.writes().image(variables, edge.guard(), tracked.computeIfAbsent(edge.to(), this::tracked)));
        }
    }

    /**
     * The bits on which forward images are kept: enough to rule out most pairs of rules. Pre-images rule out the
     * others.
     */
    private BitSet tracked(ProductNode node) {
        BitSet bits = product.selectors();
        bits.or(named);
        node.key().differingSlots().forEach((slot, source) -> variables.mark(bits, source.bits()));
        return live(node, bits);
    }

    /** Those of some bits that either side may still read. */
    BitSet live(ProductNode node, BitSet bits) {
        BitSet live = (BitSet) product.dataflows
                .get(StateVariables.FIRST)
                .liveBefore(node.key().first())
                .clone();
        live.or(product.dataflows
                .get(StateVariables.SECOND)
                .liveBefore(node.key().second()));
        live.and(bits);
        return live;
    }

    /** A superset of the states that can reach a node, over the flag bits alone. */
    public int possibleAt(ProductNode node) {
        return flags.at(node);
    }

    private void await(ProductNode node, int set) {
        if (node.waiting.isEmpty()) {
            int rank = edgeBuilder.rank(node.key());
            queue.add(new Waiting(node, current.sweep() + (rank < current.rank() ? 1 : 0), rank, tickets++));
        }
        node.waiting.add(set);
    }

    /**
     * Defers an expansion until the forward invariant admits some of its states. Most combinations of flags never
     * occur.
     */
    void whenPossible(ProductNode node, int set, IntConsumer expansion) {
        postponed.add(new Postponed(node, set, expansion));
    }

    private boolean resume(Predicate<ProductNode> chosen) {
        List<Postponed> all =
                postponed.stream().filter(each -> chosen.test(each.node())).toList();
        List<Integer> possible = all.stream()
                .map(each -> dd.and(each.set(), possibleAt(each.node())))
                .toList();
        for (int i = 0; i < all.size(); i++) {
            Postponed each = all.get(i);
            if (possible.get(i) != Diagrams.FALSE) {
                product.checkLimits();
                postponed.remove(each);
                if (each.set() != possible.get(i)) {
                    whenPossible(each.node(), dd.minus(each.set(), possible.get(i)), each.expansion());
                }
                each.expansion().accept(possible.get(i));
            }
        }
        return possible.stream().anyMatch(set -> set != Diagrams.FALSE);
    }

    private void expand(ProductNode node) {
        int added = dd.minus(dd.or(node.waiting.stream().mapToInt(set -> set).toArray()), node.expanded);
        node.waiting.clear();
        if (added != Diagrams.FALSE) {
            node.expanded = dd.or(node.expanded, added);
            edgeBuilder.expand(node, added);
        }
    }
}
