package flowproof.engine.delivery;

import java.util.List;

/** The answer to whether traffic gets from one port to another. */
public sealed interface Reach {
    /** The interpreter has confirmed the route's witness. */
    record Reachable(Route route) implements Reach {}

    /** Proved for every packet. The assumptions are those that only this answer needs. */
    record Unreachable(List<String> assumptions) implements Reach {}

    /** Each reason says what stood in the way. */
    record Undecided(List<String> reasons) implements Reach {}
}
