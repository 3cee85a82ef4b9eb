package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * For each node, a superset of the values that some bits can have there: the least fixpoint of forward images, with all
 * other bits quantified away. It is brought up to date as the graph grows.
 */
final class ForwardInvariant {
    private final ProductGraph graph;
    private final StateVariables variables;
    private final Diagrams dd;
    private final BitSet kept;
    private final Map<ProductNode, Integer> sets = new HashMap<>();
    private final Map<ProductNode, BitSet> masks = new HashMap<>();

    /** Edges that do the same to the kept bits are taken as one. */
    private final Map<ProductNode, Map<Transfer, Integer>> transfers = new HashMap<>();

    private final IntMap guards = new IntMap();
    private final Set<ProductNode> stale = new LinkedHashSet<>();
    private int seen;

    private record Transfer(ProductNode to, Substitution writes) {}

    ForwardInvariant(ProductGraph graph, BitSet kept) {
        this.graph = graph;
        this.kept = kept;
        variables = graph.product().variables();
        dd = variables.dd();
        sets.put(graph.start(), graph.product().initial().all());
    }

    /** The states that may come to a node, in the graph as it is now. */
    int at(ProductNode node) {
        for (; seen < graph.edges().size(); seen++) {
            add(graph.edges().get(seen));
        }
        while (!stale.isEmpty()) {
            dd.budget().checkTime();
            ProductNode next = stale.iterator().next();
            stale.remove(next);
            transfers.getOrDefault(next, Map.of()).forEach((transfer, guard) -> propagate(next, transfer, guard));
        }
        return sets.getOrDefault(node, Diagrams.FALSE);
    }

    private void add(Edge edge) {
        if (edge.to() != null) {
            if (guards.get(edge.guard()) == IntMap.ABSENT) {
                guards.put(
                        edge.guard(),
                        Rewrites.exists(dd, edge.guard(), variable -> !kept.get(StateVariables.positionOf(variable))));
            }
            Transfer transfer = new Transfer(edge.to(), edge.writes().keeping(slot -> variables.touches(kept, slot)));
            transfers
                    .computeIfAbsent(edge.from(), node -> new LinkedHashMap<>())
                    .merge(transfer, guards.get(edge.guard()), dd::or);
            stale.add(edge.from());
        }
    }

    private void propagate(ProductNode from, Transfer transfer, int guard) {
        int taking = dd.and(sets.getOrDefault(from, Diagrams.FALSE), guard);
        if (taking != Diagrams.FALSE) {
            int old = sets.getOrDefault(transfer.to(), Diagrams.FALSE);
            int set = dd.or(
                    old,
                    transfer.writes()
                            .image(
                                    variables,
                                    taking,
                                    masks.computeIfAbsent(transfer.to(), node -> graph.live(node, kept))));
            if (set != old) {
                sets.put(transfer.to(), set);
                stale.add(transfer.to());
            }
        }
    }
}
