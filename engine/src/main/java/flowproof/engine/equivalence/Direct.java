package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Footprint;
import flowproof.engine.pipeline.Op;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.Layout;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The direct method: table by table if that is enough, then the whole pipelines, and for large ones a directed search. */
final class Direct {
    /** Beyond these a run of the whole pipelines is not tried, or is given up. */
    private static final int MOST_RULES = 20_000;

    /** After a pause a packet can be anywhere, with anything in it. */
    private static final int MOST_RULES_WITH_PAUSE = 500;

    private static final int MOST_LOOKUPS = 20_000;
    private static final int MOST_NAMED = 4;

    private Direct() {}

    /** Alike tables prove nothing if site rules can treat the two sides differently. */
    static void compare(Sides sides, Match scope, boolean treatsSidesAlike, Findings findings) {
        int arrivals = sides.space().set(scope);
        if (!treatsSidesAlike) {
            runWhole(sides, arrivals, findings);
            return;
        }
        boolean returns = returns(sides);
        boolean isLarge = returns && hasManyRules(sides);
        // An extra table puts a strict pairing out of step, and comparing unrelated large tables is slow.
        boolean lenientFirst = isLarge
                && sides.a().pipeline().tables().size()
                        != sides.b().pipeline().tables().size();
        if (lenientFirst && agreeLeniently(sides, findings)) {
            return;
        }
        TablePairs pairs = new TablePairs(sides, false);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
            return;
        }
        if (!returns && pairs.startAlike()) {
            int suspects = mayMeet(sides, pairs.mismatches());
            if (suspects != Diagrams.TRUE) {
                pairs.noteAssumptions(findings);
            }
            runWhole(sides, sides.space().dd().and(arrivals, suspects), findings);
            return;
        }
        if (!pairs.startAlike() || (!isLarge && runsQuickly(sides, arrivals))) {
            runWhole(sides, arrivals, findings);
            return;
        }
        if (!lenientFirst && pairs.mayAgreeLeniently() && agreeLeniently(sides, findings)) {
            return;
        }
        pairs.noteAssumptions(findings);
        try {
            new DirectedSearch(sides, pairs.mismatches(), arrivals, findings).run();
        } catch (LimitExceeded limit) {
            findings.doubt(limit.reason());
        }
        if (findings.verdict() instanceof Verdict.Undecided) {
            List<String> places = pairs.mismatches().stream()
                    .flatMap(mismatch -> Stream.concat(mismatch.a().stream(), mismatch.b().stream()))
                    .map(rule -> rule.origin().place())
                    .distinct()
                    .toList();
            findings.doubt("settled: every packet is forwarded alike unless it meets rules that differ, at "
                    + String.join(", ", places.subList(0, Math.min(places.size(), MOST_NAMED)))
                    + (places.size() > MOST_NAMED ? " and " + (places.size() - MOST_NAMED) + " more" : ""));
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

    private static boolean agreeLeniently(Sides sides, Findings findings) {
        TablePairs pairs = new TablePairs(sides, true);
        if (pairs.agree()) {
            pairs.noteAssumptions(findings);
            findings.assume(
                    "no packet comes near Open vSwitch's limits on lookups, which the two sides count differently");
        }
        return pairs.agree();
    }

    /** Jumps alone cannot multiply the ways through the tables as lookups that return can. */
    private static boolean returns(Sides sides) {
        return uses(sides, action -> action instanceof Action.Resubmit || action instanceof Action.Conntrack);
    }

    private static boolean hasManyRules(Sides sides) {
        boolean pauses = uses(sides, action -> action instanceof Action.Controller to && to.pause());
        return sides.a().pipeline().rules().size() > (pauses ? MOST_RULES_WITH_PAUSE : MOST_RULES);
    }

    private static boolean runsQuickly(Sides sides, int arrivals) {
        return Executor.runWithin(MOST_LOOKUPS, sides.space(), sides.a(), arrivals, question -> false)
                .isWhole();
    }

    private static boolean uses(Sides sides, Predicate<Action> kind) {
        boolean[] found = {false};
        sides.a().pipeline().ruleset().visitActions(action -> found[0] |= kind.test(action));
        return found[0];
    }
}
