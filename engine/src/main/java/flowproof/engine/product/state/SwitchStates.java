package flowproof.engine.product.state;

import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Question;

/** The states of the switch that a question covers. Only the last can prove that no packet gets somewhere. */
public enum SwitchStates {
    /** A switch that has just started. Select groups may take any bucket, and a packet have any length. */
    FRESH,

    /** Any connections, learned flows and dead ports, but no translation other than a new connection's. */
    TRACKING,

    /**
     * Any connections, translations, learned flows and dead ports, with a controller that resumes packets as they were.
     */
    RUNNING,

    /** Anything, also where a controller or an action without a model rewrites a packet. */
    ANY;

    public boolean leavesOpen(Question question) {
        return switch (question.topic()) {
            case CHOICE, LENGTH -> true;
            case RESUMED, CALLED, OPAQUE -> this == ANY;
            default -> this == TRACKING ? !ConntrackModel.isTranslation(question) : this != FRESH;
        };
    }
}
