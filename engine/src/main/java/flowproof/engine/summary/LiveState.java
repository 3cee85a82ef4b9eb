package flowproof.engine.summary;

/** How much of a state is live after an operation. The less is, the more paths can be merged. */
enum LiveState {
    /** Nothing follows that could send a frame. */
    NOTHING,
    /** A copy ends, and its original goes on with its own fields. */
    ALL_BUT_FIELDS,
    ALL
}
