package flowproof.formats.fib;

import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the lines of {@code ip route}, of which a multipath route has several, and {@code prefix next-hop} lines. */
final class IpRoutes implements RouteLayout {
    static final String UNICAST = "unicast";
    static final Set<String> TYPES = Set.of(
            UNICAST, "blackhole", "unreachable", "prohibit", "throw", "local", "broadcast", "multicast", "anycast");

    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern DESTINATION =
            Pattern.compile("\\d+\\.\\d+\\.[\\w./]*|(?!\\d+:\\d+:\\d+$)(\\p{XDigit}*:){2}[\\w:./]*");
    private static final Pattern HOP_NAME = Pattern.compile("\\d+|[A-Za-z_][\\w./-]*");

    private final RoutingTables tables;
    private final ParseCache<IpAttributes> attributes =
            new ParseCache<>(text -> new IpAttributes(text.isEmpty() ? List.of() : List.of(BLANKS.split(text, -1))));
    private final ParseCache<IpAttributes> gateways = new ParseCache<>(text -> new IpAttributes(List.of("via", text)));
    private final ParseCache<Boolean> isName =
            new ParseCache<>(text -> HOP_NAME.matcher(text).matches() && !IpAttributes.isKeyword(text));
    private final Map<String, NextHops> endings = new HashMap<>();

    /** Defaults whose family only the rest of the file tells. */
    private final List<Route> waiting = new ArrayList<>();

    /** The route that a nexthop line would belong to. */
    private @Nullable Route open;

    private boolean isAfterFault;
    private boolean sawIpv4;
    private boolean sawIpv6;
    private boolean sawPreference;
    private boolean sawNamedHop;
    private boolean sawAttributes;

    private static final class Route {
        private @Nullable Prefix prefix;
        private @Nullable Boolean ipv6;
        private @Nullable NextHops hop;
        private String table = "";
        private long rank;
        private int line;
        private int listing;
        private boolean isEnding;
        private boolean hasPaths;
        private boolean isCutOff;
    }

    IpRoutes(RoutingTables tables) {
        this.tables = tables;
    }

    @Override
    public Line read(LineWords words) {
        boolean isPath = words.is(0, "nexthop");
        Prefix prefix = isPath ? null : words.prefix(0);
        String type = prefix == null && TYPES.contains(words.text(0)) ? words.text(0) : UNICAST;
        int at = prefix == null && words.is(0, type) ? 1 : 0;
        if (!isPath
                && prefix == null
                && !words.is(at, "default")
                && !DESTINATION.matcher(words.text(at)).matches()) {
            return Line.OTHER;
        }
        words.dropComment();
        try {
            if (isPath) {
                addPaths(words);
            } else {
                endRoute();
                start(words, type, at, prefix != null || words.is(at, "default") ? prefix : words.needPrefix(at));
            }
        } catch (Misread fault) {
            open = null;
            isAfterFault = true;
            throw fault.at(words.column(at));
        }
        return Line.ROUTE;
    }

    private void addPaths(LineWords words) {
        IpAttributes more = attributes(words, 0);
        if (open != null) {
            extend(open, more);
        } else if (!isAfterFault) {
            throw new Misread("a nexthop needs a route above it");
        }
    }

    private void start(LineWords words, String type, int at, @Nullable Prefix prefix) {
        String second = words.is(1, "via") || at > 0 ? "" : words.text(1);
        if (PrefixScanner.looksLikeAddress(second)) {
            start(type, prefix, gateway(words, second), words.line());
        } else if (words.count() == 2 && isName.get(second) && (words.isTerminated() || sawNamedHop)) {
            // A line that is cut off after a few letters looks like one with a name.
            sawNamedHop = true;
            start(TYPES.contains(second) ? second : type, prefix, attributes.get("dev " + second), words.line());
        } else {
            start(type, prefix, attributes(words, at + 1), words.line());
        }
    }

    /** BGP's attributes may follow it. */
    private IpAttributes gateway(LineWords words, String address) {
        if (words.count() > 2 && (!Literals.isDecimal(words.text(2)) || words.hasSlashFrom(2))) {
            throw words.fault(2, "a route is a prefix and one next hop");
        }
        if (words.count() == 2 && sawAttributes && !words.isTerminated()) {
            throw words.fault(1, "the last line is cut off");
        }
        sawAttributes |= words.count() > 2;
        try {
            return gateways.get(address);
        } catch (Misread fault) {
            throw words.fault(1, fault.reason());
        }
    }

    private IpAttributes attributes(LineWords words, int from) {
        try {
            return attributes.get(words.rest(from));
        } catch (Misread fault) {
            throw words.fault(from + Math.max(0, fault.column() - 1), fault.reason());
        }
    }

    /** Begins a route. A default has no prefix. */
    void start(String type, @Nullable Prefix prefix, IpAttributes own, int line) {
        Route route = new Route();
        if (prefix != null) {
            route.prefix = PrefixScanner.checked(prefix);
            sawIpv6 |= prefix.ipv6();
            sawIpv4 |= !prefix.ipv6();
        }
        sawPreference |= own.hasPreference();
        route.line = line;
        route.listing = tables.listing();
        route.table = tables.current();
        route.rank = own.rank();
        extend(route, own);
        if (!type.equals(UNICAST)) {
            route.isEnding = true;
            route.hop = endings.computeIfAbsent(type, unused -> new NextHops(ForwardingPath.ending(type)));
        }
        isAfterFault = false;
        open = route;
    }

    private void extend(Route route, IpAttributes more) {
        route.hop = route.isEnding ? route.hop : NextHops.sum(route.hop, more.hop());
        route.ipv6 = route.ipv6 == null ? more.ipv6() : route.ipv6;
        route.hasPaths |= more.hasPaths();
        route.isCutOff |= more.isCutOff();
        // Some versions print the route's own attributes behind its last path.
        route.rank = more.hasPreference() ? route.rank / 3 * 3 + more.rank() % 3 : route.rank;
        route.rank = more.rank() >= 3 ? more.rank() / 3 * 3 + route.rank % 3 : route.rank;
        if (!more.table().isEmpty()) {
            // To the kernel, 'default' is table 253 and not the main one.
            route.table = tables.named(more.table().equals("default") ? "253" : more.table());
        }
    }

    @Override
    public void endRoute() {
        Route route = open;
        open = null;
        if (route == null) {
            return;
        }
        if (!route.isEnding && (!route.hasPaths || route.isCutOff)) {
            tables.fault(route.line, "the route has no next hop; the file may be cut off");
        } else if (route.prefix == null && route.ipv6 == null) {
            waiting.add(route);
        } else {
            add(route, Boolean.TRUE.equals(route.ipv6));
        }
    }

    @Override
    public void finish() {
        for (Route route : waiting) {
            // Where IPv6 routes show a preference, one without is IPv4's.
            if (sawIpv4 && sawIpv6 && !sawPreference && !isPlaceholder(route)) {
                tables.fault(route.line, "this default route could be IPv4's or IPv6's; write 0.0.0.0/0 or ::/0");
            } else {
                add(route, sawIpv6 && !sawPreference);
            }
        }
    }

    /** Older kernels list the entry that stands for no route. */
    private static boolean isPlaceholder(Route route) {
        return route.isEnding && route.table.equals("unspec");
    }

    /** The kernel passes over a route whose paths are all dead. */
    private void add(Route route, boolean ipv6) {
        if (route.hop != null && !isPlaceholder(route)) {
            Prefix prefix = route.prefix == null ? Prefix.everything(ipv6) : route.prefix;
            tables.add(route.table, route.listing, prefix, route.hop, route.rank, route.line);
        }
    }
}
