package flowproof.engine.openflow;

import java.util.List;

/** A flow table entry. Its instructions stand among its actions, in the order in which they run. */
public record Flow(Origin origin, int table, int priority, Match match, List<Action> actions) {}
