package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Footprint;
import flowproof.engine.pipeline.Op;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Layout;
import java.util.BitSet;
import java.util.List;

/** The direct method. Tables that are alike in pairs need no more; what else is needed depends on the kind of pipeline. */
final class Direct {
    private Direct() {}

    /** Alike tables prove nothing if site rules can treat the two sides differently. */
    static void compare(Sides sides, Match scope, boolean treatsSidesAlike, Findings findings) {
        int arrivals = sides.space().set(scope);
        if (!treatsSidesAlike) {
            runWhole(sides, arrivals, findings);
            return;
        }
        boolean returns =
                sides.a().pipeline().hasReturns() || sides.b().pipeline().hasReturns();
        sides.shapes().prepare(sides.a().pipeline(), sides.b().pipeline());
        TablePairs pairs = new TablePairs(sides, !returns);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
        } else if (returns) {
            ByReachability.compare(sides, scope, findings);
        } else {
            int suspects = pairs.startAlike() ? mayMeet(sides, pairs.mismatches()) : Diagrams.TRUE;
            if (suspects != Diagrams.TRUE) {
                pairs.noteAssumptions(findings);
            }
            runWhole(sides, sides.space().dd().and(arrivals, suspects), findings);
        }
    }

    /** The two run in step until they meet rules that differ, and a packet keeps the bits that no rule writes. */
    private static int mayMeet(Sides sides, List<TablePairs.Mismatch> mismatches) {
        Layout layout = sides.space().layout();
        BitSet kept = new BitSet();
        layout.slots().stream()
                .filter(Arrivals::canBring)
                .forEach(slot -> kept.set(layout.variable(slot, slot.width() - 1), layout.variable(slot, 0) + 1));
        sides.a().pipeline().visitOps(op -> {
            if (op instanceof Op.Scramble) {
                kept.clear();
            }
            Footprint.written(op).ifPresent(bits -> bits.runs()
                    .forEach(run -> kept.clear(
                            layout.variable(run.slot(), run.offset() + run.width() - 1),
                            layout.variable(run.slot(), run.offset()) + 1)));
        });
        Diagrams dd = sides.space().dd();
        return Rewrites.exists(
                dd,
                dd.or(mismatches.stream().mapToInt(TablePairs.Mismatch::set).toArray()),
                variable -> !kept.get(variable));
    }

    private static void runWhole(Sides sides, int arrivals, Findings findings) {
        sides.progress("running both pipelines on all packets");
        new Comparison(sides, arrivals, findings).report();
    }
}
