package flowproof.cli.jobs;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Reads two inputs at once, and reports the faults of both. */
final class ParallelReading {
    private ParallelReading() {}

    static <T> List<T> read(Callable<T> first, Callable<T> second) throws InterruptedException {
        List<FutureTask<T>> tasks = List.of(new FutureTask<>(first), new FutureTask<>(second));
        new Thread(tasks.get(1), "second input").start();
        tasks.get(0).run();
        List<T> results = new ArrayList<>();
        Set<Diagnostic> faults = new LinkedHashSet<>();
        for (FutureTask<T> task : tasks) {
            try {
                results.add(task.get());
            } catch (ExecutionException failed) {
                if (failed.getCause() instanceof BadInput bad) {
                    faults.addAll(bad.faults());
                } else if (failed.getCause() instanceof Error error) {
                    throw error;
                } else {
                    throw new IllegalStateException(failed.getCause());
                }
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInput(List.copyOf(faults));
        }
        return results;
    }
}
