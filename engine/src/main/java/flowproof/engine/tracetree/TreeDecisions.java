package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.atoms.ValueClasses;
import flowproof.engine.capacity.Contents.Block;
import flowproof.engine.classifier.Decision;
import flowproof.engine.program.Forward;
import flowproof.engine.program.MatchField;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/** A trace tree as a decision, in which each value that was read is an atom. */
public final class TreeDecisions {
    /** The outcome of packets that the tree has not seen. */
    public static final Forward ASK = Forward.to(Forward.Reserved.CONTROLLER);

    private final FieldDiagrams diagrams;
    private final Map<String, Header> headers = new LinkedHashMap<>();
    private final Map<Tree, Decision> done = new IdentityHashMap<>();
    private final Decision root;

    /** The function gives the action of a leaf's number. */
    public TreeDecisions(Tree tree, IntFunction<Object> action, FieldDiagrams diagrams) {
        this.diagrams = diagrams;
        List<Tree> nodes = Tree.nodes(tree);
        Map<String, Set<Block>> seen = new HashMap<>();
        for (Tree node : nodes) {
            if (node instanceof Tree.Value value) {
                headers.putIfAbsent(value.header().key(), value.header());
                value.edges().stream()
                        .flatMap(edge -> edge.values().blocks())
                        .forEach(seen.computeIfAbsent(value.header().key(), unused -> new LinkedHashSet<>())::add);
            }
        }
        Map<String, Atoms> read = new HashMap<>();
        seen.forEach((key, blocks) -> read.put(key, isolating(requireNonNull(headers.get(key)), blocks)));
        for (int i = nodes.size() - 1; i >= 0; i--) {
            done.put(nodes.get(i), convert(nodes.get(i), read, action));
        }
        root = of(tree);
    }

    public Decision decision() {
        return root;
    }

    /** Those that it reads or tests, by their keys. */
    public Map<String, Header> headers() {
        return Collections.unmodifiableMap(headers);
    }

    private Decision of(Tree node) {
        return requireNonNull(done.get(node));
    }

    private Decision convert(Tree node, Map<String, Atoms> read, IntFunction<Object> action) {
        if (node instanceof Tree.Test test) {
            headers.putIfAbsent(test.header().key(), test.header());
            Atoms atoms = isolating(test.header(), Set.of(test.block()));
            return Decision.read(atoms, Map.of(atoms.atomOf(test.block().start()), of(test.yes())), of(test.no()));
        } else if (node instanceof Tree.Value value) {
            Atoms atoms = requireNonNull(read.get(value.header().key()));
            Map<Integer, Decision> edges = new HashMap<>();
            value.edges().forEach(edge -> edges.put(atoms.atomOf(edge.values().first()), of(edge.child())));
            return Decision.read(atoms, edges, of(value.otherwise()));
        }
        return new Decision.Leaf(node.equals(Tree.UNSEEN) ? ASK : action.apply(((Tree.Leaf) node).port()));
    }

    private Atoms isolating(Header header, Set<Block> blocks) {
        int width = header.field().width();
        ValueClasses kinds = new ValueClasses(diagrams, width);
        blocks.forEach(block -> kinds.add(Ternary.prefix(block.start(), block.freeBits(), width), block, 0, block));
        return Atoms.of(diagrams, MatchField.ofHeader(header.name()).orElseThrow(), List.of(kinds.diagram()));
    }
}
