package flowproof.engine.summary.branching;

/** The states of the switch that a question covers. */
public enum StateScope {
    /** It has just started, and the packet is the first of its connection. */
    FRESH,
    /** Any connections, learned flows and dead ports, but no translations other than those that the actions name. */
    UNTRANSLATED,
    ANY
}
