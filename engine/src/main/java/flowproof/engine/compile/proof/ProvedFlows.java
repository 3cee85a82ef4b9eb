package flowproof.engine.compile.proof;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Rules in the syntax of ovs-ofctl for OpenFlow 1.3, whose very text has been read back and checked. All flows are printed here. */
public final class ProvedFlows {
    private final List<String> lines;
    private final Ruleset ruleset;

    /** The proof gets what was read back, and throws if that is wrong. A flow's origin, if it has a text, becomes a comment. */
    public ProvedFlows(Ruleset made, Consumer<Ruleset> proof) {
        List<String> text = new ArrayList<>();
        Set<Long> printed = new HashSet<>();
        made.groups().values().forEach(group -> print(group, made.groups(), printed, text));
        made.flows().forEach(flow -> text.add(line(flow)));
        lines = Collections.unmodifiableList(text);
        ruleset = FlowSyntax.ruleset(made.name(), String.join("\n", lines));
        proof.accept(ruleset);
    }

    public static Ruleset ruleset(List<Flow> flows, Map<Long, Group> groups) {
        return new Ruleset("the compiled flows", flows, groups, 0, Set.of(), PortListing.NONE);
    }

    /** The groups come first, each after those that it uses. */
    public List<String> lines() {
        return lines;
    }

    /** As it was read back from the lines. */
    public Ruleset ruleset() {
        return ruleset;
    }

    /** How many flows each table has, by its number. */
    public SortedMap<Integer, Long> flowsByTable() {
        return ruleset.flows().stream()
                .collect(Collectors.groupingBy(Flow::table, TreeMap::new, Collectors.counting()));
    }

    public int flowCount() {
        return ruleset.flows().size();
    }

    public int groupCount() {
        return ruleset.groups().size();
    }

    private static void print(Group group, Map<Long, Group> groups, Set<Long> printed, List<String> text) {
        if (printed.add(group.id())) {
            group.buckets().stream()
                    .flatMap(bucket -> bucket.actions().stream())
                    .filter(Action.ToGroup.class::isInstance)
                    .forEach(
                            to -> print(requireNonNull(groups.get(((Action.ToGroup) to).id())), groups, printed, text));
            text.add(ActionText.of(group));
        }
    }

    private static String line(Flow flow) {
        String match = flow.match().toString();
        String actions = flow.actions().stream().map(ProvedFlows::action).collect(Collectors.joining(","));
        return "table=" + flow.table() + ",priority=" + flow.priority() + (match.isEmpty() ? "" : "," + match)
                + " actions=" + (actions.isEmpty() ? "drop" : actions)
                + (flow.origin().text().isEmpty() ? "" : " # " + flow.origin().text());
    }

    /** OpenFlow 1.3 has an instruction for the metadata, and no masked action. */
    private static String action(Action action) {
        return action instanceof Action.SetField set && set.field().bits().touches(Slots.METADATA)
                ? "write_metadata:" + FlowText.hex(set.value()) + "/" + FlowText.hex(set.mask())
                : ActionText.of(action);
    }
}
