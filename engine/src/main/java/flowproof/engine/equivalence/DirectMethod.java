package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.forward.ForwardComparison;
import flowproof.engine.equivalence.forward.TableBisimulation;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.openflow.Match;

/**
 * The default method. It looks for a bisimulation between the tables, which settles most comparisons without a packet
 * being followed.
 *
 * <p>If there is none, a pipeline whose lookups return (resubmit, ct) goes to the {@link BackwardMethod}, since its
 * paths multiply. One that only jumps is executed symbolically, on just those packets that may reach a difference
 * between the tables.
 */
final class DirectMethod {
    private DirectMethod() {}

    /** A bisimulation proves nothing if a site's rules rewrite the two sides' outcomes differently. */
    static void compare(ComparisonContext context, Match scope, Findings<Counterexample> findings) {
        int arrivals = context.space().set(scope);
        if (!context.site().agreements().treatSidesAlike()) {
            runWhole(context, arrivals, findings);
            return;
        }
        boolean returns =
                context.a().pipeline().hasReturns() || context.b().pipeline().hasReturns();
        context.diffs().prepare(context.a().pipeline(), context.b().pipeline());
        TableBisimulation pairs = new TableBisimulation(context, !returns);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
        } else if (returns) {
            BackwardMethod.compare(context, scope, findings);
        } else {
            int suspects = pairs.suspects();
            if (suspects != Diagrams.TRUE) {
                pairs.noteAssumptions(findings);
            }
            runWhole(context, context.space().dd().and(arrivals, suspects), findings);
        }
    }

    private static void runWhole(ComparisonContext context, int arrivals, Findings<Counterexample> findings) {
        context.progress("running both pipelines on all packets");
        new ForwardComparison(context, arrivals, findings).report();
    }
}
