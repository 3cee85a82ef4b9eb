package flowproof.engine.shape;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Ruleset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Converts between a ruleset and its rows. */
public final class Rows {
    private Rows() {}

    public static List<Row> of(Ruleset ruleset) {
        Abstraction abstraction = new Abstraction();
        List<Row> rows = new ArrayList<>();
        ruleset.flows().forEach(flow -> rows.add(abstraction.of(rows.size(), flow)));
        for (Group group : ruleset.groups().values()) {
            group.buckets().forEach(bucket -> rows.add(abstraction.of(rows.size(), group, bucket)));
        }
        return rows;
    }

    /** The ruleset of some rows, with the ports, meters and entry table of the one that they were edited from. */
    public static Ruleset ruleset(String name, List<Row> rows, Ruleset original) {
        Map<Integer, SortedMap<Double, Integer>> priorities = new HashMap<>();
        rows.forEach(row -> priorities
                .computeIfAbsent(row.shape().table(), table -> new TreeMap<>())
                .put(row.rank(), 0));
        for (SortedMap<Double, Integer> table : priorities.values()) {
            int last = -1;
            for (Map.Entry<Double, Integer> level : table.entrySet()) {
                last = Math.max(last + 1, (int) Math.ceil(level.getKey()));
                level.setValue(last);
            }
        }
        List<Flow> flows = new ArrayList<>();
        Map<Long, Group> groups = new HashMap<>();
        for (Row row : rows) {
            Flow flow = row.flow();
            int priority =
                    requireNonNull(requireNonNull(priorities.get(flow.table())).get(row.rank()));
            row.group()
                    .ifPresentOrElse(
                            group -> groups.merge(group.id(), group, Rows::join),
                            () -> flows.add(new Flow(
                                    flow.origin(),
                                    flow.table(),
                                    priority,
                                    flow.match(),
                                    flow.actions(),
                                    flow.cookie())));
        }
        original.groups().values().stream()
                .filter(group -> group.buckets().isEmpty())
                .forEach(group -> groups.putIfAbsent(group.id(), group));
        return new Ruleset(
                name,
                flows,
                groups,
                original.entryTable(),
                original.gaps(),
                original.ports(),
                original.meters(),
                List.of());
    }

    /** An action in flow syntax, or near it. */
    public static String text(Action action) {
        return action instanceof Action.Learn
                ? ActionText.of(action)
                : ActionTerms.of(List.of(action)).stream().map(ShapeTerm::text).collect(Collectors.joining());
    }

    private static Group join(Group first, Group more) {
        List<Group.Bucket> buckets =
                Stream.concat(first.buckets().stream(), more.buckets().stream()).toList();
        return new Group(first.origin(), first.id(), first.type(), first.selection(), buckets, first.hashed());
    }
}
