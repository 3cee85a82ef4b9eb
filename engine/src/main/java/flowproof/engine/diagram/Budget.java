package flowproof.engine.diagram;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What one question may cost.
 *
 * @param maxNodes the most nodes that one set of diagrams may hold
 * @param deadline a value of {@link System#nanoTime}, if time is limited
 */
public record Budget(int maxNodes, OptionalLong deadline) {
    /** A node, its share of the unique table, and the copies that exist while both grow. */
    private static final int BYTES_PER_NODE = 56;

    private static final int MOST_NODES = 1 << 28;

    /** As many nodes as the heap has room for, and no time limit. */
    public static Budget standard() {
        long nodes = Runtime.getRuntime().maxMemory() / BYTES_PER_NODE;
        return new Budget((int) Math.min(nodes, MOST_NODES), OptionalLong.empty());
    }

    public Budget withTimeout(Duration timeout) {
        return new Budget(maxNodes, OptionalLong.of(System.nanoTime() + timeout.toNanos()));
    }

    public Budget withMaxNodes(int nodes) {
        return new Budget(Math.min(nodes, MOST_NODES), deadline);
    }

    public Optional<Duration> timeLeft() {
        return deadline.isPresent()
                ? Optional.of(Duration.ofNanos(Math.max(0, deadline.getAsLong() - System.nanoTime())))
                : Optional.empty();
    }

    public void checkTime() {
        if (deadline.isPresent() && System.nanoTime() - deadline.getAsLong() > 0) {
            throw new LimitExceeded("the time limit was reached; a longer --timeout may help");
        }
    }
}
