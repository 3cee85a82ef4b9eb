package flowproof.engine.equivalence.differential.generator;

import flowproof.engine.equivalence.differential.generator.TextRuleset.Bucket;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Flow;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Group;
import flowproof.engine.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rewrites of one list of actions. Each returns the ruleset unchanged if it finds nothing to work on. */
public final class ListRewrites {
    private static final int SPARE_TABLE = 60;
    private static final int SPARE_GROUP = 9;

    private final Dice dice;
    private final TextRuleset rules;

    public ListRewrites(Dice dice, TextRuleset rules) {
        this.dice = dice;
        this.rules = rules;
    }

    public TextRuleset wrapInClone() {
        return replaceRun(run -> List.of(Lists.call("clone", run)));
    }

    public TextRuleset unwrapClone() {
        return replace("clone\\(.*", Lists::arguments);
    }

    public TextRuleset swapNeighbours() {
        return edit(list -> {
            if (list.size() < 2) {
                return list;
            }
            int at = dice.below(list.size() - 1);
            return Lists.splice(list, at, at + 2, List.of(list.get(at + 1), list.get(at)));
        });
    }

    /** Removes one action that fits the pattern. */
    public TextRuleset drop(String pattern) {
        return replace(pattern, action -> List.of());
    }

    public TextRuleset repeat() {
        return replace("(ct|learn|set_field|move|load|check_pkt|pop_queue).*", action -> List.of(action, action));
    }

    public TextRuleset dropLookup() {
        return replace("ct\\((?!commit).*", action -> Lists.arguments(action).stream()
                .filter(option -> option.startsWith("table="))
                .map(option -> "resubmit(," + option.substring("table=".length()) + ")")
                .toList());
    }

    public TextRuleset dropConntrackOption() {
        return replace("ct\\(.+\\)", action -> {
            List<String> options = Lists.arguments(action);
            return List.of(Lists.call("ct", Lists.without(options, dice.below(options.size()))));
        });
    }

    public TextRuleset commitApart() {
        return replace(
                "ct\\(commit.*table=.*",
                action -> List.of(
                        action.replaceAll(",table=\\d+", ""),
                        Lists.call(
                                "ct",
                                Lists.arguments(action).stream()
                                        .filter(option -> option.matches("(table|zone)=.*"))
                                        .toList())));
    }

    public TextRuleset changeLearn() {
        return replace(
                "learn.*",
                action -> List.of(dice.any(
                        action.replace("timeout=300", "timeout=600"),
                        action.replace("hard_", "idle_"),
                        action.replaceAll(",\\w+_timeout=\\d+", ""),
                        action.replace("limit=1", "limit=2"),
                        action.replaceAll("cookie=\\d+", "cookie=" + (RandomActions.LEARNED + 2)))));
    }

    /** Adds actions that undo each other, next to each other or around a run. */
    public TextRuleset addPair() {
        List<String> pair = dice.any(
                List.of("push_vlan:0x8100", "pop_vlan"),
                List.of("push_mpls:0x8847", "pop_mpls:0x0800"),
                List.of("push:NXM_NX_REG0[]", "pop:NXM_NX_REG0[]"),
                List.of("push:NXM_OF_IP_DST[0..3]", "pop:NXM_OF_IP_DST[0..3]"),
                List.of("push:NXM_OF_IP_DST[0..3],load:7->NXM_OF_IP_DST[0..3]", "pop:NXM_OF_IP_DST[0..3]"),
                List.of("set_queue:1", "pop_queue"));
        return replaceRun(run -> dice.oneIn(3)
                ? Lists.split(pair.get(0) + "," + String.join(",", run) + "," + pair.get(1))
                : Lists.concat(Lists.split(String.join(",", pair)), run));
    }

    public TextRuleset addIdleAction() {
        String idle = dice.any(
                "ct_clear",
                "clone(ct_clear)",
                "ct()",
                "ct(zone=5)",
                "ct(table=99)",
                "resubmit(,99)",
                "note:01",
                "set_field:1->reg5",
                "check_pkt_larger(64)->NXM_NX_REG5[0]",
                "clone(set_field:10.0.0.7->ip_dst)",
                "clone(dec_ttl)",
                "clone(exit)",
                "clone(push_vlan:0x8100)",
                "move:NXM_OF_IP_DST[]->NXM_OF_IP_DST[]");
        return replaceRun(run -> dice.oneIn(2) ? Lists.concat(run, List.of(idle)) : Lists.concat(List.of(idle), run));
    }

