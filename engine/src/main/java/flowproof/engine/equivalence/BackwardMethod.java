package flowproof.engine.equivalence;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.backward.BackwardComparison;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.forward.ForwardComparison;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Match;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Compares pipelines whose lookups return, by the backward analysis of their product.
 *
 * <p>A bounded symbolic execution of both pipelines, the <em>whole run</em>, backs it up. That decides small rulesets
 * which the backward analysis leaves open, and checks a proof for what the product does not model: Open vSwitch's
 * limits on lookups, and its quirks.
 */
final class BackwardMethod {
    /** A whole run either ends soon or explodes, so a larger limit would seldom help. */
    private static final int SECOND_OPINION_NODES = 1_000_000;

    /** For a whole run that only checks a proof. */
    private static final int CHECK_NODES = 400_000;

    /** For a pipeline that the backward analysis cannot take at all. */
    private static final int LAST_RESORT_NODES = 20_000_000;

    private static final int SECOND_OPINION_LOOKUPS = 20_000;

    private BackwardMethod() {}

    static void compare(ComparisonContext context, Match scope, Findings<Counterexample> findings) {
        BackwardComparison backward;
        Set<String> reasons;
        try {
            backward = new BackwardComparison(context, scope, findings);
            reasons = backward.decide();
        } catch (LimitExceeded limit) {
            int nodes = findings.hasDifferences() ? SECOND_OPINION_NODES : LAST_RESORT_NODES;
            if (!takeWholeRun(context, scope, nodes, findings)) {
                findings.doubt(limit.reason());
            }
            return;
        }
        if (!reasons.isEmpty()) {
            if (backward.dependsOnTies() || !takeWholeRun(context, scope, SECOND_OPINION_NODES, findings)) {
                reasons.forEach(findings::doubt);
            }
        } else if (!findings.hasDifferences()) {
            checkProof(context, scope, backward, findings);
        }
    }

    /** The graph knows neither Open vSwitch's limits on lookups nor its quirks. The whole run does, if it ends. */
    private static void checkProof(
            ComparisonContext context, Match scope, BackwardComparison backward, Findings<Counterexample> findings) {
        boolean mayPassLimits = backward.mayPassLimits();
        Optional<Findings<Counterexample>> whole =
                runWhole(context, scope, mayPassLimits ? SECOND_OPINION_NODES : CHECK_NODES, findings);
        if (whole.isEmpty()) {
            if (mayPassLimits) {
                findings.assume(
                        "no packet comes near Open vSwitch's limits on lookups, which the two sides count differently");
            }
            backward.assumptionsOnQuirks().forEach(findings::assumeForProof);
        } else if (mayPassLimits || whole.get().hasDifferences()) {
            findings.replaceBy(whole.get());
        } else {
            findings.takeQuirksOf(whole.get());
        }
    }

    /** Empty if the run exceeds its limit on nodes or lookups. */
    private static Optional<Findings<Counterexample>> runWhole(
            ComparisonContext shared, Match scope, int nodes, Findings<Counterexample> findings) {
        Budget budget = shared.theory().budget();
        Findings<Counterexample> whole = new Findings<>(findings.mostDifferences());
        try {
            budget.checkTime();
            ComparisonContext context =
                    shared.withNewDiagrams(scope, budget.withMaxNodes(Math.min(budget.maxNodes(), nodes)));
            context.progress("running both pipelines on all packets");
            int arrivals = context.space().set(scope);
            List<Behaviour> runs = new ArrayList<>();
            for (TableDiagrams side : List.of(context.a(), context.b())) {
                Executor.BoundedRun run =
                        Executor.runWithin(SECOND_OPINION_LOOKUPS, context.space(), side, arrivals, question -> false);
                if (!run.isWhole()) {
                    return Optional.empty();
                }
                runs.add(run.seen());
            }
            new ForwardComparison(context, runs.get(0), runs.get(1), arrivals, whole).report();
            return Optional.of(whole);
        } catch (LimitExceeded limit) {
            return Optional.empty();
        }
    }

    /** Returns whether the whole run has ended and says more than the findings so far, which it then replaces. */
    private static boolean takeWholeRun(
            ComparisonContext context, Match scope, int nodes, Findings<Counterexample> findings) {
        Optional<Findings<Counterexample>> whole = runWhole(context, scope, nodes, findings)
                .filter(found -> found.hasDifferences() || !findings.hasDifferences());
        whole.ifPresent(findings::replaceBy);
        return whole.isPresent();
    }
}
