package flowproof.engine.tracetree;

import flowproof.engine.openflow.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * V nodes of one header, none of which lies below another, so that they can share tables.
 *
 * @param columns the classes of values that all the nodes treat alike; the first has the values that no edge names
 */
record Layer(Header header, List<Tree.Value> nodes, List<Column> columns) {
    /** Some values, and where they lead at each node. */
    record Column(List<ValueSet> sets, List<Tree> children) {}

    /** Each layer comes before those below it. A header waits, if it can, until all its nodes can go together. */
    static List<Layer> of(Tree root) {
        List<Layer> layers = new ArrayList<>();
        Set<Tree> placed = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Tree> all = Tree.nodes(root);
        while (true) {
            Set<Tree> blocked = Collections.newSetFromMap(new IdentityHashMap<>());
            Map<Field, List<Tree.Value>> ready = new LinkedHashMap<>();
            Set<Field> late = new HashSet<>();
            for (Tree node : all) {
                boolean waits = node instanceof Tree.Value && !placed.contains(node);
                if (waits && blocked.contains(node)) {
                    late.add(((Tree.Value) node).header().field());
                } else if (waits) {
                    ready.computeIfAbsent(((Tree.Value) node).header().field(), unused -> new ArrayList<>())
                            .add((Tree.Value) node);
                }
                if (waits || blocked.contains(node)) {
                    blocked.addAll(Tree.children(node));
                }
            }
            if (ready.isEmpty()) {
                return layers;
            }
            List<Tree.Value> nodes = Collections.min(
                            ready.entrySet(), Comparator.comparing(each -> late.contains(each.getKey())))
                    .getValue();
            placed.addAll(nodes);
            layers.add(new Layer(nodes.get(0).header(), nodes, columns(nodes)));
        }
    }

    private static List<Column> columns(List<Tree.Value> nodes) {
        List<Tree> otherwise = nodes.stream().map(Tree.Value::otherwise).toList();
        Map<ValueSet, List<Tree>> children = new LinkedHashMap<>();
        for (int id = 0; id < nodes.size(); id++) {
            for (Tree.Edge edge : nodes.get(id).edges()) {
                children.computeIfAbsent(edge.values(), unused -> new ArrayList<>(otherwise))
                        .set(id, edge.child());
            }
        }
        Map<Tree, Integer> ids = new IdentityHashMap<>();
        Map<List<Integer>, Column> columns = new LinkedHashMap<>();
        Function<List<Tree>, Column> column = own -> columns.computeIfAbsent(
                own.stream()
                        .map(child -> ids.computeIfAbsent(child, unused -> ids.size()))
                        .toList(),
                unused -> new Column(new ArrayList<>(), own));
        Column rest = column.apply(otherwise);
        children.forEach((set, own) -> column.apply(own).sets().add(set));
        rest.sets().clear();
        return List.copyOf(columns.values());
    }

    /** Whether a table of classes saves flows. The function gives those that a child takes. */
    boolean savesByClasses(java.util.function.ToDoubleFunction<Tree> flows) {
        double apart = nodes.stream()
                .flatMap(node -> node.edges().stream())
                .mapToDouble(edge -> edge.values().flows().doubleValue() * flows.applyAsDouble(edge.child()))
                .sum();
        double together = 1;
        for (Column column : columns.subList(1, columns.size())) {
            together += column.sets().stream()
                            .mapToDouble(set -> set.flows().doubleValue())
                            .sum()
                    + column.children().stream().mapToDouble(flows).sum();
        }
        return together < apart;
    }
}
