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

/** For each node, what some bits can hold there. It is found by going forward, and forgets all other bits. */
final class ForwardInvariant {
    private final ProductGraph graph;
    private final StateVariables variables;
    private final Diagrams dd;
    private final BitSet kept;
    private final Map<ProductNode, Integer> sets = new HashMap<>();
    private final Map<ProductNode, BitSet> masks = new HashMap<>();

    /** Edges that do the same to the kept bits are taken as one. */
    private final Map<ProductNode, Map<Move, Integer>> moves = new HashMap<>();

    private final IntMap guards = new IntMap();
    private final Set<ProductNode> stale = new LinkedHashSet<>();
    private int seen;

    private record Move(ProductNode to, Substitution writes) {}

    ForwardInvariant(ProductGraph graph, BitSet kept) {
        this.graph = graph;
        this.kept = kept;
        variables = graph.product.variables;
        dd = variables.dd();
        sets.put(graph.start, graph.product.traffic().all());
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
            moves.getOrDefault(next, Map.of()).forEach((move, guard) -> carry(next, move, guard));
        }
        return sets.getOrDefault(node, Diagrams.FALSE);
    }

    private void add(Edge edge) {
        if (edge.to != null) {
            if (guards.get(edge.guard) == IntMap.ABSENT) {
                guards.put(
                        edge.guard,
                        Rewrites.exists(dd, edge.guard, variable -> !kept.get(StateVariables.positionOf(variable))));
            }
            Move move = new Move(edge.to, edge.writes.keeping(slot -> variables.touches(kept, slot)));
            moves.computeIfAbsent(edge.from, node -> new LinkedHashMap<>()).merge(move, guards.get(edge.guard), dd::or);
            stale.add(edge.from);
        }
    }

    private void carry(ProductNode from, Move move, int guard) {
        int taking = dd.and(sets.getOrDefault(from, Diagrams.FALSE), guard);
        if (taking != Diagrams.FALSE) {
            int old = sets.getOrDefault(move.to(), Diagrams.FALSE);
            int set = dd.or(
                    old,
                    move.writes()
                            .after(
                                    variables,
                                    taking,
                                    masks.computeIfAbsent(move.to(), node -> graph.live(node, kept))));
            if (set != old) {
                sets.put(move.to(), set);
                stale.add(move.to());
            }
        }
    }
}
