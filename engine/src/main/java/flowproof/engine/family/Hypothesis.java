package flowproof.engine.family;

/** A statement about a switch, which a {@link Sample} can support or refute. */
interface Hypothesis {
    /** Whether the switch has the rules that it speaks of. */
    boolean appliesTo(Instance rows);

    boolean holdsIn(Instance rows);
}
