package flowproof.engine.diagram;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What one question may cost.
 *
 * @param maxNodes the most nodes that one set of diagrams may hold
 * @param deadline a value of {@link System#nanoTime}, if time is limited
 * @param isCancelled whether the one who asked has stopped waiting
 */
public record Budget(int maxNodes, OptionalLong deadline, BooleanSupplier isCancelled) {
    private static final long POLL_MILLIS = 50;
    /** A node, its share of the unique table and the memo, and the copies that exist while both grow. */
    private static final int BYTES_PER_NODE = 68;

    private static final int MOST_NODES = 1 << 28;

    /** For the rulesets, the caches and the young generation, none of which has room for a large array. */
    private static final long RESERVED_BYTES = 160 << 20;

    /** As many nodes as the heap has room for, and no time limit. */
    public static Budget standard() {
        long heap = Runtime.getRuntime().maxMemory();
        long nodes = Math.max(heap - RESERVED_BYTES, heap / 4) / BYTES_PER_NODE;
        return new Budget((int) Math.min(nodes, MOST_NODES), OptionalLong.empty(), () -> false);
    }

    public Budget withTimeout(Duration timeout) {
        return new Budget(maxNodes, OptionalLong.of(System.nanoTime() + timeout.toNanos()), isCancelled);
    }

    /** With no more time than this, and no more than it had. */
    public Budget within(Duration limit) {
        return withTimeout(Collections.min(List.of(limit, timeLeft().orElse(limit))));
    }

    public boolean isSpent() {
        return isCancelled.getAsBoolean() || isPastDeadline();
    }

    public Budget withMaxNodes(int nodes) {
        return new Budget(Math.min(nodes, MOST_NODES), deadline, isCancelled);
    }

    public Budget withCancellation(BooleanSupplier cancelled) {
        return new Budget(maxNodes, deadline, cancelled);
    }

    /** Runs a library's work that never calls {@link #checkTime}, and stops it from another thread when the time is up. */
    public <T> T supervise(Supplier<T> work, Runnable stop) {
        Thread watcher = new Thread(
                () -> {
                    while (!Thread.currentThread().isInterrupted()) {
                        LockSupport.parkNanos(Duration.ofMillis(POLL_MILLIS).toNanos());
                        if (isSpent()) {
                            stop.run();
                        }
                    }
                },
                "budget");
        watcher.setDaemon(true);
        watcher.start();
        try {
            return work.get();
        } finally {
            watcher.interrupt();
        }
    }

    private boolean isPastDeadline() {
        return deadline.isPresent() && System.nanoTime() - deadline.getAsLong() > 0;
    }

    public Optional<Duration> timeLeft() {
        return deadline.isPresent()
                ? Optional.of(Duration.ofNanos(Math.max(0, deadline.getAsLong() - System.nanoTime())))
                : Optional.empty();
    }

    public void checkTime() {
        if (isCancelled.getAsBoolean()) {
            throw new LimitExceeded("it was stopped");
        }
        if (isPastDeadline()) {
            throw new LimitExceeded("the time limit was reached; a longer --timeout may help");
        }
    }
}
