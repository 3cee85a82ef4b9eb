package flowproof.engine.fib;

import flowproof.engine.diagram.Interner;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** A forwarding table for IPv4 and IPv6, in which the longest prefix wins. */
public record Fib(String name, RouteTable ipv4, RouteTable ipv6, List<NextHop> hops) {
    /** What an address without a route gets. */
    public static final String UNREACHABLE = "unreachable";

    /**
     * Where a route leads.
     *
     * @param metric among the routes of one prefix, the lowest wins
     * @param anyOf one target in a canonical spelling; several if routes of one prefix and metric tie
     */
    public record NextHop(long metric, SortedSet<String> anyOf) {}

    /** Takes routes in any order. */
    public static final class Builder {
        private final RouteTable ipv4 = new RouteTable(32);
        private final RouteTable ipv6 = new RouteTable(128);
        private final Interner<NextHop> hops = new Interner<>();

        public int hop(String target, long metric) {
            return hops.id(new NextHop(metric, new TreeSet<>(Set.of(target))));
        }

        public int size() {
            return ipv4.size() + ipv6.size();
        }

        public void addIpv4(int address, int length, int hop, int line) {
            ipv4.add((long) address << Integer.SIZE, 0, length, hop, line);
        }

        public void addIpv6(BigInteger address, int length, int hop, int line) {
            ipv6.add(address.shiftRight(Long.SIZE).longValue(), address.longValue(), length, hop, line);
        }

        public Fib build(String name) {
            RouteTable four = ipv4.sorted(this::merge);
            RouteTable six = ipv6.sorted(this::merge);
            return new Fib(
                    name,
                    four,
                    six,
                    IntStream.range(0, hops.size()).mapToObj(hops::value).toList());
        }

        private int merge(int a, int b) {
            NextHop first = hops.value(a);
            NextHop second = hops.value(b);
            if (first.metric() != second.metric()) {
                return first.metric() < second.metric() ? a : b;
            }
            SortedSet<String> both = new TreeSet<>(first.anyOf());
            both.addAll(second.anyOf());
            return hops.id(new NextHop(first.metric(), both));
        }
    }
}
