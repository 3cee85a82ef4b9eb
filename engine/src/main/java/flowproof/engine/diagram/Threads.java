package flowproof.engine.diagram;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Threads on which diagrams can be built. */
public final class Threads {
    /** Diagrams recurse as deep as they have variables, and pipelines as deep as their lookups nest. */
    private static final long STACK_BYTES = 1L << 29;

    private Threads() {}

    public static Thread withDeepStack(Runnable work) {
        Thread thread = new Thread(null, work, "flowproof", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    /** Makes two things at once. They must share nothing that changes. */
    public static <T> List<T> both(Supplier<? extends T> first, Supplier<? extends T> second) {
        CompletableFuture<T> other = CompletableFuture.supplyAsync(
                second::get, work -> withDeepStack(work).start());
        T own = first.get();
        try {
            return List.of(own, other.join());
        } catch (CompletionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw failed.getCause() instanceof RuntimeException fault ? fault : failed;
        }
    }
}
