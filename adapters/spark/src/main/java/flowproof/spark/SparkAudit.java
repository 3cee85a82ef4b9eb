package flowproof.spark;

import flowproof.audit.job.JobRunner;
import flowproof.audit.job.Worker;
import flowproof.cli.Main;
import flowproof.engine.diagram.Threads;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** {@code flowproof audit} for {@code spark-submit}: the same arguments, jobs and report. */
public final class SparkAudit {
    /** Results come back in rounds, so that the store has them if the audit is interrupted. */
    private static final int JOBS_PER_CORE_AND_ROUND = 256;

    private static final int JOBS_PER_TASK = 8;

    private SparkAudit() {}

    public static void main(String[] arguments) throws InterruptedException {
        int status;
        try (JavaSparkContext spark =
                new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "flowproof audit"))) {
            status = run(
                    spark,
                    new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8))),
                    arguments);
        }
        System.exit(status);
    }

    static int run(JavaSparkContext spark, PrintWriter out, String... arguments) throws InterruptedException {
        JobRunner runner = (worker, jobs, receiver) -> {
            int round = JOBS_PER_CORE_AND_ROUND * spark.defaultParallelism();
            for (int first = 0; first < jobs.size(); first += round) {
                List<String> some = new ArrayList<>(jobs.subList(first, Math.min(jobs.size(), first + round)));
                int tasks = Math.max(Math.min(some.size(), spark.defaultParallelism()), some.size() / JOBS_PER_TASK);
                List<String> results = spark.parallelize(some, tasks)
                        .map(job -> onDeepStack(worker, job))
                        .collect();
                for (int i = 0; i < results.size(); i++) {
                    receiver.accept(first + i, results.get(i));
                }
            }
        };
        return Main.audit(
                new HadoopStorage(new SerializableConfiguration(spark.hadoopConfiguration())), runner, out, arguments);
    }

    private static String onDeepStack(Worker worker, String job) throws InterruptedException, ExecutionException {
        FutureTask<String> task = new FutureTask<>(() -> worker.run(job));
        Threads.withDeepStack(task).start();
        return task.get();
    }
}
