package flowproof.engine.fib;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The routes of one address family, in arrays, sorted by address and then length. Each prefix occurs once. */
public final class RouteTable {
    /** The packed sort key of an IPv4 route has this many bits left for its index. */
    public static final int MOST_ROUTES = 1 << 25;

    private final int width;

    /** The address, with its first bit in the top bit of {@code high}. IPv4 has no {@code low}. */
    private long[] high = new long[16];

    private long[] low;
    private byte[] length = new byte[16];
    private int[] hop = new int[16];
    private int[] line = new int[16];
    private int size;

    RouteTable(int width) {
        this.width = width;
        low = new long[width > Long.SIZE ? 16 : 0];
    }

    public int width() {
        return width;
    }

    public int size() {
        return size;
    }

    void add(long highBits, long lowBits, int prefixLength, int nextHop, int lineNumber) {
        if (size == high.length) {
            resize(size + size / 2);
        }
        high[size] = highBits;
        if (width > Long.SIZE) {
            low[size] = lowBits;
        }
        length[size] = (byte) prefixLength;
        hop[size] = nextHop;
        line[size++] = lineNumber;
    }

    void addAll(RouteTable other, IntPredicate keepsHop) {
        for (int route = 0; route < other.size; route++) {
            if (keepsHop.test(other.hop[route])) {
                add(other.high[route], other.lowOf(route), other.length(route), other.hop[route], other.line[route]);
            }
        }
    }

    /** The same routes in order, with the next hops of one prefix merged. */
    RouteTable sorted(IntPredicate keepsHop, IntBinaryOperator mergeHops) {
        RouteTable result = new RouteTable(width);
        result.resize(Math.max(size, 2));
        for (int route : order()) {
            if (!keepsHop.test(hop[route])) {
                continue;
            }
            int last = result.size - 1;
            if (last >= 0 && result.compare(last, high[route], lowOf(route), length(route)) == 0) {
                int merged = mergeHops.applyAsInt(result.hop[last], hop[route]);
                result.line[last] = merged == result.hop[last] ? result.line[last] : line[route];
                result.hop[last] = merged;
            } else {
                result.add(high[route], lowOf(route), length(route), hop[route], line[route]);
            }
        }
        return result;
    }

    int length(int route) {
        return length[route] & 0xff;
    }

    int hop(int route) {
        return hop[route];
    }

    int line(int route) {
        return line[route];
    }

    /** A bit of the address, counted from its first. */
    boolean bit(int route, int index) {
        return (index < Long.SIZE ? high[route] << index : low[route] << (index - Long.SIZE)) < 0;
    }

    Prefix prefix(int route) {
        return new Prefix(high[route], lowOf(route), length(route), width > Long.SIZE);
    }

    BigInteger address(int route) {
        return prefix(route).address();
    }

    /** The route with exactly this prefix of the address, or -1. */
    int find(BigInteger address, int prefixLength) {
        BigInteger prefix = address.shiftRight(width - prefixLength).shiftLeft(128 - prefixLength);
        long highBits = prefix.shiftRight(Long.SIZE).longValue();
        int from = 0;
        for (int to = size; from < to; ) {
            int middle = (from + to) >>> 1;
            if (compare(middle, highBits, prefix.longValue(), prefixLength) < 0) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from < size && compare(from, highBits, prefix.longValue(), prefixLength) == 0 ? from : -1;
    }

    /** The route that an address takes, or -1: each length is tried, the longest first. */
    int longestMatch(BigInteger address) {
        int route = -1;
        for (int prefixLength = width; prefixLength >= 0 && route < 0; prefixLength--) {
            route = find(address, prefixLength);
        }
        return route;
    }

    private long lowOf(int route) {
        return width > Long.SIZE ? low[route] : 0;
    }

    private int compare(int route, long highBits, long lowBits, int prefixLength) {
        int order = Long.compareUnsigned(high[route], highBits);
        order = order != 0 ? order : Long.compareUnsigned(lowOf(route), lowBits);
        return order != 0 ? order : length(route) - prefixLength;
    }

    private int[] order() {
        if (width > Long.SIZE) {
            return IntStream.range(0, size)
                    .boxed()
                    .sorted((a, b) -> compare(a, high[b], low[b], length(b)))
                    .mapToInt(route -> route)
                    .toArray();
        }
        long[] keys = new long[size];
        for (int route = 0; route < size; route++) {
            keys[route] = high[route] >>> 1 | (long) length(route) * MOST_ROUTES | route;
        }
        Arrays.sort(keys);
        int[] order = new int[size];
        for (int i = 0; i < size; i++) {
            order[i] = (int) (keys[i] % MOST_ROUTES);
        }
        return order;
    }

    private void resize(int capacity) {
        high = Arrays.copyOf(high, capacity);
        low = Arrays.copyOf(low, width > Long.SIZE ? capacity : 0);
        length = Arrays.copyOf(length, capacity);
        hop = Arrays.copyOf(hop, capacity);
        line = Arrays.copyOf(line, capacity);
    }
}
