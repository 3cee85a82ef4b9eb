package flowproof.engine.equivalence.differential.generator;

import flowproof.engine.equivalence.differential.generator.TextRuleset.Bucket;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Filler;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Flow;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Group;
import flowproof.engine.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rewrites of flows, tables and groups. Each returns the ruleset unchanged if it finds nothing to work on. */
public final class TableRewrites {
    private final Dice dice;
    private final TextRuleset rules;
    private final int at;
    private final Flow flow;

    public TableRewrites(Dice dice, TextRuleset rules) {
        this.dice = dice;
        this.rules = rules;
        at = dice.below(rules.flows().size());
        flow = rules.flows().get(at);
    }

    /** Keeps their order, which goto_table needs. */
    public TextRuleset renumberTables() {
        IntUnaryOperator renumber = table -> 2 * table;
        Pattern reference = Pattern.compile("(table[=:]|resubmit\\(\\d*,)(\\d+)");
        return rules.withFlows(rules.flows().stream()
                        .map(each -> each.at(renumber.applyAsInt(each.table()), each.priority()))
                        .toList())
                .withFiller(new Filler(
                        renumber.applyAsInt(rules.filler().table()),
                        rules.filler().count()))
                .mapActions(action -> reference
                        .matcher(action)
                        .replaceAll(found -> "$1" + renumber.applyAsInt(Integer.parseInt(found.group(2)))));
    }

    public TextRuleset renumberConjunction() {
        String id = dice.any("0", "5");
        TextRuleset changed = rules.mapActions(action -> action.replaceAll("conjunction\\(\\d+", "conjunction(" + id));
        return dice.oneIn(4)
                ? changed
                : changed.withFlows(changed.flows().stream()
                        .map(each -> each.withMatch(each.match().stream()
                                .map(term -> term.replaceAll("conj_id=\\d+", "conj_id=" + id))
                                .toList()))
                        .toList());
    }

    /** One flow for each way to meet both clauses. They do not overlap. */
    public TextRuleset expandConjunction() {
        List<Flow> flows = new ArrayList<>(rules.flows().stream()
                .filter(each -> !each.isClause() && !isConjoined(each))
                .toList());
        for (Flow conjoined :
                rules.flows().stream().filter(TableRewrites::isConjoined).toList()) {
            for (Flow first : clauses("1/2)")) {
                for (Flow second : clauses("2/2)")) {
                    List<String> match = Stream.concat(first.match().stream(), second.match().stream())
                            .distinct()
                            .toList();
                    if (match.stream().filter(term -> term.startsWith("nw_src")).count() < 2) {
                        flows.add(conjoined.at(first.table(), first.priority()).withMatch(match));
                    }
                }
            }
        }
        return rules.withFlows(flows);
    }

    private List<Flow> clauses(String ending) {
        return rules.flows().stream()
                .filter(each -> each.actions().stream().anyMatch(action -> action.endsWith(ending)))
                .toList();
    }

    private static boolean isConjoined(Flow candidate) {
        return candidate.match().stream().anyMatch(term -> term.startsWith("conj_id"));
    }

    public TextRuleset reorderBuckets() {
        return changeGroup(group -> group.withBuckets(dice.shuffled(group.buckets())));
    }

    public TextRuleset changeSelection() {
        return changeGroup(group -> group.type().startsWith("select")
                ? new Group(
                        group.id(),
                        dice.any(
                                "select",
                                "select,selection_method=dp_hash",
                                "select,selection_method=hash,fields(ip_src)"),
                        group.buckets())
                : group);
    }

    public TextRuleset doubleWeights() {
        return changeGroup(group -> group.type().startsWith("select")
                ? group.withBuckets(group.buckets().stream()
                        .map(bucket -> new Bucket(
                                bucket.options().isEmpty()
                                        ? "weight:2,"
                                        : bucket.options().replace('2', '4'),
                                bucket.actions()))
                        .toList())
                : group);
    }

    private TextRuleset changeGroup(UnaryOperator<Group> change) {
        if (rules.groups().isEmpty()) {
            return rules;
        }
        int which = dice.below(rules.groups().size());
        return rules.withGroups(
                Lists.with(rules.groups(), which, change.apply(rules.groups().get(which))));
    }

    public TextRuleset addFinalDrop() {
        boolean taken = rules.table(flow.table()).stream().anyMatch(each -> each.priority() == 0);
        return taken ? rules : rules.plus(new Flow(flow.table(), 0, List.of(), List.of()));
    }

    public TextRuleset raiseLastRule() {
        return flow.priority() == 0 ? rules.with(at, flow.at(flow.table(), 2)) : rules;
    }

    /** Never the last of table 0, without which the rest would be a fragment. */
    public TextRuleset dropFlow() {
        return flow.table() == 0 && rules.table(0).size() == 1
                ? rules
                : rules.withFlows(Lists.without(rules.flows(), at));
    }

    public TextRuleset dropCondition() {
        return flow.match().size() < 2 || flow.isClause()
                ? rules
                : rules.with(
                        at,
                        flow.withMatch(Lists.without(flow.match(), flow.match().size() - 1)));
    }

    public TextRuleset gotoAsResubmit() {
        return instructionAsActions("goto_table:", text -> List.of("resubmit(," + text.replaceAll("\\D", "") + ")"));
    }

    public TextRuleset applyTheSetAtOnce() {
        return instructionAsActions("write_actions", Lists::arguments);
    }

    private TextRuleset instructionAsActions(String name, Function<String, List<String>> actions) {
        for (int i = 0; i < flow.instructions().size(); i++) {
            String instruction = flow.instructions().get(i);
            if (instruction.startsWith(name)) {
                return rules.with(
                        at,
                        flow.withActions(Lists.concat(flow.actions(), actions.apply(instruction)))
                                .withInstructions(Lists.without(flow.instructions(), i)));
            }
        }
        return rules;
    }
}
