package flowproof.engine.tracetree;

import flowproof.engine.capacity.Contents.Block;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A trace tree, as in Maple: what a program has read of a packet, and what it then did. Nodes that {@link Convergence}
 * has made are the same object if they are equal, so a tree is a DAG and its nodes are compared by identity.
 */
public sealed interface Tree {
    /** No packet has come this way, so the controller must be asked. */
    Leaf UNSEEN = new Leaf(-1);

    /** An L node: the output port, or 0 to drop. */
    record Leaf(int port) implements Tree {}

    /** A T node: the program has asked only whether a header is in a block of values. */
    record Test(Header header, Block block, Tree yes, Tree no) implements Tree {}

    /** A V node: the program has read a header. */
    record Value(Header header, List<Edge> edges, Tree otherwise) implements Tree {}

    /** Where some values lead. */
    record Edge(ValueSet values, Tree child) {}

    static List<Tree> children(Tree node) {
        if (node instanceof Value value) {
            return Stream.concat(value.edges().stream().map(Edge::child), Stream.of(value.otherwise()))
                    .toList();
        }
        return node instanceof Test test ? List.of(test.yes(), test.no()) : List.of();
    }

    /** Each node once, before all its children. */
    static List<Tree> nodes(Tree root) {
        Deque<Tree> order = new ArrayDeque<>();
        visit(root, Collections.newSetFromMap(new IdentityHashMap<>()), order);
        return List.copyOf(order);
    }

    private static void visit(Tree node, Set<Tree> seen, Deque<Tree> order) {
        if (seen.add(node)) {
            children(node).forEach(child -> visit(child, seen, order));
            order.addFirst(node);
        }
    }
}
