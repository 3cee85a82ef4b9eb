package flowproof.engine.fib;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One way on which a route sends packets.
 *
 * @param device empty if it is not known
 * @param treatment what else happens, such as labels; with neither gateway nor device, all that happens
 * @param weight its share beside the route's other paths
 */
public record ForwardingPath(@Nullable Prefix gateway, String device, boolean onLink, String treatment, int weight) {
    /** What an address without a route gets. */
    public static final ForwardingPath UNREACHABLE = ending("unreachable");

    public static final ForwardingPath BLACKHOLE = ending("blackhole");
    public static final ForwardingPath LOCAL = ending("local");

    public static ForwardingPath ending(String outcome) {
        return new ForwardingPath(null, "", false, outcome, 1);
    }

    public static ForwardingPath to(@Nullable Prefix gateway, String device) {
        return new ForwardingPath(gateway, device, false, "", 1);
    }

    /** Whether the route's addresses are neighbours on the device. */
    boolean isConnected() {
        return gateway == null && !device.isEmpty();
    }

    ForwardingPath on(String otherDevice) {
        return new ForwardingPath(gateway, otherDevice, onLink, treatment, weight);
    }

    /** Paths in one spelling whatever their order, with their weights in lowest terms. */
    static String text(List<ForwardingPath> paths) {
        Map<String, Long> weights = new TreeMap<>();
        paths.forEach(path -> weights.merge(path.toString(), (long) path.weight, Long::sum));
        if (weights.size() == 1) {
            return String.join("", weights.keySet());
        }
        long unit = weights.values().stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
        return weights.entrySet().stream()
                .map(path -> path.getKey() + " weight " + path.getValue() / unit)
                .collect(Collectors.joining(" and "));
    }

    @Override
    public String toString() {
        return ((gateway == null ? "" : "via " + gateway.addressText()) + (device.isEmpty() ? "" : " dev " + device)
                        + " " + treatment)
                .strip();
    }
}
