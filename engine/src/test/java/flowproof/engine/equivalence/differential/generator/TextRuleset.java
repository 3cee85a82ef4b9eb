package flowproof.engine.equivalence.differential.generator;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A ruleset in a form that is easy to rewrite. Actions stay text, so that nothing here leans on the readers under test. */
public record TextRuleset(List<Group> groups, List<Flow> flows, Filler filler) {
    /** The instructions are those after the actions that are applied at once, such as goto_table. */
    public record Flow(int table, int priority, List<String> match, List<String> actions, List<String> instructions) {
        Flow(int table, int priority, List<String> match, List<String> actions) {
            this(table, priority, match, actions, List.of());
        }

        public Flow withMatch(List<String> value) {
            return new Flow(table, priority, value, actions, instructions);
        }

        public Flow withActions(List<String> value) {
            return new Flow(table, priority, match, value, instructions);
        }

        Flow withInstructions(List<String> value) {
            return new Flow(table, priority, match, actions, value);
        }

        Flow at(int otherTable, int otherPriority) {
            return new Flow(otherTable, otherPriority, match, actions, instructions);
        }

        public boolean isClause() {
            return actions.stream().anyMatch(action -> action.startsWith("conjunction"));
        }

        @Override
        public String toString() {
            return String.join(",", Lists.concat(List.of("table=" + table, "priority=" + priority), match))
                    + " actions=" + orDrop(Lists.concat(actions, instructions));
        }
    }

    /** The options, such as a weight, end with a comma. */
    public record Bucket(String options, List<String> actions) {}

    /** The type comes with its selection method. */
    public record Group(int id, String type, List<Bucket> buckets) {
        public Group withBuckets(List<Bucket> value) {
            return new Group(id, type, value);
        }

        @Override
        public String toString() {
            return buckets.stream()
                    .map(bucket -> ",bucket=" + bucket.options() + "actions=" + orDrop(bucket.actions()))
                    .collect(Collectors.joining("", "group_id=" + id + ",type=" + type, ""));
        }
    }

    /** Rules that no test packet meets, and that make their table a large one. */
    public record Filler(int table, int count) {
        public static final Filler NONE = new Filler(0, 0);

        String line(int number) {
            return "table=" + table + ",priority=7,tcp,tp_dst=" + (1000 + number) + " actions=output:4";
        }
    }

    public TextRuleset withFlows(List<Flow> value) {
        return new TextRuleset(groups, value, filler);
    }

    public TextRuleset withGroups(List<Group> value) {
        return new TextRuleset(value, flows, filler);
    }

    public TextRuleset withFiller(Filler value) {
        return new TextRuleset(groups, flows, value);
    }

    TextRuleset with(int at, Flow flow) {
        return withFlows(Lists.with(flows, at, flow));
    }

    TextRuleset plus(Flow flow) {
        return withFlows(Lists.concat(flows, List.of(flow)));
    }

    public List<Flow> table(int number) {
        return flows.stream().filter(flow -> flow.table() == number).toList();
    }

    /** Applies a change to every list of actions or instructions. */
    public TextRuleset mapLists(UnaryOperator<List<String>> change) {
        return new TextRuleset(
                groups.stream()
                        .map(group -> group.withBuckets(group.buckets().stream()
                                .map(bucket -> new Bucket(bucket.options(), change.apply(bucket.actions())))
                                .toList()))
                        .toList(),
                flows.stream()
                        .map(flow -> flow.withActions(change.apply(flow.actions()))
                                .withInstructions(change.apply(flow.instructions())))
                        .toList(),
                filler);
    }

    public TextRuleset mapActions(UnaryOperator<String> change) {
        return mapLists(list -> list.stream().map(change).toList());
    }

    /** Groups come first, as a flow may only name those that exist. */
    public List<String> lines() {
        return Stream.concat(
                        Stream.concat(groups.stream(), flows.stream()).map(Object::toString),
                        IntStream.range(0, filler.count()).mapToObj(filler::line))
                .toList();
    }

    private static String orDrop(List<String> actions) {
        return actions.isEmpty() ? "drop" : String.join(",", actions);
    }

    /** With the filler cut short. */
    @Override
    public String toString() {
        return String.join("\n", withFiller(Filler.NONE).lines())
                + (filler.count() == 0
                        ? ""
                        : "\n" + filler.line(0) + "\n# and so on, for " + filler.count() + " ports");
    }
}
