package flowproof.engine.openflow;

import java.util.List;
import java.util.OptionalLong;

/**
 * A group table entry.
 *
 * @param selection how a select group hashes, in a canonical spelling; empty for the switch's default
 * @param hashed the bits that the selection names, as the masks of a match
 */
public record Group(Origin origin, long id, Type type, String selection, List<Bucket> buckets, Match hashed) {
    public Group(Origin origin, long id, Type type, String selection, List<Bucket> buckets) {
        this(origin, id, type, selection, buckets, Match.ANY);
    }

    /** Which buckets run. */
    public enum Type {
        ALL,
        SELECT,
        INDIRECT,
        FAST_FAILOVER
    }

    /**
     * Its actions run as an action set. It is live if it watches nothing, or something that is live.
     *
     * @param id its number, if that is not its place in the group
     */
    public record Bucket(
            int weight, OptionalLong watchPort, OptionalLong watchGroup, List<Action> actions, OptionalLong id) {
        public Bucket(int weight, OptionalLong watchPort, OptionalLong watchGroup, List<Action> actions) {
            this(weight, watchPort, watchGroup, actions, OptionalLong.empty());
        }
    }
}
