package flowproof.engine.placement;

import static java.util.Objects.requireNonNull;

import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/**
 * The table dependency graph of a program.
 *
 * @param tables in topological order
 */
public record TableGraph(List<LogicalTable> tables, List<Dependency> dependencies) {
    /** Puts the tables in order. Throws {@link BadInput}, under the file's name, if dependencies form a cycle. */
    public static TableGraph of(String file, List<LogicalTable> tables, List<Dependency> dependencies) {
        Map<String, Integer> places = new TableGraph(tables, dependencies).places();
        Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
        places.values().forEach(graph::addVertex);
        dependencies.forEach(each -> graph.addEdge(places.get(each.from()), places.get(each.to())));
        for (Set<Integer> part : new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets()) {
            if (part.size() > 1 || part.stream().anyMatch(table -> graph.containsEdge(table, table))) {
                throw new BadInput(
                        file,
                        "the dependencies form a cycle through "
                                + part.stream()
                                        .sorted()
                                        .map(table -> tables.get(table).name())
                                        .collect(Collectors.joining(", ")));
            }
        }
        List<LogicalTable> ordered = new ArrayList<>();
        new TopologicalOrderIterator<>(graph, Comparator.naturalOrder())
                .forEachRemaining(table -> ordered.add(tables.get(table)));
        return new TableGraph(ordered, dependencies);
    }

    public Optional<LogicalTable> table(String name) {
        return tables.stream().filter(table -> table.name().equals(name)).findAny();
    }

    public TableGraph with(UnaryOperator<LogicalTable> change) {
        return new TableGraph(tables.stream().map(change).toList(), dependencies);
    }

    public TableGraph sized(String name, long entries) {
        return with(table -> table.name().equals(name) ? table.sized(entries) : table);
    }

    public TableGraph without(Collection<LogicalTable> removed) {
        Set<String> names = removed.stream().map(LogicalTable::name).collect(Collectors.toSet());
        return new TableGraph(
                tables.stream().filter(table -> !names.contains(table.name())).toList(),
                dependencies.stream()
                        .filter(each -> !names.contains(each.from()) && !names.contains(each.to()))
                        .toList());
    }

    /** With every dependency reversed. */
    public TableGraph reversed() {
        List<LogicalTable> backwards = new ArrayList<>(tables);
        Collections.reverse(backwards);
        return new TableGraph(
                backwards,
                dependencies.stream()
                        .map(each -> new Dependency(each.to(), each.from(), each.cause(), each.fields()))
                        .toList());
    }

    /** For each array, the places of the tables that use it, in order. */
    public Map<StateArray, List<Integer>> users() {
        Map<StateArray, List<Integer>> users = new LinkedHashMap<>();
        for (int place = 0; place < tables.size(); place++) {
            for (StateArray array : tables.get(place).arrays()) {
                users.computeIfAbsent(array, unused -> new ArrayList<>()).add(place);
            }
        }
        return users;
    }

    public Map<String, Integer> places() {
        Map<String, Integer> places = new LinkedHashMap<>();
        tables.forEach(table -> places.put(table.name(), places.size()));
        return places;
    }

    /** For each table by its place, the strongest dependency on each other table by its place. */
    public List<SortedMap<Integer, Dependency>> incoming() {
        Map<String, Integer> places = places();
        List<SortedMap<Integer, Dependency>> incoming = Stream.<SortedMap<Integer, Dependency>>generate(TreeMap::new)
                .limit(tables.size())
                .toList();
        dependencies.forEach(each -> incoming.get(requireNonNull(places.get(each.to())))
                .merge(
                        requireNonNull(places.get(each.from())),
                        each,
                        BinaryOperator.maxBy(Comparator.comparing(Dependency::cause))));
        return incoming;
    }

    /** The transitive reduction: without each dependency that a longer chain with an edge as strong implies. */
    public TableGraph reduced() {
        List<SortedMap<Integer, Dependency>> incoming = incoming();
        int[][] strongest = new int[tables.size()][tables.size()];
        List<Dependency> kept = new ArrayList<>();
        for (int to = 0; to < strongest.length; to++) {
            int[] own = strongest[to];
            incoming.get(to).forEach((via, last) -> IntStream.range(0, via)
                    .filter(from -> strongest[via][from] > 0)
                    .forEach(from -> own[from] = Math.max(own[from], Math.max(strongest[via][from], strength(last)))));
            incoming.get(to).forEach((from, direct) -> {
                if (strength(direct) > own[from]) {
                    kept.add(direct);
                    own[from] = strength(direct);
                }
            });
        }
        return new TableGraph(tables, kept);
    }

    private static int strength(Dependency dependency) {
        return 1 + List.of(Dependency.Cause.values()).indexOf(dependency.cause());
    }

    /** The table with a key that has this name, or whose name ends so after those of p4c's controls. The label is for a fault. */
    public String keyedTable(String name, String label) {
        List<LogicalTable> found = table(name).map(List::of).orElseGet(() -> tables.stream()
                .filter(table -> table.name().endsWith("." + name))
                .toList());
        if (found.isEmpty()) {
            throw new BadInput(label, "there is no table named " + name);
        } else if (found.size() > 1) {
            throw new BadInput(
                    label,
                    name + " could be " + found.stream().map(LogicalTable::name).collect(Collectors.joining(" or ")));
        } else if (!found.get(0).hasKey()) {
            throw new BadInput(label, name + " has no key, and so no entries");
        }
        return found.get(0).name();
    }
}
