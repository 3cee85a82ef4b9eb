package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the lines of {@code ip route}, of which a multipath route has several. */
final class IpRoutes {
    private static final Set<String> TYPES = Set.of("unicast", "blackhole", "unreachable", "prohibit", "throw");

    /** Attributes that do not say where a packet goes. */
    private static final Set<String> REMARKS = Set.of(
            "proto",
            "scope",
            "src",
            "pref",
            "expires",
            "mtu",
            "advmss",
            "rtt",
            "rttvar",
            "window",
            "cwnd",
            "initcwnd",
            "initrwnd",
            "ssthresh",
            "hoplimit",
            "realm",
            "realms",
            "reordering",
            "rto_min",
            "congctl",
            "quickack",
            "features",
            "error",
            "nhid");

    private static final Set<String> FLAGS = Set.of(
            "onlink",
            "pervasive",
            "linkdown",
            "offload",
            "trap",
            "notify",
            "rt_offload",
            "rt_trap",
            "rt_offload_failed",
            "\\");

    private final Fib.Builder fib;
    private final Faults faults;

    /** Routes that are still open: the last, and defaults whose family only the rest of the file tells. */
    private final List<Route> pending = new ArrayList<>();

    private final Set<Boolean> families = new HashSet<>();

    private static final class Route {
        private String type = "unicast";
        private String prefix = "";
        private final List<Path> paths = new ArrayList<>(List.of(new Path()));
        private long metric;
        private int line;
        private @Nullable Boolean ipv6;
    }

    private static final class Path {
        private String via = "";
        private String device = "";
        private String labels = "";
        private int weight = 1;

        /** A gateway's address is enough, unless it is link-local and so says nothing without its link. */
        String target() {
            boolean needsDevice = via.isEmpty() || via.startsWith("fe80:");
            return ((via.isEmpty() ? "" : "via " + via)
                            + (needsDevice && !device.isEmpty() ? " dev " + device : "")
                            + labels)
                    .strip();
        }
    }

    IpRoutes(Fib.Builder fib, Faults faults) {
        this.fib = fib;
        this.faults = faults;
    }

    static boolean isType(String word) {
        return TYPES.contains(word);
    }

    void read(List<String> words, int line) {
        Deque<String> rest = new ArrayDeque<>(words);
        if (!words.get(0).equals("nexthop")) {
            closeLast();
            Route route = new Route();
            route.line = line;
            route.type = isType(rest.element()) ? rest.remove() : route.type;
            route.prefix = argument(rest, route.type);
            if (!route.prefix.equals("default")) {
                route.ipv6 = Prefix.of(route.prefix, false).ipv6();
                families.add(route.ipv6);
            }
            pending.add(route);
        } else if (pending.isEmpty()) {
            throw new Misread("a nexthop needs a route above it");
        }
        while (!rest.isEmpty()) {
            attribute(rest, pending.get(pending.size() - 1));
        }
    }

    void finish(String file) {
        for (Route route : pending) {
            if (route.ipv6 == null && families.size() > 1) {
                faults.add(file, route.line, "this default route could be IPv4's or IPv6's; write 0.0.0.0/0 or ::/0");
            } else if (target(route).isEmpty()) {
                faults.add(file, route.line, "the route has no next hop; the file may be cut off");
            } else {
                add(route, route.ipv6 == null ? families.contains(true) : route.ipv6);
            }
        }
    }

    private void closeLast() {
        Route last = pending.isEmpty() ? null : pending.get(pending.size() - 1);
        if (last != null && last.ipv6 != null && !target(last).isEmpty()) {
            add(last, last.ipv6);
            pending.remove(pending.size() - 1);
        }
    }

    private void add(Route route, boolean ipv6) {
        Prefix.of(route.prefix, ipv6).addTo(fib, fib.hop(target(route), route.metric), route.line);
    }

    private static void attribute(Deque<String> rest, Route route) {
        String word = rest.remove();
        Path path = route.paths.get(route.paths.size() - 1);
        switch (word) {
            case "nexthop" -> route.paths.add(new Path());
            case "dev" -> path.device = argument(rest, word);
            case "weight" -> path.weight = Math.max(1, Literals.intOf(argument(rest, word), 16));
            case "metric" -> route.metric = Literals.longOf(argument(rest, word), 32);
            case "via" -> {
                String first = argument(rest, word);
                boolean otherFamily = first.startsWith("inet");
                path.via = Prefix.address(otherFamily ? argument(rest, word) : first);
                route.ipv6 = route.ipv6 == null ? path.via.contains(":") != otherFamily : route.ipv6;
            }
            case "encap" -> {
                if (!argument(rest, word).equals("mpls")) {
                    throw new Misread("only MPLS encapsulation has a model");
                }
                path.labels = " encap mpls " + argument(rest, "mpls");
            }
            case "table" -> {
                if (!argument(rest, word).equals("main")) {
                    throw new Misread(
                            "this route is in another table; save one table to a file, with 'ip route show table NAME'");
                }
            }
            default -> remark(word, rest, route);
        }
    }

    private static void remark(String word, Deque<String> rest, Route route) {
        if (REMARKS.contains(word)) {
            if (argument(rest, word).equals("lock")) {
                argument(rest, word);
            }
            // Only IPv6 routes have a preference.
            if (route.ipv6 == null && word.equals("pref")) {
                route.ipv6 = true;
            }
        } else if (!FLAGS.contains(word)) {
            throw new Misread("'" + word + "' is not an attribute of a route that has a model");
        }
    }

    /** Several paths are one target, with their weights in lowest terms. */
    private static String target(Route route) {
        if (!route.type.equals("unicast")) {
            return route.type;
        }
        Map<String, Integer> weights = new TreeMap<>();
        route.paths.stream()
                .filter(path -> !path.target().isEmpty())
                .forEach(path -> weights.merge(path.target(), path.weight, Integer::sum));
        if (weights.size() <= 1) {
            return String.join("", weights.keySet());
        }
        int unit = weights.values().stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .intValue();
        return weights.entrySet().stream()
                .map(path -> path.getKey() + " weight " + path.getValue() / unit)
                .collect(Collectors.joining(" and "));
    }

    private static String argument(Deque<String> rest, String after) {
        if (rest.isEmpty()) {
            throw new Misread("a value is missing after '" + after + "'; the line may be cut off");
        }
        return rest.remove();
    }
}
