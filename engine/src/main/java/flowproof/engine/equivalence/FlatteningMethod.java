package flowproof.engine.equivalence;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.forward.Disagreement;
import flowproof.engine.equivalence.forward.ForwardComparison;
import flowproof.engine.equivalence.forward.QuirkCheck;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.flatten.ActionFacts;
import flowproof.engine.flatten.Flattener;
import flowproof.engine.flatten.Flattener.FlatRule;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The method of Sanger, Luckie and Nelson, "Identifying Equivalent SDN Forwarding Behaviour". Each side becomes one
 * table (their section 3.1) with canonical actions (3.2), and then one diagram (3.3). Where the diagrams differ, a
 * write may be redundant (3.4), so those packets are compared bit by bit. The cost is that of the single tables, which
 * can be the product of the pipeline's.
 */
final class FlatteningMethod {
    private FlatteningMethod() {}

    static void compare(ComparisonContext context, Match scope, Findings<Counterexample> findings) {
        if (!context.a().pipeline().setting().isPlain()
                || !context.site().agreements().isEmpty()) {
            throw new LimitExceeded(
                    "flattening takes no port listing, no site rules and no dump of only some tables; the direct method does");
        }
        Space space = context.space();
        Diagrams dd = space.dd();
        int arrivals = space.set(scope);
        Database facts = Theory.facts("actions.dl");
        Interner<String> lists = new Interner<>();
        lists.id("");
        List<List<FlatRule>> flat = new ArrayList<>();
        int[] diagrams = new int[2];
        for (TableDiagrams side : List.of(context.a(), context.b())) {
            List<FlatRule> rules = Flattener.of(space, side, arrivals);
            ActionFacts stated = new ActionFacts(
                    facts, side.pipeline().ruleset(), side.pipeline().dialect(), flat.isEmpty() ? "a" : "b");
            int[] cubes = rules.stream()
                    .mapToInt(rule -> Cubes.single(
                            dd,
                            space.layout().literals(rule.match()),
                            dd.terminal(lists.id(stated.root(rule.actions())))))
                    .toArray();
            diagrams[flat.size()] = Diagrams.reduce(cubes, dd::orElse);
            flat.add(rules);
        }
        Interner<List<String>> pairs = new Interner<>();
        int paired = dd.apply(
                dd.operator((a, b) -> pairs.id(List.of(lists.value(a), lists.value(b)))), diagrams[0], diagrams[1]);
        IntStream.range(0, pairs.size())
                .forEach(pair -> facts.add("compared", pairs.value(pair).toArray()));
        context.theory().derive(facts);
        int unlike = dd.and(
                Rewrites.where(
                        dd,
                        paired,
                        pair -> !facts.holds("equivalent", pairs.value(pair).toArray())),
                arrivals);
        int differing = unlike == Diagrams.FALSE ? unlike : beyondRedundantWrites(context, flat, unlike);
        if (differing != Diagrams.FALSE) {
            // The report names the rules as they were written, so it comes from the tables themselves.
            new ForwardComparison(context, differing, findings).report();
            if (findings.provesEquivalence()) {
                throw new IllegalStateException("the two methods disagree");
            }
        } else {
            // A single table cannot tell a miss from a drop, nor what a packet-in carries.
            new QuirkCheck(
                            context,
                            Executor.run(space, context.a(), arrivals),
                            Executor.run(space, context.b(), arrivals),
                            dd.and(arrivals, context.wellFormed()))
                    .review(findings);
        }
    }

    /** Lists of different form can still agree on the packets that get them, bit by bit. */
    private static int beyondRedundantWrites(ComparisonContext context, List<List<FlatRule>> flat, int unlike) {
        List<Ruleset> sources =
                List.of(context.a().pipeline().ruleset(), context.b().pipeline().ruleset());

        List<Behaviour> behaviours = new ArrayList<>();
        for (int side = 0; side < 2; side++) {
            Pipeline single = Pipeline.of(
                    Flattener.asRuleset(sources.get(side), flat.get(side)),
                    context.a().pipeline().setting());
            behaviours.add(Executor.run(context.space(), new TableDiagrams(context.space(), single), unlike));
        }
        int differing = Disagreement.of(
                        context.space(),
                        behaviours.get(0),
                        behaviours.get(1),
                        context.space().dd().and(unlike, context.wellFormed()))
                .in(kind -> true);
        return Rewrites.exists(
                context.space().dd(),
                differing,
                variable -> variable >= context.space().layout().variableCount());
    }
}
