package flowproof.engine.equivalence.differential.generator;

import flowproof.engine.equivalence.differential.generator.RandomActions.Feature;
import flowproof.engine.equivalence.differential.generator.RandomActions.Place;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Bucket;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Filler;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Flow;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Group;
import flowproof.engine.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Small rulesets in which most packets reach most tables. Only a conjunction's clauses share a priority. */
public final class RandomRules {
    private static final int GROUPS = 2;
    private static final int CHAIN_TABLE = 40;

    private final Dice dice;
    private final List<Feature> features = new ArrayList<>();
    private final RandomActions actions;

    public RandomRules(Dice dice) {
        this.dice = dice;
        for (int count = dice.between(1, 2); count > 0; count--) {
            features.add(dice.any(Feature.values()));
        }
        // These have the most ways to disturb the others.
        features.add(
                dice.any(Feature.CONNTRACK, Feature.NAT, Feature.GROUPS, Feature.CLONE, dice.any(Feature.values())));
        actions = new RandomActions(dice, features, has(Feature.GROUPS) ? GROUPS : 0);
    }

    public TextRuleset rules() {
        List<Flow> flows = new ArrayList<>();
        for (int table = 0; table <= RandomActions.LAST_TABLE; table++) {
            if (dice.oneIn(2)) {
                List<String> protocol = protocol();
                boolean narrow = !protocol.equals(List.of("ip")) && dice.oneIn(2);
                flows.add(flow(table, 40, narrow ? protocol : Lists.concat(protocol, condition(table))));
            }
            if (table == 0 || !dice.oneIn(6)) {
                flows.add(flow(
                        table, dice.any(20, 20, 20, 0), table == 0 || !dice.oneIn(8) ? commonProtocol() : protocol()));
            }
        }
        int busy = dice.any(0, 0, 1);
        if (has(Feature.CONJUNCTION)) {
            flows.addAll(conjunction(busy));
        }
        List<Group> groups = has(Feature.GROUPS) ? List.of(group(2), group(1)) : List.of();
        int filler = dice.oneIn(has(Feature.CONJUNCTION) ? 3 : 12) ? dice.any(70, 70, 70, 600) : 0;
        TextRuleset rules = withoutUnreached(new TextRuleset(groups, flows, new Filler(busy, filler)));
        return has(Feature.CHAIN) ? chained(rules) : rules;
    }

    /** A rewrite of a table or a group that nothing leads to would test little. */
    private static TextRuleset withoutUnreached(TextRuleset rules) {
        String calls = rules.toString().replaceAll("(?m)^table=\\d+", "");
        TextRuleset fewer = rules.withFlows(rules.flows().stream()
                        .filter(flow -> flow.table() == 0
                                || Stream.of("table=%d", "table:%d", ",%d)")
                                        .anyMatch(call -> calls.contains(call.formatted(flow.table()))))
                        .toList())
                .withGroups(rules.groups().stream()
                        .filter(group -> calls.contains("group:" + group.id()))
                        .toList());
        return fewer.equals(rules) ? rules : withoutUnreached(fewer);
    }

    private boolean has(Feature feature) {
        return features.contains(feature);
    }

    private Flow flow(int table, int priority, List<String> match) {
        boolean last = table == RandomActions.LAST_TABLE;
        Place place = new Place(table, match, last ? GROUPS + 1 : 1);
        List<String> applied =
                table > 0 && dice.oneIn(last ? 2 : 5) ? List.of() : actions.list(place, table == 0 ? 4 : 3);
        List<String> instructions = new ArrayList<>();
        if (has(Feature.ACTION_SET) && dice.oneIn(8)) {
            instructions.add("clear_actions");
        }
        if (dice.oneIn(has(Feature.ACTION_SET) ? 2 : 20)) {
            instructions.add("write_actions(" + actions.forTheSet(place) + ")");
        }
        if (!last && dice.oneIn(has(Feature.ACTION_SET) ? 2 : 6)) {
            instructions.add("goto_table:" + (table + 1));
        } else if (!dice.oneIn(6)) {
            applied = Lists.concat(applied, actions.ending(place));
        }
        return new Flow(table, priority, match, applied, instructions);
    }

    private List<String> commonProtocol() {
        return dice.oneIn(has(Feature.MPLS) || has(Feature.VLAN) ? 3 : 12) ? List.of() : List.of("ip");
    }

