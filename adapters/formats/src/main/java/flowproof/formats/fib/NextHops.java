package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paths of a route in one file. Many routes share them, so each union and each id in the FIB is computed once. */
final class NextHops {
    private static final int MOST_PATHS = 1024;

    private final List<ForwardingPath> paths;
    private final Map<NextHops, NextHops> sums = new IdentityHashMap<>(2);
    private final Map<Long, Integer> ids = new HashMap<>(2);
    private long lastMetric = -1;
    private int lastId;

    NextHops(List<ForwardingPath> paths) {
        if (paths.size() > MOST_PATHS) {
            throw new Misread("a route has at most " + MOST_PATHS + " paths");
        }
        this.paths = paths;
    }

    NextHops(ForwardingPath path) {
        this(List.of(path));
    }

    /** The paths of both, where null has none. */
    static @Nullable NextHops sum(@Nullable NextHops first, @Nullable NextHops second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return first.sums.computeIfAbsent(second, unused -> {
            List<ForwardingPath> all = new ArrayList<>(first.paths);
            all.addAll(second.paths);
            return new NextHops(all);
        });
    }

    int id(Fib.Builder fib, long metric) {
        if (metric != lastMetric) {
            lastId = ids.computeIfAbsent(metric, unused -> fib.hop(paths, metric));
            lastMetric = metric;
        }
        return lastId;
    }
}
