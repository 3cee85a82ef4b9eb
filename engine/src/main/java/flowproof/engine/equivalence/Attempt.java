package flowproof.engine.equivalence;

import flowproof.engine.reach.Precision;
import flowproof.engine.reach.States;

/** The ways to settle a change. Cheap ones come first, and so do those whose examples need the least of a switch's state. */
enum Attempt {
    SCOUT_FRESH(Means.SCOUT, States.FRESH, Precision.UNTIED),
    PROVE_COARSELY(Means.PROVE_HARMLESS, States.ANY, Precision.COARSE),
    SCOUT_TRACKING(Means.SCOUT, States.TRACKING, Precision.UNTIED),
    SCOUT_TIES(Means.SCOUT, States.TRACKING, Precision.EXACT),
    PROVE_UNREACHABLE(Means.PROVE_UNREACHABLE, States.ANY, Precision.EXACT),
    PROVE_EXACTLY(Means.PROVE_HARMLESS, States.ANY, Precision.EXACT),
    SEEK_TRACKING(Means.SEEK, States.TRACKING, Precision.UNTIED),
    SCOUT_RUNNING(Means.SCOUT, States.RUNNING, Precision.UNTIED),
    SCOUT_ANY(Means.SCOUT, States.ANY, Precision.UNTIED),
    SCOUT_ANY_TIES(Means.SCOUT, States.ANY, Precision.EXACT),
    SEEK_ANY(Means.SEEK, States.ANY, Precision.UNTIED),
    SEEK_ANY_TIES(Means.SEEK, States.ANY, Precision.EXACT);

    private final Means means;
    private final States states;
    private final Precision precision;

    enum Means {
        /** Take a few packets to the change, and see what becomes of them. */
        SCOUT,

        /** Go backward from all the differences that the change can lead to. */
        SEEK,

        PROVE_UNREACHABLE,
        PROVE_HARMLESS
    }

    Attempt(Means means, States states, Precision precision) {
        this.means = means;
        this.states = states;
        this.precision = precision;
    }

    Means means() {
        return means;
    }

    States states() {
        return states;
    }

    Precision precision() {
        return precision;
    }

    boolean needsWholeGraph() {
        return states == States.ANY && means != Means.SCOUT;
    }
}
