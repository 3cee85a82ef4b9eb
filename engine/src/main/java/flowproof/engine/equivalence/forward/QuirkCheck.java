package flowproof.engine.equivalence.forward;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.execution.Behaviour;
import java.util.EnumSet;
import java.util.Set;

/**
 * Finds the quirks of Open vSwitch that could make two behaviours differ where the model has them agree, or the
 * reverse.
 */
public final class QuirkCheck {
    private final ComparisonContext context;
    private final Diagrams dd;
    private final Behaviour a;
    private final Behaviour b;
    private final int domain;
    private final Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);

    public QuirkCheck(ComparisonContext context, Behaviour a, Behaviour b, int domain) {
        this.context = context;
        this.a = a;
        this.b = b;
        this.domain = domain;
        dd = context.space().dd();
        quirks.addAll(a.quirks());
        quirks.addAll(b.quirks());
    }

    /** The packets that meet a quirk which could undo a difference, and so are no counterexamples. */
    int unreliable() {
        return dd.or(quirks.stream()
                .filter(Quirk::spoilsEvidence)
                .mapToInt(this::meeting)
                .toArray());
    }

    /** Says which quirks keep some differing arrivals from being evidence, and returns those arrivals. */
    int explain(int open, Findings<?> findings) {
        for (Quirk quirk : quirks) {
            if (quirk.spoilsEvidence() && dd.meet(open, meeting(quirk))) {
                doubt(quirk, dd.and(open, meeting(quirk)), findings);
            }
        }
        return open == Diagrams.FALSE ? open : unreliable();
    }

    /** For behaviours that agree: notes each quirk that the sides do not meet alike. */
    public void review(Findings<?> findings) {
        int suspects = quirks.stream().anyMatch(quirk -> quirk.reach() == Quirk.Reach.PATH)
                ? dd.and(domain, new TableBisimulation(context, true).suspects())
                : Diagrams.FALSE;
        for (Quirk quirk : quirks) {
            int unlike = quirk.reach() == Quirk.Reach.PATH
                    ? dd.and(meeting(quirk), suspects)
                    : Disagreement.of(context.space(), a.meeting(quirk), b.meeting(quirk), domain)
                            .in(kind -> true);
            if (unlike != Diagrams.FALSE && quirk.isAssumed()) {
                findings.assumeForProof(context.assumption(quirk));
            } else if (unlike != Diagrams.FALSE) {
                doubt(quirk, unlike, findings);
            }
        }
    }

    private int meeting(Quirk quirk) {
        return dd.or(a.meeting(quirk).support(), b.meeting(quirk).support());
    }

    private void doubt(Quirk quirk, int set, Findings<?> findings) {
        findings.doubtForQuirk(quirk.describe() + "; that has no model, and may decide for "
                + context.space().packetAt(context.examples().pick(set)));
    }
}
