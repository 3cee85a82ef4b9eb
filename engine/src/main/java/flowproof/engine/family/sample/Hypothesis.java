package flowproof.engine.family.sample;

/** A statement about a switch, which a {@link Sample} can support or refute. */
public interface Hypothesis {
    /** Whether the switch has the rules that it speaks of. */
    boolean appliesTo(Instance rows);

    boolean holdsIn(Instance rows);
}
