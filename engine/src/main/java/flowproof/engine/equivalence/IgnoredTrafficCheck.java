package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.site.Exemptions;
import java.util.List;

/**
 * Finds the {@code ignored_traffic} facts that hide no difference, by comparing that traffic alone. The result is only
 * a warning, so the work is tightly bounded.
 */
final class IgnoredTrafficCheck {
    /** The rules of all its comparisons together. */
    private static final int MOST_RULES = 20_000;

    private static final int MOST_NODES = 1_000_000;

    private IgnoredTrafficCheck() {}

    /** One warning for each needless fact. The pipelines must still process the ignored traffic. */
    static List<String> find(List<Pipeline> pipelines, AppliedSiteRules site, Match scope, Theory theory) {
        Budget budget = theory.budget().withMaxNodes(Math.min(theory.budget().maxNodes(), MOST_NODES));
        return site.agreements().ignoredTraffic().stream()
                .limit(MOST_RULES / (pipelines.get(0).rules().size() + 1))
                .filter(traffic -> scope.and(traffic.packets())
                        .map(packets -> agree(pipelines, site, packets, new Theory(theory.engine(), budget)))
                        .orElse(true))
                .map(Exemptions.IgnoredTraffic::unusedWarning)
                .toList();
    }

    private static boolean agree(List<Pipeline> pipelines, AppliedSiteRules site, Match scope, Theory theory) {
        Findings<Counterexample> findings = new Findings<>(1);
        try {
            DirectMethod.compare(
                    new ComparisonContext(
                            pipelines.get(0), pipelines.get(1), site, scope, new TableDiffs(), theory, stage -> {}),
                    scope,
                    findings);
            return findings.provesEquivalence();
        } catch (LimitExceeded limit) {
            return false;
        }
    }
}
