package flowproof.engine.equivalence;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Shapes;
import java.util.function.BiConsumer;

/** The verdict of one method alone, which no option asks for. */
public final class OneMethod {
    private OneMethod() {}

    public static Verdict backward(Ruleset a, Ruleset b) {
        return by(a, b, (sides, findings) -> new Departures(sides, Match.ANY, findings)
                .settle()
                .forEach(findings::doubt));
    }

    public static Verdict wholeRun(Ruleset a, Ruleset b) {
        return by(a, b, (sides, findings) -> new Comparison(sides, Diagrams.TRUE, findings).report());
    }

    private static Verdict by(Ruleset a, Ruleset b, BiConsumer<Sides, Findings> method) {
        Theory theory = new Theory(DatalogEngine.EMBEDDED, Budget.standard().withMaxNodes(400_000));
        Findings findings = new Findings(1);
        try {
            method.accept(
                    new Sides(
                            Pipeline.of(a, Dialect.OVS),
                            Pipeline.of(b, Dialect.OVS),
                            Match.ANY,
                            new Shapes(),
                            theory,
                            stage -> {}),
                    findings);
        } catch (LimitExceeded limit) {
            findings.doubt(limit.reason());
        }
        return findings.verdict();
    }
}
