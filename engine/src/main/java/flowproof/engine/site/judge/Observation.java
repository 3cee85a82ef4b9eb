package flowproof.engine.site.judge;

import flowproof.engine.openflow.Match;

/** A test of {@code rules/outcomes.dl} on a packet and its effects, which go by their places in the list that is judged. */
public sealed interface Observation {
    /** The packet arrived as in a match. */
    record Arrives(Match packets) implements Observation {}

    /** An effect's frame is in a match. */
    record Carries(int effect, Match packets) implements Observation {}

    /** An effect goes to a port, which may be a reserved one. */
    record LeavesOn(int effect, long port) implements Observation {}

    /** Two effects have other destinations, or other values for those, such as the port. */
    record GoApart(int x, int y) implements Observation {}

    /** What two effects carry differs in the bits that a match fixes. Its values mean nothing. */
    record Differ(int x, int y, Match bits) implements Observation {}
}
