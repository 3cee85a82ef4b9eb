package flowproof.engine.openflow;

import java.util.List;

/**
 * A flow table entry. Its instructions stand among its actions, in the order in which they run.
 *
 * @param cookie the 64 bits that its owner has put on it, which no packet sees; 0 where a file has none
 */
public record Flow(Origin origin, int table, int priority, Match match, List<Action> actions, long cookie) {
    public Flow(Origin origin, int table, int priority, Match match, List<Action> actions) {
        this(origin, table, priority, match, actions, 0);
    }
}
