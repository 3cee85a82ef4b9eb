package flowproof.engine.equivalence.backward;

import flowproof.engine.product.search.Precision;
import flowproof.engine.product.state.SwitchStates;

/** The ways to settle a change. Cheap ones come first, and so do those whose examples need the least of a switch's state. */
enum Tactic {
    SCOUT_FRESH(Means.SCOUT, SwitchStates.FRESH, Precision.UNTIED),
    PROVE_COARSELY(Means.PROVE_HARMLESS, SwitchStates.ANY, Precision.COARSE),
    SCOUT_TRACKING(Means.SCOUT, SwitchStates.TRACKING, Precision.UNTIED),
    SCOUT_TIES(Means.SCOUT, SwitchStates.TRACKING, Precision.EXACT),
    PROVE_UNREACHABLE(Means.PROVE_UNREACHABLE, SwitchStates.ANY, Precision.EXACT),
    PROVE_EXACTLY(Means.PROVE_HARMLESS, SwitchStates.ANY, Precision.EXACT),
    SEEK_TRACKING(Means.SEEK, SwitchStates.TRACKING, Precision.UNTIED),
    SCOUT_RUNNING(Means.SCOUT, SwitchStates.RUNNING, Precision.UNTIED),
    SCOUT_ANY(Means.SCOUT, SwitchStates.ANY, Precision.UNTIED),
    SCOUT_ANY_TIES(Means.SCOUT, SwitchStates.ANY, Precision.EXACT),
    SEEK_ANY(Means.SEEK, SwitchStates.ANY, Precision.UNTIED),
    SEEK_ANY_TIES(Means.SEEK, SwitchStates.ANY, Precision.EXACT);

    private final Means means;
    private final SwitchStates states;
    private final Precision precision;

    enum Means {
        /** Take a few packets to the change, and see what becomes of them. */
        SCOUT,

        /** Go backward from all the differences that the change can lead to. */
        SEEK,

        PROVE_UNREACHABLE,
        PROVE_HARMLESS
    }

    Tactic(Means means, SwitchStates states, Precision precision) {
        this.means = means;
        this.states = states;
        this.precision = precision;
    }

    Means means() {
        return means;
    }

    SwitchStates states() {
        return states;
    }

    Precision precision() {
        return precision;
    }

    boolean needsWholeGraph() {
        return states == SwitchStates.ANY && means != Means.SCOUT;
    }
}
