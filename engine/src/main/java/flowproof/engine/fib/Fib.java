package flowproof.engine.fib;

import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Origin;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The routing tables of one host or router, in each of which the longest prefix wins.
 *
 * @param namesTables whether the routes say which table they are in, or only something beside them does
 * @param links the connected routes of all tables, also those that lose to another
 * @param assumptions what the format leaves open
 */
public record Fib(
        String name,
        SortedMap<String, Table> tables,
        boolean namesTables,
        Table links,
        List<NextHop> hops,
        List<String> assumptions) {
    public static final String MAIN = "main";

    /** The kernel's table of the host's own addresses. */
    public static final String LOCAL = "local";

    static final Comparator<String> MAIN_FIRST =
            Comparator.comparing((String table) -> !table.equals(MAIN)).thenComparing(Comparator.naturalOrder());

    /** The routes of one table or VRF. */
    public record Table(RouteTable ipv4, RouteTable ipv6) {
        static Table empty() {
            return new Table(new RouteTable(32), new RouteTable(128));
        }

        RouteTable of(boolean isIpv6) {
            return isIpv6 ? ipv6 : ipv4;
        }

        public void add(Prefix prefix, int hop, int line) {
            of(prefix.ipv6()).add(prefix.high(), prefix.low(), prefix.length(), hop, line);
        }

        private Table sorted(IntPredicate keepsHop, IntBinaryOperator mergeHops) {
            return new Table(ipv4.sorted(keepsHop, mergeHops), ipv6.sorted(keepsHop, mergeHops));
        }
    }

    /**
     * Where a route leads.
     *
     * @param metric among the routes of one prefix, the lowest wins
     * @param anyOf the paths of one route; of several if routes of one prefix and metric tie
     */
    public record NextHop(long metric, Set<List<ForwardingPath>> anyOf) {
        List<String> texts() {
            return anyOf.stream().map(ForwardingPath::text).distinct().sorted().toList();
        }

        List<ForwardingPath> paths() {
            return anyOf.stream().flatMap(List::stream).toList();
        }
    }

    /** A route, with several next hops if routes tie. */
    public record Route(Prefix prefix, List<String> anyOf, Origin origin) {}

    /** One table alone. A file that names none can stand for any. */
    public Fib only(String wanted) {
        Table table = !namesTables && tables.size() == 1 ? tables.get(tables.firstKey()) : tables.get(wanted);
        if (table == null) {
            throw new BadInput(name, "has no table " + wanted + "; it has " + String.join(", ", tables.keySet()));
        }
        return new Fib(name, new TreeMap<>(Map.of(MAIN, table)), false, links, hops, assumptions);
    }

    /** The route that an address takes in each table. The host's own addresses come before all others. */
    public SortedMap<String, Optional<Route>> lookUp(Prefix address) {
        SortedMap<String, Optional<Route>> found = new TreeMap<>(MAIN_FIRST);
        tables.forEach((table, both) -> {
            RouteTable routes = both.of(address.ipv6());
            found.put(table, route(routes, routes.longestMatch(address.address())));
        });
        if (found.getOrDefault(LOCAL, Optional.empty()).isPresent()) {
            found.remove(MAIN);
        } else if (found.size() > 1) {
            found.remove(LOCAL);
        }
        return found;
    }

    /** Visits the routes of all tables. */
    public void forEachRoute(BiConsumer<Prefix, NextHop> visitor) {
        for (Table table : tables.values()) {
            for (RouteTable routes : List.of(table.ipv4(), table.ipv6())) {
                for (int route = 0; route < routes.size(); route++) {
                    visitor.accept(routes.prefix(route), hops.get(routes.hop(route)));
                }
            }
        }
    }

    Optional<Route> route(RouteTable routes, int route) {
        if (route < 0) {
            return Optional.empty();
        }
        Prefix prefix = routes.prefix(route);
        List<String> anyOf = hops.get(routes.hop(route)).texts();
        return Optional.of(new Route(
                prefix, anyOf, new Origin(name, routes.line(route), prefix + " " + String.join(" or ", anyOf))));
    }

    /** Takes routes in any order. */
    public static final class Builder {
        private final SortedMap<String, Table> tables = new TreeMap<>(MAIN_FIRST);
        private final Interner<NextHop> hops = new Interner<>();
        private final Map<List<Integer>, Integer> ties = new HashMap<>();
        private final Set<Long> withdrawn = new HashSet<>();
        private final Set<String> assumptions = new LinkedHashSet<>();

        public int hop(List<ForwardingPath> paths, long metric) {
            return hops.id(new NextHop(metric, Set.of(List.copyOf(paths))));
        }

        public Table table(String name) {
            return tables.computeIfAbsent(name, unused -> Table.empty());
        }

        /** Leaves out all routes of this metric. */
        public void withdraw(long metric) {
            withdrawn.add(metric);
        }

        public void assume(String assumption) {
            assumptions.add(assumption);
        }

        public Fib build(String name, boolean namesTables) {
            BitSet used = new BitSet();
            BitSet connected = new BitSet();
            boolean hasGateways = false;
            for (int hop = 0; hop < hops.size(); hop++) {
                List<ForwardingPath> paths = hops.value(hop).paths();
                used.set(hop, !withdrawn.contains(hops.value(hop).metric()));
                connected.set(hop, used.get(hop) && paths.stream().anyMatch(ForwardingPath::isConnected));
                hasGateways |= paths.stream().anyMatch(path -> path.gateway() != null);
            }
            if (tables.isEmpty()) {
                table(MAIN);
            }
            Table links = Table.empty();
            for (Table table : hasGateways && !connected.isEmpty() ? tables.values() : List.<Table>of()) {
                links.ipv4().addAll(table.ipv4(), connected::get);
                links.ipv6().addAll(table.ipv6(), connected::get);
            }
            SortedMap<String, Table> sorted = new TreeMap<>(MAIN_FIRST);
            tables.forEach((table, routes) -> sorted.put(table, routes.sorted(used::get, this::better)));
            return new Fib(
                    name,
                    sorted,
                    namesTables,
                    links.sorted(hop -> true, this::both),
                    IntStream.range(0, hops.size()).mapToObj(hops::value).toList(),
                    new ArrayList<>(assumptions));
        }

        private int better(int a, int b) {
            long first = hops.value(a).metric();
            long second = hops.value(b).metric();
            return a == b || first < second ? a : first > second ? b : both(a, b);
        }

        private int both(int a, int b) {
            return ties.computeIfAbsent(List.of(a, b), unused -> tie(a, b));
        }

        private int tie(int a, int b) {
            Set<List<ForwardingPath>> all = new HashSet<>(hops.value(a).anyOf());
            all.addAll(hops.value(b).anyOf());
            return hops.id(new NextHop(hops.value(a).metric(), all));
        }
    }
}
