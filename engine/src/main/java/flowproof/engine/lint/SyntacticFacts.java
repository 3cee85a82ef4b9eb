package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.diagram.Interner;
import flowproof.engine.flatten.ActionFacts;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** States the facts that can be read off the flows' text: their jumps, groups, action lists and conjunctions. */
final class SyntacticFacts {
    /** Stands for the later tables and the action set, which see every change. */
    private static final Action THE_REST = Action.Opaque.unknown("the rest of the pipeline");

    private final Pipeline pipeline;
    private final Database facts;

    private SyntacticFacts(Pipeline pipeline, Database facts) {
        this.pipeline = pipeline;
        this.facts = facts;
    }

    static void state(Pipeline pipeline, Database facts) {
        new SyntacticFacts(pipeline, facts).state();
    }

    private void state() {
        Ruleset ruleset = pipeline.ruleset();
        Set<Class<?>> used = new HashSet<>();
        ruleset.visitActions(action -> used.add(action.getClass()));
        boolean hasSets = used.contains(Action.WriteActions.class);
        boolean returns = hasSets
                || used.contains(Action.Resubmit.class)
                || used.contains(Action.OutputField.class)
                || ruleset.flows().stream().anyMatch(flow -> flow.actions().contains(new Action.Output(Ports.TABLE)));
        ActionFacts lists = new ActionFacts(facts, ruleset, pipeline.dialect(), "");
        Interner<Op> acts = new Interner<>();
        Map<Op, Integer> known = new IdentityHashMap<>();
        Set<Integer> fragment = pipeline.setting().fragment();
        returns |= !fragment.isEmpty();
        (fragment.isEmpty() ? Set.of(ruleset.entryTable()) : fragment).forEach(table -> facts.add("entry", table));
        stateReplaced(ruleset);
        stateLearned(ruleset);
        ruleset.groups().keySet().forEach(id -> facts.add("group", id));
        for (int table : pipeline.tables().keySet()) {
            facts.add("filled", table);
            stateGaps(pipeline.table(table));
            if (pipeline.dialect().missRunsActionSet() || !returns) {
                facts.add("miss_acts", table, acts.id(Op.NOTHING));
            }
        }
        for (Rule rule : pipeline.rules()) {
            Op.visit(rule.op(), op -> {
                if (op instanceof Op.Lookup lookup) {
                    facts.add("jumps", rule.id(), lookup.table());
                }
            });
            if (!rule.isLearned()) {
                List<Action> applied = new ArrayList<>(rule.flow().actions());
                boolean goesOn = applied.removeIf(action -> action instanceof Action.GotoTable);
                applied.removeIf(
                        action -> action instanceof Action.WriteActions || action == Action.Simple.CLEAR_ACTIONS);
                if (goesOn || returns) {
                    applied.add(THE_REST);
                }
                facts.add("flow", rule.id(), rule.flow().table(), known.computeIfAbsent(rule.op(), acts::id));
                if (!rule.op().equals(Op.NOTHING)) {
                    lists.roots(applied).forEach(list -> facts.add("applies", rule.id(), list));
                }
                stateSets(rule, rule.flow().actions(), new HashSet<>());
                stateOutputs(rule);
            }
        }
    }

    private void stateReplaced(Ruleset ruleset) {
        Map<List<Object>, List<Flow>> lost =
                ruleset.replaced().stream().collect(Collectors.groupingBy(SyntacticFacts::place));
        for (Rule rule : lost.isEmpty() ? List.<Rule>of() : pipeline.rules()) {
            for (Flow earlier : lost.getOrDefault(place(rule.flow()), List.of())) {
                facts.add(
                        "replaces",
                        rule.id(),
                        earlier.origin().place(),
                        ActionEquality.sameText(earlier, rule.flow()) ? 1 : 0);
            }
        }
    }

    private void stateLearned(Ruleset ruleset) {
        Map<List<Integer>, Set<Match>> masks = new HashMap<>();
        ruleset.visitActions(action -> {
            if (action instanceof Action.Learn learn) {
                Match mask = Match.ANY;
                for (Action.LearnPart part : learn.parts()) {
                    mask = part.kind() == Action.LearnKind.MATCH
                            ? mask.with(part.target().orElseThrow().bits(), 0)
                            : mask;
                }
                masks.computeIfAbsent(List.of(learn.table(), learn.priority()), unused -> new HashSet<>())
                        .add(mask);
            }
        });
        for (Rule rule : masks.isEmpty() ? List.<Rule>of() : pipeline.rules()) {
            Set<Match> learned = masks.get(List.of(rule.flow().table(), rule.priority()));
            if (rule.isLearned()) {
                facts.add("learnable", rule.id());
            } else if (learned != null
                    && learned.equals(Set.of(new Match(rule.flow().match().terms().stream()
                            .map(term -> new Match.Term(term.slot(), BigInteger.ZERO, term.mask()))
                            .toList())))) {
                facts.add("as_learned", rule.id());
            }
        }
    }

    private static List<Object> place(Flow flow) {
        return List.of(flow.table(), flow.priority(), flow.match());
    }

    /** Only for a flow that is matched on the ingress port, and does nothing that might change it. */
    private void stateOutputs(Rule rule) {
        Match match = rule.flow().match();
        List<Action> actions = rule.flow().actions();
        if (match.mask(Slots.IN_PORT.bits()).bitCount() == Slots.IN_PORT.width()
                && actions.stream().allMatch(TableFacts::keepsIngressPort)) {
            facts.add(
                    "ingress",
                    rule.id(),
                    Ports.name(match.value(Slots.IN_PORT.bits()).longValue()));
            for (Action action : actions) {
                if (action instanceof Action.Output output) {
                    facts.add("outputs_to", rule.id(), Ports.name(output.port()));
                }
            }
        }
    }

    private void stateGaps(Table table) {
        for (Table.Conjunction conjunction : table.conjunctions()) {
            int missing = conjunction.clauses().indexOf(List.<Rule>of());
            conjunction.clauses().stream()
                    .flatMap(List::stream)
                    .min(Comparator.comparingInt(Rule::id))
                    .filter(first -> missing >= 0)
                    .ifPresent(first -> facts.add(
                            "lacks_clause",
                            first.id(),
                            conjunction.id(),
                            (missing + 1) + "/" + conjunction.clauses().size()));
        }
    }

    private void stateSets(Rule rule, List<Action> actions, Set<Long> seenGroups) {
        Action.visit(actions, action -> {
            if (action instanceof Action.WriteActions write) {
                stateSkipped(rule, write.actions());
            } else if (action instanceof Action.ToGroup to && seenGroups.add(to.id())) {
                facts.add("uses", rule.id(), to.id());
                Group group = pipeline.ruleset().groups().get(to.id());
                for (Group.Bucket bucket : group == null ? List.<Group.Bucket>of() : group.buckets()) {
                    stateSkipped(rule, bucket.actions());
                    if (!bucket.actions().isEmpty() && !ActionSet.hasOutput(bucket.actions())) {
                        facts.add("blind_bucket", rule.id(), to.id());
                    }
                    stateSets(rule, bucket.actions(), seenGroups);
                }
            }
        });
    }

    private void stateSkipped(Rule rule, List<Action> written) {
        List<Action> skipped = new ArrayList<>(written);
        ActionSet.after(List.of(), written).forEach(skipped::remove);
        skipped.forEach(action -> facts.add("skipped", rule.id(), ActionText.of(action)));
    }
}
