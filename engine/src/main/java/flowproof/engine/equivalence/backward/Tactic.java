package flowproof.engine.equivalence.backward;

import flowproof.engine.product.search.Precision;
import flowproof.engine.product.state.SwitchStates;

/**
 * The ways to decide one change, in the order in which they are tried: cheap ones first, and those whose
 * counterexamples need little of a switch's state.
 */
enum Tactic {
    /** Take a few packets to the change, and follow them forward. It can find a cause, and proves nothing. */
    SAMPLE_FRESH(Kind.SAMPLE, SwitchStates.FRESH, Precision.UNTIED),
    PROVE_COARSELY(Kind.PROVE_HARMLESS, SwitchStates.ANY, Precision.COARSE),
    SAMPLE_TRACKING(Kind.SAMPLE, SwitchStates.TRACKING, Precision.UNTIED),
    SAMPLE_TIES(Kind.SAMPLE, SwitchStates.TRACKING, Precision.EXACT),
    PROVE_UNREACHABLE(Kind.PROVE_UNREACHABLE, SwitchStates.ANY, Precision.EXACT),
    PROVE_EXACTLY(Kind.PROVE_HARMLESS, SwitchStates.ANY, Precision.EXACT),
    /** Take pre-images from all the differences that the change can lead to, and extract a packet. */
    SEARCH_TRACKING(Kind.SEARCH, SwitchStates.TRACKING, Precision.UNTIED),
    SAMPLE_RUNNING(Kind.SAMPLE, SwitchStates.RUNNING, Precision.UNTIED),
    SAMPLE_ANY(Kind.SAMPLE, SwitchStates.ANY, Precision.UNTIED),
    SAMPLE_ANY_TIES(Kind.SAMPLE, SwitchStates.ANY, Precision.EXACT),
    SEARCH_ANY(Kind.SEARCH, SwitchStates.ANY, Precision.UNTIED),
    SEARCH_ANY_TIES(Kind.SEARCH, SwitchStates.ANY, Precision.EXACT);

    private final Kind kind;
    private final SwitchStates states;
    private final Precision precision;

    enum Kind {
        /** Take a few packets to the change, and see what becomes of them. */
        SAMPLE,

        /** Go backward from all the differences that the change can lead to. */
        SEARCH,

        /** Show that no packet reaches the change. */
        PROVE_UNREACHABLE,
        /** Show that no packet goes on from the change to a difference. */
        PROVE_HARMLESS
    }

    Tactic(Kind kind, SwitchStates states, Precision precision) {
        this.kind = kind;
        this.states = states;
        this.precision = precision;
    }

    Kind kind() {
        return kind;
    }

    SwitchStates states() {
        return states;
    }

    Precision precision() {
        return precision;
    }

    boolean needsWholeGraph() {
        return states == SwitchStates.ANY && kind != Kind.SAMPLE;
    }
}
