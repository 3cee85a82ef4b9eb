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
import java.util.regex.Pattern;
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
            "pervasive", "linkdown", "offload", "trap", "notify", "rt_offload", "rt_trap", "rt_offload_failed", "\\");

    private static final Set<String> OTHER_TYPES = Set.of("local", "broadcast", "multicast", "anycast", "nat");
    private static final Set<String> KEYWORDS =
            Set.of("nexthop", "dev", "weight", "metric", "via", "encap", "table", "onlink", "pref");

    /** Between IPv6 routes of one metric, the first of these wins. */
    private static final List<String> PREFERENCES = List.of("high", "medium", "low");

    private static final Pattern LINK_LOCAL = Pattern.compile("fe[89ab]\\p{XDigit}:|169\\.254\\.");
    private static final Pattern HOP_NAME = Pattern.compile("\\d+|[A-Za-z_][\\w./-]*");

    private final Fib.Builder fib;
    private final Faults faults;

    /** Routes that are still open: the last, and defaults whose family only the rest of the file tells. */
    private final List<Route> pending = new ArrayList<>();

    private final Set<Boolean> families = new HashSet<>();

    /** The route that a nexthop line would belong to. */
    private @Nullable Route open;

    private boolean sawNamedHop;

    private static final class Route {
        private String type = "unicast";
        private String prefix = "";
        private final List<Path> paths = new ArrayList<>(List.of(new Path()));
        private long metric;
        private int preference = PREFERENCES.indexOf("medium");
        private int line;
        private boolean isFaulty;
        private @Nullable Boolean ipv6;
    }

    private static final class Path {
        private String via = "";
        private String device = "";
        private String labels = "";
        private int weight = 1;
        private boolean onLink;

        /** A gateway's address is enough, unless no route leads to it and so it says nothing without its link. */
        String target() {
            if (via.isEmpty() && device.isEmpty()) {
                return "";
            }
            boolean needsDevice =
                    via.isEmpty() || onLink || LINK_LOCAL.matcher(via).lookingAt();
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

    private static boolean isType(String word) {
        return TYPES.contains(word);
    }

    /** The column of a fault is the number of its word. */
    void read(List<String> words, int line, boolean isTerminated) {
        Deque<String> rest = new ArrayDeque<>(words);
        try {
            Route route = words.get(0).equals("nexthop") ? open : start(rest, line);
            if (route == null) {
                throw new Misread("a nexthop needs a route above it");
            }
            // A line that is cut off after a few letters looks like one with a name.
            if (words.size() == 2 && rest.size() == 1 && isName(words.get(1)) && (isTerminated || sawNamedHop)) {
                sawNamedHop = true;
                String name = rest.remove();
                route.type = isType(name) ? name : route.type;
                route.paths.get(0).device = name;
            }
            while (!rest.isEmpty()) {
                attribute(rest, route);
            }
        } catch (Misread fault) {
            if (open != null) {
                open.isFaulty = true;
            }
            throw fault.at(words.size() - rest.size());
        }
    }

    /** No more next hops follow for the last route. */
    void endRoute() {
        if (open != null && open.ipv6 != null && !target(open).isEmpty()) {
            add(open, open.ipv6);
            pending.remove(pending.size() - 1);
        }
        open = null;
    }

    private Route start(Deque<String> rest, int line) {
        endRoute();
        if (OTHER_TYPES.contains(rest.element())) {
            throw new Misread("a " + rest.element() + " route has no model; save the main table alone");
        }
        Route route = new Route();
        route.line = line;
        route.type = isType(rest.element()) ? rest.remove() : route.type;
        route.prefix = argument(rest, route.type);
        if (!route.prefix.equals("default")) {
            route.ipv6 = Prefix.of(route.prefix, false).ipv6();
            families.add(route.ipv6);
        }
        pending.add(route);
        open = route;
        return route;
    }

    private static boolean isName(String word) {
        return HOP_NAME.matcher(word).matches()
                && !KEYWORDS.contains(word)
                && !REMARKS.contains(word)
                && !FLAGS.contains(word);
    }

    void finish(String file) {
        for (Route route : pending) {
            if (route.isFaulty) {
                continue;
            }
            if (route.ipv6 == null && families.size() > 1) {
                faults.add(file, route.line, "this default route could be IPv4's or IPv6's; write 0.0.0.0/0 or ::/0");
            } else if (target(route).isEmpty()) {
                faults.add(file, route.line, "the route has no next hop; the file may be cut off");
            } else {
                add(route, route.ipv6 == null ? families.contains(true) : route.ipv6);
            }
        }
    }

    private void add(Route route, boolean ipv6) {
        Prefix.of(route.prefix, ipv6)
                .addTo(fib, fib.hop(target(route), route.metric * PREFERENCES.size() + route.preference), route.line);
    }

    private static void attribute(Deque<String> rest, Route route) {
        String word = rest.remove();
        Path path = route.paths.get(route.paths.size() - 1);
        switch (word) {
            case "nexthop" -> route.paths.add(new Path());
            case "dev" -> path.device = once(path.device, word, argument(rest, word));
            case "onlink" -> path.onLink = true;
            case "pref" -> {
                route.preference = PREFERENCES.indexOf(argument(rest, word));
                if (route.preference < 0) {
                    throw new Misread("a preference is high, medium or low");
                }
                // Only IPv6 routes have one.
                route.ipv6 = route.ipv6 == null || route.ipv6;
            }
            case "weight" -> path.weight = Math.max(1, Literals.intOf(argument(rest, word), 16));
            case "metric" -> route.metric = Literals.longOf(argument(rest, word), 32);
            case "via" -> {
                String first = argument(rest, word);
                boolean otherFamily = first.startsWith("inet");
                path.via = once(path.via, word, Prefix.address(otherFamily ? argument(rest, word) : first));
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
            default -> remark(word, rest);
        }
    }

    private static String once(String earlier, String word, String value) {
        if (!earlier.isEmpty()) {
            throw new Misread("'" + word + "' is given twice; start each path with 'nexthop'");
        }
        return value;
    }

    private static void remark(String word, Deque<String> rest) {
        if (REMARKS.contains(word)) {
            if (argument(rest, word).equals("lock")) {
                argument(rest, word);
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
        if (route.paths.stream().skip(1).anyMatch(path -> path.target().isEmpty())) {
            return "";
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
