package flowproof.engine.compile;

/** How a decision becomes tables. */
public enum Style {
    /** A table wherever that saves flows. Parts that no packet passes both of share one. */
    SHARED,
    /** A table and a register for each read that is more than one test, and an ACTION table. */
    DRAFT,
    /** Maple's own: one table, with a flow for each path. */
    SINGLE_TABLE
}
