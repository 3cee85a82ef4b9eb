package flowproof.engine.site.judge;

import flowproof.engine.openflow.Match;
import java.math.BigInteger;

/** Reads the flow syntax that site rules quote. Each method throws {@link BadInput} for a text that it cannot read. */
public interface FlowSyntax {
    /** One value of a field, or a port. */
    BigInteger value(String field, String text);

    /** A value of a field, which may have a prefix length or a mask. */
    Match masked(String field, String text);

    /** The label says where the text came from. */
    Match match(String text, String label);
}
