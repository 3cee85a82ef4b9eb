package flowproof.engine.equivalence;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Match;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.List;
import java.util.Set;

/** Compares pipelines whose lookups return. The backward analysis goes first, and the whole run gets what that leaves open. */
final class ByReachability {
    /** The whole run ends soon or never, so a second opinion gets little room. */
    private static final int SECOND_OPINION_NODES = 1_000_000;

    /** For a pipeline that the backward analysis cannot take at all. */
    private static final int LAST_RESORT_NODES = 20_000_000;

    private static final int SECOND_OPINION_LOOKUPS = 20_000;

    private ByReachability() {}

    static void compare(Sides sides, Match scope, Findings findings) {
        Set<String> reasons;
        int nodes = SECOND_OPINION_NODES;
        boolean mayPassLimits;
        try {
            Departures departures = new Departures(sides, scope, findings);
            reasons = departures.settle();
            if (departures.dependsOnTies()) {
                reasons.forEach(findings::doubt);
                return;
            }
            mayPassLimits = reasons.isEmpty() && !findings.hasDifferences() && departures.mayPassLimits();
        } catch (LimitExceeded limit) {
            reasons = Set.of(limit.reason());
            mayPassLimits = false;
            nodes = findings.hasDifferences() ? nodes : LAST_RESORT_NODES;
        }
        if ((!reasons.isEmpty() || mayPassLimits) && !runsWhole(sides, scope, nodes, findings)) {
            reasons.forEach(findings::doubt);
            if (reasons.isEmpty()) {
                findings.assume(
                        "no packet comes near Open vSwitch's limits on lookups, which the two sides count differently");
            }
        }
    }

    private static boolean runsWhole(Sides shared, Match scope, int nodes, Findings findings) {
        Budget budget = shared.theory().budget();
        Findings whole = new Findings(findings.mostDifferences());
        try {
            budget.checkTime();
            Sides sides = shared.afresh(scope, budget.withMaxNodes(Math.min(budget.maxNodes(), nodes)));
            sides.progress("running both pipelines on all packets");
            int arrivals = sides.space().set(scope);
            for (TableDiagrams side : List.of(sides.a(), sides.b())) {
                if (!Executor.runWithin(SECOND_OPINION_LOOKUPS, sides.space(), side, arrivals, question -> false)
                        .isWhole()) {
                    return false;
                }
            }
            new Comparison(sides, arrivals, whole).report();
        } catch (LimitExceeded limit) {
            return false;
        }
        boolean isBetter = whole.hasDifferences() || !findings.hasDifferences();
        if (isBetter) {
            findings.replaceBy(whole);
        }
        return isBetter;
    }
}
