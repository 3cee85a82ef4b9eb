package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.forward.ForwardComparison;
import flowproof.engine.equivalence.forward.TableBisimulation;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Match;

/** The direct method. Tables that are alike in pairs need no more; what else is needed depends on the kind of pipeline. */
final class DirectMethod {
    private DirectMethod() {}

    /** Alike tables prove nothing if site rules can treat the two sides differently. */
    static void compare(ComparisonContext sides, Match scope, Findings<Counterexample> findings) {
        int arrivals = sides.space().set(scope);
        if (!sides.site().agreements().treatSidesAlike()) {
            runWhole(sides, arrivals, findings);
            return;
        }
        boolean returns =
                sides.a().pipeline().hasReturns() || sides.b().pipeline().hasReturns();
        sides.diffs().prepare(sides.a().pipeline(), sides.b().pipeline());
        TableBisimulation pairs = new TableBisimulation(sides, !returns);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
        } else if (returns) {
            BackwardMethod.compare(sides, scope, findings);
        } else {
            int suspects = pairs.suspects();
            if (suspects != Diagrams.TRUE) {
                pairs.noteAssumptions(findings);
            }
            runWhole(sides, sides.space().dd().and(arrivals, suspects), findings);
        }
    }

    private static void runWhole(ComparisonContext sides, int arrivals, Findings<Counterexample> findings) {
        sides.progress("running both pipelines on all packets");
        new ForwardComparison(sides, arrivals, findings).report();
    }
}
