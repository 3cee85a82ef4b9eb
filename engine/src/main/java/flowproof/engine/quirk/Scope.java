package flowproof.engine.quirk;

/** How Open vSwitch makes a copy of a packet, which decides what gets back to the original. */
public enum Scope {
    /** A copy of the model's own, of which the switch knows nothing. */
    NONE,
    /** The switch undoes a bucket's writes by more writes, and cannot undo anything else. */
    BUCKET,
    /** Undone in the same way. */
    CLONE,
    /** A clone with ct or a meter in its own list, for which the datapath really copies the packet. */
    DATAPATH_CLONE,
    /** The copy that crosses a patch port. It is undone as a clone is, but its end and its tracking are its own. */
    PATCH,
    /** The actions after {@code check_pkt_larger}. */
    LENGTH_CHECK,
    /** The copy that {@code ct} sends to a table. */
    RECIRCULATION
}
