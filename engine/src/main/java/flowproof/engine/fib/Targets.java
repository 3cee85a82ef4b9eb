package flowproof.engine.fib;

import flowproof.engine.diagram.Interner;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Numbers the next hops of two FIBs, and says which are alike. A gateway's device counts where its address leaves it open. */
final class Targets {
    static final int SAME = 0;
    static final int DIFFERENT = 1;
    static final int TIED = 2;

    /** The same, but for a device that does not count. */
    static final int OTHER_DEVICE = 3;

    /** The same gateway, whose device counts and is not known on one side. */
    static final int UNKNOWN_DEVICE = 4;

    /** The number of what an address without a route gets. */
    static final int NO_ROUTE = 0;

    private final Set<Prefix> needDevice = new HashSet<>();
    private final Interner<Target> targets = new Interner<>();

    /** A next hop spelled with all devices, with those that count, and with none of a gateway. */
    private record Target(
            SortedSet<String> whole,
            SortedSet<String> counted,
            SortedSet<String> bare,
            Set<String> barePaths,
            boolean lacksDevice) {}

    Targets(List<Fib> fibs) {
        fibs.forEach(this::findOpenGateways);
        id(Set.of(List.of(ForwardingPath.UNREACHABLE)));
    }

    private void findOpenGateways(Fib fib) {
        Map<Prefix, Set<String>> devices = new HashMap<>();
        for (Fib.NextHop hop : fib.hops()) {
            for (ForwardingPath path : hop.paths()) {
                Prefix gateway = path.gateway();
                if (gateway != null) {
                    Set<String> seen = devices.computeIfAbsent(gateway, unused -> linksTo(gateway, fib));
                    if (!path.device().isEmpty()) {
                        seen.add(path.device());
                    }
                    if (path.onLink() || gateway.isLinkLocal() || seen.size() > 1) {
                        needDevice.add(gateway);
                    }
                }
            }
        }
    }

    private static Set<String> linksTo(Prefix gateway, Fib fib) {
        Set<String> devices = new HashSet<>();
        RouteTable links = fib.links().of(gateway.ipv6());
        for (int length = 0; length <= gateway.width() && links.size() > 0; length++) {
            int link = links.find(gateway.address(), length);
            if (link >= 0) {
                fib.hops().get(links.hop(link)).paths().stream()
                        .filter(ForwardingPath::isConnected)
                        .forEach(path -> devices.add(path.device()));
            }
        }
        return devices;
    }

    /** The number of a next hop of one table. */
    int id(Fib fib, Fib.Table table, int hop) {
        return id(fib.hops().get(hop).anyOf().stream()
                .map(paths ->
                        paths.stream().map(path -> resolved(path, fib, table)).toList())
                .collect(Collectors.toSet()));
    }

    /** Without a device of its own, a path takes that of the route to its gateway. */
    private static ForwardingPath resolved(ForwardingPath path, Fib fib, Fib.Table table) {
        Prefix gateway = path.gateway();
        if (gateway == null
                || !path.device().isEmpty()
                || !path.treatment().isEmpty()
                || gateway.isLinkLocal()
                || fib.links().of(gateway.ipv6()).size() == 0) {
            return path;
        }
        RouteTable routes = table.of(gateway.ipv6());
        int route = routes.longestMatch(gateway.address());
        List<ForwardingPath> ways =
                route < 0 ? List.of() : fib.hops().get(routes.hop(route)).paths();
        return ways.size() == 1 && ways.get(0).isConnected()
                ? path.on(ways.get(0).device())
                : path;
    }

    private int id(Set<List<ForwardingPath>> anyOf) {
        UnaryOperator<ForwardingPath> bare = path -> path.gateway() == null ? path : path.on("");
        List<ForwardingPath> paths = anyOf.stream().flatMap(List::stream).toList();
        return targets.id(new Target(
                spelled(anyOf, path -> path),
                spelled(anyOf, path -> needDevice.contains(path.gateway()) ? path : bare.apply(path)),
                spelled(anyOf, bare),
                paths.stream().map(bare).map(ForwardingPath::toString).collect(Collectors.toSet()),
                paths.stream().anyMatch(path -> path.device().isEmpty() && needDevice.contains(path.gateway()))));
    }

    private static SortedSet<String> spelled(Set<List<ForwardingPath>> anyOf, UnaryOperator<ForwardingPath> view) {
        return anyOf.stream()
                .map(paths -> ForwardingPath.text(paths.stream().map(view).toList()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    int relate(int first, int second) {
        if (first == second) {
            return SAME;
        }
        Target a = targets.value(first);
        Target b = targets.value(second);
        if (a.counted().equals(b.counted())) {
            return a.whole().equals(b.whole()) ? SAME : OTHER_DEVICE;
        }
        if ((a.lacksDevice() || b.lacksDevice()) && !Collections.disjoint(a.bare(), b.bare())) {
            return UNKNOWN_DEVICE;
        }
        // Some formats list the paths of one route as routes that tie.
        boolean mayShare = (isTie(first) || isTie(second))
                && a.bare().size() != b.bare().size()
                && a.barePaths().equals(b.barePaths())
                && a.barePaths().size() > 1;
        return mayShare || !Collections.disjoint(a.counted(), b.counted()) ? TIED : DIFFERENT;
    }

    boolean isTie(int target) {
        return targets.value(target).counted().size() > 1;
    }

    String text(int target) {
        return String.join(" or ", targets.value(target).counted());
    }
}
