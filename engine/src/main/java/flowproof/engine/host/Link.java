package flowproof.engine.host;

import flowproof.engine.openflow.Match;

/** What is behind a port. */
public sealed interface Link {
    Link UNKNOWN = new Unknown();
    Link DEVICE = new Device();

    /** Only its number is known, so it may be a tunnel. */
    record Unknown() implements Link {}

    /** A network card, a machine's interface or an internal port. Its frames have no tunnel fields. */
    record Device() implements Link {}

    /** One end of a pair. The peer is the name of the other. */
    record Patch(String peer) implements Link {}

    /**
     * Where a packet leaves for another host, or comes from one.
     *
     * @param arriving the tunnel fields that the port's options fix in what it receives
     */
    record Tunnel(Match arriving) implements Link {}
}
