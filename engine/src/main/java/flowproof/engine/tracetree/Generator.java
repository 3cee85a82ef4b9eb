package flowproof.engine.tracetree;

import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Match;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** GenerateFTS: turns a converged tree into flow tables. Each V node takes the T nodes below it into its table. */
public final class Generator {
    private static final List<Match> ALL = List.of(Match.ANY);

    /** A packet that no flow matches is dropped. */
    private static final Optional<Draft.Move> MISS = Optional.of(new Draft.Finish(new Tree.Leaf(0)));

    /** The two registers of shared tables: which V node the packet is at, and the class of its value. */
    private static final int NODE = 0;

    private static final int CLASS = 1;

    private final List<Draft.Entry> entries = new ArrayList<>();
    private final Map<Tree, Draft.Move> arrivals = new IdentityHashMap<>();
    private final Map<Tree, Double> sizes = new IdentityHashMap<>();

    private Generator() {}

    public static Draft generate(Tree root, Style style) {
        Generator generator = new Generator();
        int tables =
                switch (style) {
                    case SHARED -> generator.shared(root);
                    case DRAFT -> generator.drafted(root);
                    case SINGLE_TABLE -> generator.single(root);
                };
        if (generator.entries.isEmpty()) {
            generator.entries.add(new Draft.Entry(0, 0, Match.ANY, Map.of(), MISS.orElseThrow()));
        }
        return new Draft(generator.entries, tables);
    }

    private int single(Tree root) {
        new TableWriter(entries, 0, Map.of(), this::exit).write(root, ALL, 0, MISS);
        return 1;
    }

    private Optional<Draft.Move> exit(Tree node) {
        return node instanceof Tree.Leaf leaf
                ? Optional.of(new Draft.Finish(leaf))
                : Optional.ofNullable(arrivals.get(node));
    }

    /** A table's register is 0 unless the packet ends there, so the ACTION table need not match on the whole path. */
    private int drafted(Tree root) {
        List<Tree> heads = Tree.nodes(root).stream()
                .filter(node -> node instanceof Tree.Value || isSame(node, root))
                .toList();
        heads.forEach(head -> arrivals.put(head, new Draft.Jump(Map.of(), arrivals.size())));
        for (int table : IntStream.range(0, heads.size()).toArray()) {
            Interner<Tree.Leaf> leaves = new Interner<>();
            TableWriter writer = new TableWriter(
                    entries,
                    table,
                    Map.of(),
                    node -> node instanceof Tree.Leaf leaf
                            ? Optional.of(new Draft.Jump(Map.of(table, leaves.id(leaf) + 1), heads.size()))
                            : exit(node));
            start(writer, heads.get(table));
            // No two registers are set at once, but a switch that checks for overlaps cannot know that.
            IntStream.range(0, leaves.size())
                    .forEach(id -> entries.add(new Draft.Entry(
                            heads.size(),
                            table,
                            Match.ANY,
                            Map.of(table, id + 1),
                            new Draft.Finish(leaves.value(id)))));
        }
        return heads.size() + 1;
    }

    private static void start(TableWriter writer, Tree head) {
        if (head instanceof Tree.Leaf) {
            writer.write(head, ALL, 0, MISS);
        } else {
            writer.split(head, ALL, 0, MISS);
        }
    }

    private int shared(Tree root) {
        List<Layer> layers = Layer.of(root);
        List<Boolean> classifies =
                layers.stream().map(layer -> layer.savesByClasses(this::size)).toList();
        List<Integer> tables = new ArrayList<>(List.of(root instanceof Tree.Value ? 0 : 1));
        for (int i = 0; i < layers.size(); i++) {
            List<Tree.Value> nodes = layers.get(i).nodes();
            for (int id = 0; id < nodes.size(); id++) {
                arrivals.put(nodes.get(id), new Draft.Jump(at(nodes, id), tables.get(i)));
            }
            tables.add(tables.get(i) + (classifies.get(i) ? 2 : 1));
        }
        if (!(root instanceof Tree.Value)) {
            start(new TableWriter(entries, 0, Map.of(), this::exit), root);
        }
        for (int i = 0; i < layers.size(); i++) {
            List<Tree.Value> nodes = layers.get(i).nodes();
            if (classifies.get(i)) {
                classify(layers.get(i), tables.get(i));
            }
            for (int id = 0; id < nodes.size() && !classifies.get(i); id++) {
                start(new TableWriter(entries, tables.get(i), at(nodes, id), this::exit), nodes.get(id));
            }
        }
        return tables.get(layers.size());
    }

    /** One table finds the value's class for all the nodes, and the next goes by the node and the class. */
    private void classify(Layer layer, int table) {
        List<Layer.Column> columns = layer.columns();
        // Here a leaf's port stands for a class.
        List<TableWriter.Way> ways = IntStream.range(0, columns.size())
                .boxed()
                .flatMap(id -> columns.get(id).sets().stream()
                        .map(set -> TableWriter.way(layer.header(), new Tree.Edge(set, new Tree.Leaf(id)))))
                .toList();
        new TableWriter(
                        entries,
                        table,
                        Map.of(),
                        node -> Optional.of(new Draft.Jump(Map.of(CLASS, ((Tree.Leaf) node).port()), table + 1)))
                .split(layer.header(), ways, new Tree.Leaf(0), ALL, 0, MISS);
        for (int id : IntStream.range(0, layer.nodes().size()).toArray()) {
            List<Tree> children =
                    columns.stream().map(column -> column.children().get(id)).toList();
            Map<Tree, Integer> counts = new IdentityHashMap<>();
            children.forEach(child -> counts.merge(child, 1, Integer::sum));
            Tree usual = Collections.max(children, Comparator.comparing(counts::get));
            Map<Integer, Integer> node = at(layer.nodes(), id);
            int priority = new TableWriter(entries, table + 1, node, this::exit).write(usual, ALL, 0, MISS);
            for (int column = 0; column < children.size(); column++) {
                Map<Integer, Integer> reads = new TreeMap<>(node);
                reads.put(CLASS, column);
                if (!isSame(children.get(column), usual)) {
                    new TableWriter(entries, table + 1, reads, this::exit)
                            .write(children.get(column), ALL, priority, exit(usual));
                }
            }
        }
    }

    private static Map<Integer, Integer> at(List<Tree.Value> nodes, int id) {
        return nodes.size() == 1 ? Map.of() : Map.of(NODE, id);
    }

    /** About how many flows a node's T nodes take. */
    private double size(Tree node) {
        Double size = sizes.get(node);
        if (size == null) {
            size = node instanceof Tree.Test test ? size(test.yes()) + size(test.no()) : 1.0;
            sizes.put(node, size);
        }
        return size;
    }

    /** The equality of records would go through whole subtrees. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Tree a, Tree b) {
        return a == b;
    }
}
