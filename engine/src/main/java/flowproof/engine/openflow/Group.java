package flowproof.engine.openflow;

import java.util.List;
import java.util.OptionalLong;

/**
 * A group table entry.
 *
 * @param selection how a select group hashes, in a canonical spelling; empty for the switch's default
 */
public record Group(Origin origin, long id, Type type, String selection, List<Bucket> buckets) {
    /** Which buckets run. */
    public enum Type {
        ALL,
        SELECT,
        INDIRECT,
        FAST_FAILOVER
    }

    /** Its actions run as an action set. It is live if it watches nothing, or something that is live. */
    public record Bucket(int weight, OptionalLong watchPort, OptionalLong watchGroup, List<Action> actions) {}
}
