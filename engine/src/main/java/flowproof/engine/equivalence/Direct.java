package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Match;

/** The direct method. Tables that are alike in pairs need no more; what else is needed depends on the kind of pipeline. */
final class Direct {
    private Direct() {}

    /** Alike tables prove nothing if site rules can treat the two sides differently. */
    static void compare(Sides sides, Match scope, Findings<Counterexample> findings) {
        int arrivals = sides.space().set(scope);
        if (!sides.site().agreements().treatSidesAlike()) {
            runWhole(sides, arrivals, findings);
            return;
        }
        boolean returns =
                sides.a().pipeline().hasReturns() || sides.b().pipeline().hasReturns();
        sides.diffs().prepare(sides.a().pipeline(), sides.b().pipeline());
        TablePairs pairs = new TablePairs(sides, !returns);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
        } else if (returns) {
            ByReachability.compare(sides, scope, findings);
        } else {
            int suspects = pairs.suspects();
            if (suspects != Diagrams.TRUE) {
                pairs.noteAssumptions(findings);
            }
            runWhole(sides, sides.space().dd().and(arrivals, suspects), findings);
        }
    }

    private static void runWhole(Sides sides, int arrivals, Findings<Counterexample> findings) {
        sides.progress("running both pipelines on all packets");
        new Comparison(sides, arrivals, findings).report();
    }
}
