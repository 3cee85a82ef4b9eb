package flowproof.audit.job;

import com.fasterxml.jackson.databind.JsonNode;
import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.FaultText;
import flowproof.audit.fleet.Storage;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.text.BadInput;
import java.io.Serializable;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs, on this machine or on one of a cluster. A job that fails gives a result that says why, so one switch
 * cannot end an audit.
 */
public final class Worker implements Serializable {
    private static final long serialVersionUID = 1;

    /** About how much memory a ruleset takes while it is worked on, for each byte of its text. */
    private static final int GROWTH = 16;

    private static final long ROOM = Runtime.getRuntime().maxMemory() / 2;
    private static final int KIBIBYTE = 1 << 10;

    /** Large jobs wait for each other, so that together they fit the heap. */
    private static final Semaphore MEMORY = new Semaphore((int) (ROOM / KIBIBYTE), true);

    private final Storage storage;
    private final Duration timeLimit;

    /** Null on another machine, where a job is stopped by interrupting its thread. */
    private final transient @Nullable BooleanSupplier isCancelled;

    /** The time limit holds for each job. */
    public Worker(Storage storage, Duration timeLimit, BooleanSupplier isCancelled) {
        this.storage = storage;
        this.timeLimit = timeLimit;
        this.isCancelled = isCancelled;
    }

    /** A value; or else "unreadable" or "undecided", and why. */
    public record Result(@Nullable JsonNode value, String status, String cause) {}

    public String run(String text) {
        return JsonCodec.write(attempt(JsonCodec.read(text, Job.class)));
    }

    static boolean canHold(long bytes) {
        return GROWTH * bytes <= ROOM;
    }

    /** One job's share of the heap and its time, which counts from this call. */
    public Budget budget() {
        Thread thread = Thread.currentThread();
        Budget whole = Budget.standard()
                .withTimeout(timeLimit)
                .withCancellation(() -> thread.isInterrupted() || (isCancelled != null && isCancelled.getAsBoolean()));
        return whole.withMaxNodes(whole.maxNodes() / Runtime.getRuntime().availableProcessors());
    }

    private Result attempt(Job<?> job) {
        long needed = GROWTH * job.loads().stream().mapToLong(Dump::size).sum();
        if (needed > ROOM) {
            return new Result(
                    null,
                    "undecided",
                    "it is too large for this heap, and needs about " + ((2 * needed) >> 20) + " MB");
        }
        MEMORY.acquireUninterruptibly((int) (needed / KIBIBYTE));
        try {
            return new Result(JsonCodec.tree(job.run(storage, budget())), "", "");
        } catch (BadInput bad) {
            return new Result(null, "unreadable", FaultText.of(bad));
        } catch (LimitExceeded limit) {
            return new Result(null, "undecided", limit.reason());
        } catch (OutOfMemoryError | StackOverflowError tooLarge) {
            return new Result(null, "undecided", "it needs more memory than there is");
        } catch (RuntimeException failure) {
            return new Result(null, "undecided", "internal error, so there is no verdict: " + failure);
        } finally {
            MEMORY.release((int) (needed / KIBIBYTE));
        }
    }
}
