package flowproof.engine.summary;

/** How much of a path's state the operations after it can tell. The less they can, the more paths end as one. */
enum LiveState {
    /** Nothing follows that could send a frame. */
    NOTHING,
    /** A copy ends, and its original goes on with its own fields. */
    ALL_BUT_FIELDS,
    ALL
}
