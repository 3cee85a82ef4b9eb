package flowproof.engine.equivalence;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.backward.BackwardComparison;
import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.forward.ForwardComparison;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.site.SiteRules;
import java.util.List;
import java.util.function.BiConsumer;

/** The verdict of one method alone, which no option asks for. */
public final class OneMethod {
    private OneMethod() {}

    public static Verdict backward(Ruleset a, Ruleset b, SiteRules... rules) {
        return by(a, b, List.of(rules), (context, findings) -> new BackwardComparison(context, Match.ANY, findings)
                .decide()
                .forEach(findings::doubt));
    }

    public static Verdict wholeRun(Ruleset a, Ruleset b, SiteRules... rules) {
        return by(a, b, List.of(rules), (context, findings) -> new ForwardComparison(context, Diagrams.TRUE, findings)
                .report());
    }

    private static Verdict by(
            Ruleset a,
            Ruleset b,
            List<SiteRules> rules,
            BiConsumer<ComparisonContext, Findings<Counterexample>> method) {
        Theory theory = new Theory(DatalogEngine.EMBEDDED, Budget.standard().withMaxNodes(400_000));
        AppliedSiteRules site = new AppliedSiteRules(a, b, Dialect.OVS, rules, theory);
        Pipeline first = site.withoutIgnoredTraffic(site.lower(true));
        Pipeline second = site.withoutIgnoredTraffic(site.lower(false));
        Findings<Counterexample> findings = new Findings<>(1);
        try {
            method.accept(
                    new ComparisonContext(first, second, site, Match.ANY, new TableDiffs(), theory, stage -> {}),
                    findings);
        } catch (LimitExceeded limit) {
            findings.doubt(limit.reason());
        }
        return Verdicts.of(findings, first, second, site, theory.budget());
    }
}
