package flowproof.engine.equivalence.differential;

import flowproof.engine.equivalence.differential.bench.IncomingFrame;
import flowproof.engine.equivalence.differential.bench.TestTraffic;
import flowproof.engine.equivalence.differential.generator.Lists;
import flowproof.engine.equivalence.differential.generator.TextRuleset;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Bucket;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Filler;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Flow;
import flowproof.engine.equivalence.differential.generator.TextRuleset.Group;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Takes packets, flows and actions out of a fault for as long as it stays one of its kind. */
final class Shrinker {
    private final VerdictOracle judge;
    private final Set<RulesetPair> tried = new HashSet<>();
    private Fault fault;

    private Shrinker(VerdictOracle judge, Fault fault) {
        this.judge = judge;
        this.fault = fault;
    }

    static Fault shrink(VerdictOracle judge, Fault fault) throws IOException {
        Shrinker shrinker = new Shrinker(judge, fault);
        for (Fault before = null; before != shrinker.fault; ) {
            before = shrinker.fault;
            shrinker.dropPackets();
            shrinker.cut(Shrinker::largeCuts);
            shrinker.cut(Shrinker::smallCuts);
        }
        return shrinker.fault;
    }

    /** In runs of halving length, since most faults need one packet of twenty. */
    private void dropPackets() throws IOException {
        for (int run = 16; run > 0; run /= 2) {
            for (int end = arrivals().size(); end > 0; end -= run) {
                List<IncomingFrame> rest = Lists.splice(arrivals(), Math.max(0, end - run), end, List.of());
                if (rest.isEmpty() || !fault.kind().startsWith("equivalent")) {
                    continue;
                }
                attempt(fault.pair()
                        .with(new TestTraffic(rest, fault.pair().traffic().resumes())));
            }
        }
        attempt(fault.pair().with(new TestTraffic(arrivals(), false)));
    }

    private List<IncomingFrame> arrivals() {
        return fault.pair().traffic().arrivals();
    }

    /** A cut is made on both sides, wherever it fits, so that they stay alike. */
    private void cut(Function<TextRuleset, List<UnaryOperator<TextRuleset>>> cutsOf) throws IOException {
        for (UnaryOperator<TextRuleset> cut : Lists.concat(
                cutsOf.apply(fault.pair().a()), cutsOf.apply(fault.pair().b()))) {
            attempt(fault.pair()
                    .with(cut.apply(fault.pair().a()), cut.apply(fault.pair().b())));
        }
    }

    private void attempt(RulesetPair smaller) throws IOException {
        // Without a table 0 a ruleset is a fragment, which means something else.
        boolean whole = !smaller.a().table(0).isEmpty() && !smaller.b().table(0).isEmpty();
        if (whole && !smaller.equals(fault.pair()) && !smaller.a().equals(smaller.b()) && tried.add(smaller)) {
            judge.judge(smaller)
                    .fault()
                    .filter(found -> found.kind().equals(fault.kind()))
                    .ifPresent(found -> fault = found);
        }
    }

    private static List<UnaryOperator<TextRuleset>> largeCuts(TextRuleset side) {
        List<UnaryOperator<TextRuleset>> cuts = new ArrayList<>();
        cuts.add(rules -> rules.withFiller(Filler.NONE));
        for (Flow gone : side.flows()) {
            cuts.add(rules -> rules.withFlows(
                    rules.flows().stream().filter(flow -> !isTwin(flow, gone)).toList()));
        }
        for (Group gone : side.groups()) {
            cuts.add(rules -> without(rules, "group:" + gone.id())
                    .withGroups(rules.groups().stream()
                            .filter(group -> group.id() != gone.id())
                            .toList()));
            for (Bucket bucket : gone.buckets()) {
                cuts.add(rules -> rules.withGroups(rules.groups().stream()
                        .map(group ->
                                group.buckets().size() > 1 && group.buckets().contains(bucket)
                                        ? group.withBuckets(Lists.without(
                                                group.buckets(), group.buckets().indexOf(bucket)))
                                        : group)
                        .toList()));
            }
        }
        return cuts;
    }

    private static List<UnaryOperator<TextRuleset>> smallCuts(TextRuleset side) {
        List<UnaryOperator<TextRuleset>> cuts = new ArrayList<>();
        Set<String> actions = new LinkedHashSet<>();
        side.mapActions(action -> {
            collect(action, actions);
            return action;
        });
        for (String action : actions) {
            cuts.add(rules -> without(rules, action));
            if (action.startsWith("ct(")) {
                List<String> options = Lists.arguments(action);
                for (int at = 0; at < options.size(); at++) {
                    String simpler = Lists.call("ct", Lists.without(options, at));
                    cuts.add(rules -> rules.mapActions(text -> text.replace(action, simpler)));
                }
            }
        }
        for (Flow twin : side.flows()) {
            for (String action : twin.actions()) {
                cuts.add(rules -> change(rules, twin, flow -> flow.withActions(without(flow.actions(), action))));
            }
            if (twin.match().size() > 1 && !twin.isClause()) {
                cuts.add(rules -> change(
                        rules,
                        twin,
                        flow -> flow.withMatch(
                                Lists.without(flow.match(), flow.match().size() - 1))));
            }
        }
        return cuts;
    }

    private static void collect(String action, Set<String> actions) {
        actions.add(action);
        if (action.startsWith("clone(")) {
            Lists.arguments(action).forEach(inner -> collect(inner, actions));
        }
    }

    private static TextRuleset change(TextRuleset rules, Flow twin, UnaryOperator<Flow> change) {
        return rules.withFlows(rules.flows().stream()
                .map(flow -> isTwin(flow, twin) ? change.apply(flow) : flow)
                .toList());
    }

    private static boolean isTwin(Flow one, Flow other) {
        return one.table() == other.table()
                && one.priority() == other.priority()
                && one.match().equals(other.match());
    }

    private static TextRuleset without(TextRuleset rules, String gone) {
        return rules.mapLists(list -> without(list, gone));
    }

    private static List<String> without(List<String> actions, String gone) {
        return actions.stream()
                .filter(action -> !action.equals(gone))
                .map(action -> action.startsWith("clone(")
                        ? Lists.call("clone", without(Lists.arguments(action), gone))
                        : action)
                .toList();
    }
}
