package flowproof.engine.classifier;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A decision graph: a DAG whose inner nodes each read one field and whose leaves are outcomes. Unlike in an ordered
 * diagram, a path may read fields in any order and more than once, so a list of tests keeps its linear size.
 */
public sealed interface Decision {

    /** An outcome. */
    record Leaf(Object outcome) implements Decision {
        /** For packets that do not come, so that any outcome will do. */
        public static final Leaf ANYTHING = new Leaf(Leaf.class);
    }

    /** Goes on by the atom of one field or register. Two are equal only if they are one object. */
    final class Read implements Decision {
        private final Atoms atoms;
        private final SortedMap<Integer, Decision> edges;
        private final Decision otherwise;
        private final List<Decision> children;
        private final Set<String> keys = new TreeSet<>();
        private final int height;
        private @Nullable Cover cover;

        private Read(Atoms atoms, SortedMap<Integer, Decision> edges, Decision otherwise) {
            this.atoms = atoms;
            this.edges = Collections.unmodifiableSortedMap(edges);
            this.otherwise = otherwise;
            children = Stream.concat(Stream.of(otherwise), edges.values().stream())
                    .distinct()
                    .toList();
            keys.add(key());
            children.forEach(child -> keys.addAll(child.keys()));
            height = 1 + children.stream().mapToInt(Decision::height).max().orElse(0);
        }

        public Atoms atoms() {
            return atoms;
        }

        public String key() {
            return atoms.field().key();
        }

        /** The atoms that do not lead to {@link #otherwise}. At least one does. */
        public SortedMap<Integer, Decision> edges() {
            return edges;
        }

        public Decision otherwise() {
            return otherwise;
        }

        public Decision child(int atom) {
            return edges.getOrDefault(atom, otherwise);
        }

        public Cover cover() {
            if (cover == null) {
                cover = new Cover(this);
            }
            return cover;
        }

        /** The same read with other children. */
        public Decision with(UnaryOperator<Decision> change) {
            Map<Decision, Decision> changed = new HashMap<>();
            children.forEach(child -> changed.put(child, change.apply(child)));
            Map<Integer, Decision> others = new HashMap<>();
            edges.forEach((atom, child) -> others.put(atom, requireNonNull(changed.get(child))));
            return read(atoms, others, requireNonNull(changed.get(otherwise)));
        }

        @Override
        public List<Decision> children() {
            return children;
        }

        @Override
        public Set<String> keys() {
            return Collections.unmodifiableSet(keys);
        }

        @Override
        public int height() {
            return height;
        }
    }

    /** A read, unless all atoms go the same way. */
    static Decision read(Atoms atoms, Map<Integer, Decision> edges, Decision otherwise) {
        SortedMap<Integer, Decision> own = new TreeMap<>(edges);
        Decision rest = own.size() == atoms.count() ? requireNonNull(own.get(0)) : otherwise;
        own.values().removeIf(rest::equals);
        return own.isEmpty() ? rest : new Read(atoms, own, rest);
    }

    /** Each once. */
    default List<Decision> children() {
        return List.of();
    }

    /** The fields and registers that it may read. */
    default Set<String> keys() {
        return Set.of();
    }

    /** The most reads on a way through it. */
    default int height() {
        return 0;
    }

    /** Each node once, before all its children. It does not go on from a node that is no inner one. */
    default List<Decision> nodes(Predicate<Decision> isInner) {
        List<Decision> found = new ArrayList<>(List.of(this));
        Set<Decision> seen = new HashSet<>(found);
        for (int i = 0; i < found.size(); i++) {
            if (isInner.test(found.get(i))) {
                found.get(i).children().stream().filter(seen::add).forEach(found::add);
            }
        }
        found.sort(Comparator.comparingInt(node -> -node.height()));
        return found;
    }

    default List<Read> reads() {
        return nodes(node -> true).stream()
                .filter(Read.class::isInstance)
                .map(Read.class::cast)
                .toList();
    }

    /** Replaces the first nodes on each way that are leaves or pass a test. */
    default Decision cut(Predicate<Decision> isEnd, UnaryOperator<Decision> replacement) {
        List<Decision> nodes = nodes(isEnd.negate());
        Map<Decision, Decision> done = new HashMap<>();
        for (int i = nodes.size() - 1; i >= 0; i--) {
            Decision node = nodes.get(i);
            done.put(
                    node,
                    node instanceof Read read && !isEnd.test(node)
                            ? read.with(child -> requireNonNull(done.get(child)))
                            : replacement.apply(node));
        }
        return requireNonNull(done.get(this));
    }

    /** Goes on after each outcome. */
    default Decision then(Function<Object, Decision> next) {
        return cut(node -> false, leaf -> leaf.equals(Leaf.ANYTHING) ? leaf : next.apply(((Leaf) leaf).outcome()));
    }
}