    private List<String> protocol() {
        if (has(Feature.MPLS) && dice.oneIn(2)) {
            return List.of("mpls");
        } else if (has(Feature.NEIGHBOURS) && !dice.oneIn(3)) {
            return List.of("icmp6", "icmp_type=135");
        } else if (has(Feature.VLAN) && dice.oneIn(2)) {
            return List.of("ip", "dl_vlan=5");
        }
        return List.of(dice.any("ip", "ip", "ip", "ip", "udp", "tcp"));
    }

    private List<String> condition(int table) {
        if (table == 0) {
            return dice.any(List.of("in_port=1"), List.of("in_port=2"), List.of("dl_src=00:00:00:00:00:01"));
        } else if ((has(Feature.CONNTRACK) || has(Feature.NAT)) && !dice.oneIn(3)) {
            return List.of(
                    dice.oneIn(3)
                            ? dice.any("ct_mark=1", "ct_mark=0", "ct_label=1", "ct_zone=1")
                            : "ct_state="
                                    + dice.any(
                                            "+trk+new",
                                            "+trk+est",
                                            "+trk+rpl",
                                            "+trk+inv",
                                            "-trk",
                                            "+trk",
                                            "+trk+snat",
                                            "+trk+dnat"));
        }
        return List.of(dice.any(
                "reg0=1", "reg0=1/1", "reg0=0", "reg1=1", "metadata=1", "in_port=1", "dl_dst=00:00:00:00:00:02"));
    }

    private List<Flow> conjunction(int table) {
        int id = dice.any(0, 1, 1, 1);
        int priority = dice.any(30, 50, 50);
        List<String> clauses = List.of("nw_src=10.0.0.1", dice.any("nw_dst=10.0.0.2", "in_port=1"));
        List<Flow> flows = new ArrayList<>();
        for (int clause = 0; clause < 2; clause++) {
            List<String> parts = dice.oneIn(10) ? List.of("1/2", "2/2") : List.of(clause + 1 + "/2");
            flows.add(new Flow(
                    table,
                    priority,
                    List.of("ip", clauses.get(clause)),
                    parts.stream()
                            .map(part -> "conjunction(" + id + "," + part + ")")
                            .toList()));
        }
        if (dice.oneIn(2)) {
            flows.add(flows.get(0).withMatch(List.of("ip", "nw_src=10.0.0.2")));
        }
        flows.add(flow(table, priority + dice.any(-2, 2, 2, -26), List.of("ip", "conj_id=" + id)));
        if (dice.oneIn(2)) {
            flows.add(flow(table, 26, List.of("ip", dice.among(clauses))));
        }
        return flows;
    }

    private Group group(int id) {
        String type = dice.any(
                "all",
                "all",
                "indirect",
                "ff",
                "select",
                "select",
                "select,selection_method=dp_hash",
                "select,selection_method=hash,fields(" + dice.any("ip_src", "reg0", "eth_src", "ip_dst,reg0") + ")");
        Place place = new Place(RandomActions.LAST_TABLE - 1, List.of("ip"), id + 1);
        List<Bucket> buckets = new ArrayList<>();
        for (int count = type.equals("indirect") ? 1 : dice.any(1, 2, 2, 2, 3); count > 0; count--) {
            String options = type.equals("ff")
                    ? "watch_port:" + dice.any(2, 3, 70) + ","
                    : type.startsWith("select") && dice.oneIn(5) ? "weight:" + dice.any(0, 2) + "," : "";
            List<String> start = dice.oneIn(2) ? actions.list(place, 1) : List.of();
            buckets.add(new Bucket(options, Lists.concat(start, actions.ending(place))));
        }
        return new Group(id, type, buckets);
    }

    /** Puts lookups before table 0, about as many as the switch will recirculate. */
    private TextRuleset chained(TextRuleset rules) {
        int length = dice.between(3, 6);
        int end = CHAIN_TABLE + length;
        List<Flow> flows = new ArrayList<>();
        for (Flow flow : rules.flows()) {
            // A goto_table cannot lead back to a lower table.
            flows.add(
                    flow.table() > 0
                            ? flow
                            : flow.at(end, flow.priority())
                                    .withActions(
                                            flow.instructions().contains("goto_table:1")
                                                    ? Lists.concat(flow.actions(), List.of("resubmit(,1)"))
                                                    : flow.actions())
                                    .withInstructions(flow.instructions().stream()
                                            .filter(text -> !text.startsWith("goto"))
                                            .toList()));
        }
        for (int link = 0; link < length; link++) {
            String lookup = "ct(table=" + (CHAIN_TABLE + link + 1) + ")";
            flows.add(new Flow(link == 0 ? 0 : CHAIN_TABLE + link, 20, List.of("ip"), List.of(lookup)));
        }
        return rules.withFlows(flows);
    }
}
