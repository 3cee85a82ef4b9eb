package flowproof.engine.equivalence;

import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.pipeline.Pipeline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Concludes a comparison from what it has found. */
public final class Verdicts {
    private Verdicts() {}

    /** For findings that hold their differences in words already. */
    public static Verdict of(Findings<Difference> findings) {
        return of(findings, findings.differences());
    }

    static Verdict of(Findings<Counterexample> findings, Pipeline a, Pipeline b, AppliedSiteRules site, Budget budget) {
        // A writer lowers both rulesets again, which a proof has no use for.
        return of(
                findings,
                findings.hasDifferences()
                        ? findings.differences().stream()
                                .map(new DifferenceWriter(a, b, site, budget)::describe)
                                .toList()
                        : List.of());
    }

    private static Verdict of(Findings<?> findings, List<Difference> differences) {
        if (differences.isEmpty()) {
            return findings.isComplete()
                    ? new Verdict.Equivalent(findings.assumptions())
                    : new Verdict.Undecided(findings.assumptions(), findings.doubts());
        }
        List<Difference> sorted = new ArrayList<>(differences);
        sorted.sort(Comparator.comparing((Difference difference) -> !difference.replayable())
                .thenComparing(difference -> frames(difference.a()).equals(frames(difference.b()))));
        List<String> notes = new ArrayList<>(findings.warnings());
        findings.doubts().forEach(doubt -> notes.add("other packets are undecided: " + doubt));
        return new Verdict.Different(findings.assumptions(), sorted, findings.isComplete(), notes);
    }

    private static List<String> frames(Difference.Side side) {
        return side.outputs().stream()
                .filter(output -> Narration.isFrame(output.destination()))
                .map(Object::toString)
                .sorted()
                .toList();
    }
}
