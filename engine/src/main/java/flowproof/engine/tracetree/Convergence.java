package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Interner;
import flowproof.engine.text.Digests;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * ConvergeTT: makes equal subtrees one node. A node's Merkle hash is that of its own label and its children's hashes, so
 * each is looked at once, and not compared with each sibling.
 */
final class Convergence {
    private final Map<Tree, String> hashes = new IdentityHashMap<>();
    private final Map<String, Tree> nodes = new HashMap<>();
    private final Interner<ValueSet> sets = new Interner<>();

    Convergence() {
        node(Tree.UNSEEN, List.of("unseen"));
    }

    /** The converged form of any tree. */
    Tree of(Tree tree) {
        if (hashes.containsKey(tree)) {
            return tree;
        } else if (tree instanceof Tree.Test test) {
            Tree yes = of(test.yes());
            Tree no = of(test.no());
            return hash(yes).equals(hash(no))
                    ? yes
                    : node(
                            new Tree.Test(test.header(), test.block(), yes, no),
                            List.of(
                                    "T",
                                    test.header().field().name(),
                                    test.block().toString(),
                                    hash(yes),
                                    hash(no)));
        } else if (tree instanceof Tree.Value value) {
            Tree otherwise = of(value.otherwise());
            List<Tree.Edge> edges = value.edges().stream()
                    .map(edge -> new Tree.Edge(edge.values(), of(edge.child())))
                    .filter(edge -> !hash(edge.child()).equals(hash(otherwise)))
                    .sorted(Comparator.comparing(edge -> edge.values().first()))
                    .toList();
            return edges.isEmpty()
                    ? otherwise
                    : node(
                            new Tree.Value(value.header(), edges, otherwise),
                            Stream.concat(
                                            Stream.of(
                                                    "V", value.header().field().name(), hash(otherwise)),
                                            edges.stream().map(edge -> sets.id(edge.values()) + hash(edge.child())))
                                    .toList());
        }
        return node(tree, List.of("L", Integer.toString(((Tree.Leaf) tree).port())));
    }

    private Tree node(Tree fresh, List<String> label) {
        String hash = Digests.of(label);
        Tree node = nodes.computeIfAbsent(hash, unused -> fresh);
        hashes.put(node, hash);
        return node;
    }

    private String hash(Tree converged) {
        return requireNonNull(hashes.get(converged));
    }
}
