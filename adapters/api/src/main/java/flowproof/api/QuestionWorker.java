package flowproof.api;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Threads;
import flowproof.engine.text.BadInput;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs the work of one question on a deep stack, and turns an interrupt of the waiting thread into its cancellation. */
final class QuestionWorker {
    private final Theory theory;
    private volatile boolean isInterrupted;

    private volatile long start;

    /** Unlike the budget's deadline, the limit on each call starts anew with each. */
    QuestionWorker(DatalogEngine engine, Budget budget, Optional<Duration> eachCall) {
        long nanos = eachCall.map(Duration::toNanos).orElse(Long.MAX_VALUE);
        theory = new Theory(
                engine,
                budget.withCancellation(() -> isInterrupted
                        || (eachCall.isPresent() && System.nanoTime() - start > nanos)
                        || budget.isCancelled().getAsBoolean()));
    }

    Theory theory() {
        return theory;
    }

    Budget budget() {
        return theory.budget();
    }

    /** Returns only when the work has ended, so that none goes on behind the caller's back. The caller keeps its interrupt. */
    synchronized <T> T run(Supplier<T> work) {
        isInterrupted = Thread.interrupted();
        start = System.nanoTime();
        FutureTask<T> task = new FutureTask<>(work::get);
        Threads.withDeepStack(task).start();
        try {
            return await(task);
        } finally {
            if (isInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** For work whose result would not show that it was cut short. Throws {@link LimitExceeded} if it may have been. */
    <T> T runWhole(Supplier<T> work) {
        return run(() -> {
            T result = work.get();
            budget().checkTime();
            return result;
        });
    }

    private <T> T await(FutureTask<T> task) {
        while (true) {
            try {
                return task.get();
            } catch (InterruptedException interrupt) {
                isInterrupted = true;
            } catch (ExecutionException failed) {
                if (failed.getCause() instanceof Error error) {
                    throw error;
                }
                if (failed.getCause() instanceof BadInput bad) {
                    // The caller's line says more of a bad input than the worker's stack.
                    throw new BadInput(bad.faults());
                }
                throw failed.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(failed);
            }
        }
    }
}
