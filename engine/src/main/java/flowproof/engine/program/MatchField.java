package flowproof.engine.program;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A field that programs read and tables match, with the values from 0 to {@code size} - 1.
 *
 * @param key the same for every spelling of one header
 */
public record MatchField(String name, String key, BigInteger size) {
    private static final Map<String, String> PAPERS = Map.ofEntries(
            Map.entry("srcip", "nw_src"),
            Map.entry("dstip", "nw_dst"),
            Map.entry("srcipv6", "ipv6_src"),
            Map.entry("dstipv6", "ipv6_dst"),
            Map.entry("srcmac", "dl_src"),
            Map.entry("dstmac", "dl_dst"),
            Map.entry("srcport", "tp_src"),
            Map.entry("dstport", "tp_dst"),
            Map.entry("ethtype", "dl_type"),
            Map.entry("inport", "in_port"),
            Map.entry("ipproto", "nw_proto"),
            Map.entry("vlan", "dl_vlan"),
            Map.entry("vlanid", "dl_vlan"),
            Map.entry("vlan_vid", "dl_vlan"));

    /** The header of this name, in the papers' spelling, OpenFlow's or Open vSwitch's. */
    public static Optional<Field> header(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return Fields.named(PAPERS.getOrDefault(lower, lower));
    }

    public static String keyOf(String name) {
        return header(name).map(field -> field.bits().toString()).orElse(name);
    }

    /** The header with all its values; nothing if the name is no header's. */
    public static Optional<MatchField> ofHeader(String name) {
        return header(name).map(field -> new MatchField(name, keyOf(name), BigInteger.ONE.shiftLeft(field.width())));
    }

    public int bits() {
        return size.subtract(BigInteger.ONE).bitLength();
    }

    /** The width of its header, which tells IPv4 from IPv6; 0 if it is no address. */
    int addressWidth() {
        return header(name)
                .filter(field -> Set.of(Field.Notation.IPV4, Field.Notation.IPV6, Field.Notation.MAC)
                        .contains(field.notation()))
                .map(Field::width)
                .orElse(0);
    }

    /** Whether it can have a value, or one in a range. */
    public boolean canHold(Object value) {
        Object least = value instanceof RouteValues.Span span ? span.first().max(BigInteger.ZERO) : value;
        return least instanceof BigInteger number && number.signum() >= 0 && number.compareTo(size) < 0;
    }

    /** Whether flows can match on some of a header's bits. */
    public static boolean takesMask(Field header) {
        return header.width() >= Integer.SIZE
                ? header.notation() != Field.Notation.PORT
                : header.name().matches("(tp|tcp|udp|sctp)_(src|dst)|dl_vlan|tcp_flags|ipv6_label");
    }
}
