package flowproof.engine.tracetree;

/** How a tree becomes tables. */
public enum Style {
    /** The V nodes of one header share a table, and a table of classes where that saves flows. */
    SHARED,
    /** GenerateFTS as it was drafted: a table and a register for each V node, and an ACTION table. */
    DRAFT,
    /** Maple's own: one table, with a flow for each path. */
    SINGLE_TABLE
}
