package flowproof.engine.program;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The action that sends a packet on.
 *
 * @param ports in a fixed order, each once: numbers, {@link Reserved} ports, or values that only stand for a port
 * @param rewrites the new value of each header, by its name in Open vSwitch. The VLAN 0 is no tag.
 */
public record Forward(List<Object> ports, SortedMap<String, BigInteger> rewrites, boolean decrementsTtl) {
    public static final String VLAN = "dl_vlan";

    public static final String DEC_TTL = "dec_ttl";

    private static final Pattern WRITABLE = Pattern.compile(
            "(dl|nw|ipv6|tp|tcp|udp|sctp)_(src|dst)|dl_vlan|vlan_pcp|ip_dscp|nw_ecn|nw_ttl|arp_(op|[st][hp]a)");
    private static final Comparator<Object> ORDER = Comparator.comparing(
                    (Object port) -> port instanceof BigInteger number ? number : null,
                    Comparator.nullsLast(Comparator.naturalOrder()))
            .thenComparing(RouteValues::show);

    /** The ports that have no number. */
    public enum Reserved {
        FLOOD,
        CONTROLLER
    }

    public static Forward to(Object port) {
        return new Forward(List.of(port), Collections.emptySortedMap(), false);
    }

    /** The header that a keyword rewrites. */
    public static Optional<Field> writable(String keyword) {
        return MatchField.header(keyword)
                .filter(field -> WRITABLE.matcher(field.name()).matches());
    }

    /** The operands are the ports, and then keywords and their values in turn. No port at all drops. */
    static Object of(List<Object> operands, Place place) {
        List<Object> ports = portsOf(operands.get(0)).distinct().sorted(ORDER).toList();
        if (ports.isEmpty()) {
            return RouteValues.Special.DROP;
        }
        SortedMap<String, BigInteger> rewrites = new TreeMap<>();
        boolean decrementsTtl = false;
        for (int i = 1; i < operands.size(); i += 2) {
            String keyword = operands.get(i).toString();
            Object value = operands.get(i + 1);
            if (keyword.equals(DEC_TTL)) {
                decrementsTtl = RouteValues.isTrue(value);
                continue;
            }
            Field field = writable(keyword).orElseThrow();
            if (value == RouteValues.Special.NONE && field.name().equals(VLAN)) {
                rewrites.put(VLAN, BigInteger.ZERO);
            } else if (value instanceof BigInteger number
                    && number.signum() >= 0
                    && number.bitLength() <= field.width()) {
                rewrites.put(field.name(), number);
            } else {
                return new RouteValues.Failure(place, keyword + " cannot be set to " + RouteValues.show(value));
            }
        }
        return new Forward(ports, Collections.unmodifiableSortedMap(rewrites), decrementsTtl);
    }

    private static Stream<Object> portsOf(Object given) {
        if (given instanceof Collection<?> several) {
            return several.stream().flatMap(Forward::portsOf);
        } else if (given instanceof Forward plain && plain.isPlain()) {
            return plain.ports.stream();
        }
        return given instanceof RouteValues.Special ? Stream.empty() : Stream.of(given);
    }

    /** Whether it leaves the frame as it is. */
    public boolean isPlain() {
        return rewrites.isEmpty() && !decrementsTtl;
    }

    /** As a program would write it. */
    @Override
    public String toString() {
        List<String> names = ports.stream()
                .map(port -> port instanceof Reserved reserved ? name(reserved) + "()" : RouteValues.show(port))
                .toList();
        List<String> arguments = new ArrayList<>();
        boolean isReserved = ports.size() == 1 && ports.get(0) instanceof Reserved;
        if (!isReserved) {
            arguments.add(names.size() == 1 ? names.get(0) : names.toString());
        }
        rewrites.forEach((field, value) -> arguments.add(field + "=" + FlowText.value(Fields.get(field), value)));
        if (decrementsTtl) {
            arguments.add(DEC_TTL + "=True");
        }
        return (isReserved ? name((Reserved) ports.get(0)) : "Forward") + "(" + String.join(", ", arguments) + ")";
    }

    private static String name(Reserved port) {
        return port == Reserved.FLOOD ? "Flood" : "Controller";
    }
}
