package flowproof.engine.shape;

import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.Ports;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A place in a shape that holds a value.
 *
 * @param text in flow syntax, with a star for the value, as in {@code output:*}
 */
public record Parameter(String text, Domain domain) {
    /** What a value stands for. */
    public enum Domain {
        PORT,
        VLAN,
        MAC,
        IPV4,
        IPV6,
        TUNNEL,
        TRANSPORT,
        /** In a register, a zone or the like. It may be a copy of a port, a VLAN or a tunnel's key. */
        NUMBER,
        /** The mask of the parameter before it. */
        MASK,
        GROUP,
        CONJUNCTION;

        /** Whether values of the two can stand for one thing. */
        public boolean isComparableWith(Domain other) {
            Set<Domain> numeric = EnumSet.of(PORT, VLAN, TUNNEL);
            return this == other
                    ? this != MASK && this != CONJUNCTION
                    : (this == NUMBER && numeric.contains(other)) || (other == NUMBER && numeric.contains(this));
        }

        /** Whether a value only ties rules together, so that any other would do. */
        public boolean isArbitrary() {
            return this == GROUP || this == CONJUNCTION;
        }
    }

    /** The place with each of some values in it. */
    public String with(List<BigInteger> values) {
        return values.stream().map(value -> text.replace("*", format(value))).collect(Collectors.joining(","));
    }

    String format(BigInteger value) {
        return switch (domain) {
            case PORT -> Ports.name(value.longValue());
            case MAC -> Addresses.mac(value);
            case IPV4 -> Addresses.ipv4(value);
            case IPV6 -> Addresses.ipv6(value);
            case TUNNEL, NUMBER, MASK -> FlowText.hex(value);
            case VLAN, TRANSPORT, GROUP, CONJUNCTION -> value.toString();
        };
    }
}
