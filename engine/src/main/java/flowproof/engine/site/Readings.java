package flowproof.engine.site;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import java.math.BigInteger;

/**
 * Where a site's rules get their answers. One run of the rules stands for all the packets that give the same answers,
 * so each question may split the packets, and the rules then run again for the rest.
 */
public interface Readings {
    /** Stands for the arriving packet, in the place of an output's index. */
    int ARRIVAL = -1;

    /** In an output, the slot of the ingress port holds the port that it leaves on. */
    boolean holds(int output, Match match);

    BigInteger value(int output, Bits bits);

    /** Reads a value with a prefix length or a mask. Only the readings that a site's own code gets can. */
    default Match masked(String field, String text) {
        throw new UnsupportedOperationException("these readings have no reader of flow syntax");
    }
}