    public TextRuleset splitIntoTable() {
        return moveOut("resubmit(," + SPARE_TABLE + ")", this::spareTable);
    }

    public TextRuleset splitIntoLookup() {
        return moveOut("ct(table=" + SPARE_TABLE + ")", this::spareTable);
    }

    public TextRuleset splitIntoGroup() {
        String type = dice.any("indirect", "all", "select", "select,selection_method=hash,fields(ip_src)");
        return moveOut(
                "group:" + SPARE_GROUP,
                (changed, run) -> changed.withGroups(Lists.concat(
                        List.of(new Group(SPARE_GROUP, type, List.of(new Bucket("", run)))), changed.groups())));
    }

    public TextRuleset inlineTable() {
        return replace("resubmit\\(,\\d+\\)", action -> {
            List<Flow> table = rules.table(Integer.parseInt(action.replaceAll("\\D", "")));
            return table.size() == 1 && table.get(0).instructions().isEmpty()
                    ? table.get(0).actions()
                    : List.of(action);
        });
    }

    public TextRuleset inlineGroup() {
        return replace("group:\\d+", action -> rules.groups().stream()
                .filter(group -> action.equals("group:" + group.id()))
                .flatMap(group -> group.buckets().stream().limit(group.type().equals("all") ? Long.MAX_VALUE : 1))
                .flatMap(bucket ->
                        dice.oneIn(3) ? bucket.actions().stream() : Stream.of(Lists.call("clone", bucket.actions())))
                .toList());
    }

    private TextRuleset spareTable(TextRuleset changed, List<String> run) {
        boolean needsIp = String.join(",", run).matches("(?i).*(ct\\(|ip_|dec_ttl|nw_).*");
        return changed.plus(new Flow(SPARE_TABLE, 20, needsIp ? List.of("ip") : List.of(), run));
    }

    private TextRuleset moveOut(String call, BiFunction<TextRuleset, List<String>, TextRuleset> addCallee) {
        List<String> moved = new ArrayList<>();
        TextRuleset changed = replaceRun(run -> {
            moved.addAll(run);
            return List.of(call);
        });
        return moved.isEmpty() ? rules : addCallee.apply(changed, moved);
    }

    private TextRuleset replace(String pattern, Function<String, List<String>> change) {
        return edit(list -> {
            List<Integer> places = IntStream.range(0, list.size())
                    .filter(at -> list.get(at).matches(pattern))
                    .boxed()
                    .toList();
            if (places.isEmpty()) {
                return list;
            }
            int at = dice.among(places);
            return Lists.splice(list, at, at + 1, change.apply(list.get(at)));
        });
    }

    private TextRuleset replaceRun(UnaryOperator<List<String>> change) {
        return edit(list -> {
            if (list.isEmpty()) {
                return list;
            }
            int from = dice.below(list.size());
            int to = dice.between(from + 1, list.size());
            return Lists.splice(list, from, to, change.apply(list.subList(from, to)));
        });
    }

    /** Changes the actions of one bucket or flow, or of a clone among them. */
    private TextRuleset edit(UnaryOperator<List<String>> change) {
        if (!rules.groups().isEmpty() && dice.oneIn(5)) {
            int which = dice.below(rules.groups().size());
            Group group = rules.groups().get(which);
            int at = dice.below(group.buckets().size());
            Bucket old = group.buckets().get(at);
            Bucket bucket = new Bucket(old.options(), within(old.actions(), change));
            return rules.withGroups(
                    Lists.with(rules.groups(), which, group.withBuckets(Lists.with(group.buckets(), at, bucket))));
        }
        // Earlier flows are met by more packets.
        int at = Math.min(
                dice.below(rules.flows().size()), dice.below(rules.flows().size()));
        Flow flow = rules.flows().get(at);
        return flow.isClause() ? rules : rules.with(at, flow.withActions(within(flow.actions(), change)));
    }

    private List<String> within(List<String> list, UnaryOperator<List<String>> change) {
        for (int at = 0; at < list.size(); at++) {
            if (list.get(at).startsWith("clone(") && dice.oneIn(4)) {
                return Lists.with(list, at, Lists.call("clone", within(Lists.arguments(list.get(at)), change)));
            }
        }
        return change.apply(list);
    }
}
