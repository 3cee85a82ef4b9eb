package flowproof.audit.job;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Threads;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Distributes an audit's jobs, over threads or over a cluster. */
public interface JobRunner {
    /** Hands each job's index and result to the receiver as it comes, on the calling thread. */
    void run(Worker worker, List<String> jobs, BiConsumer<Integer, String> receiver);

    /** So many threads of this process. */
    static JobRunner local(int threads) {
        return (worker, jobs, receiver) -> {
            ExecutorService pool = Executors.newFixedThreadPool(threads, Threads::withDeepStack);
            try {
                java.util.concurrent.CompletionService<Map.Entry<Integer, String>> done =
                        new java.util.concurrent.ExecutorCompletionService<>(pool);
                List<Future<?>> all = IntStream.range(0, jobs.size())
                        .<Future<?>>mapToObj(i -> done.submit(() -> Map.entry(i, worker.run(jobs.get(i)))))
                        .toList();
                for (int left = all.size(); left > 0; left--) {
                    Map.Entry<Integer, String> result = done.take().get();
                    receiver.accept(result.getKey(), result.getValue());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new LimitExceeded("the audit was stopped");
            } catch (ExecutionException e) {
                throw new IllegalStateException(e.getCause());
            } finally {
                pool.shutdownNow();
            }
        };
    }
}
