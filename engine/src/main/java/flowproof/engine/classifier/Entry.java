package flowproof.engine.classifier;

/** An entry of a table. The highest priority wins, and entries of one priority do not overlap. */
public record Entry(int priority, Cube match, Object outcome) {}
