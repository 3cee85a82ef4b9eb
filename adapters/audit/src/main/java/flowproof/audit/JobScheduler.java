package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.job.Job;
import flowproof.audit.job.JobRunner;
import flowproof.audit.job.JsonCodec;
import flowproof.audit.job.Worker;
import flowproof.drools.RuleFiles;
import flowproof.engine.datalog.Theory;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.text.Digests;
import flowproof.formats.Rulesets;
import flowproof.formats.source.BuildId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Hands jobs to the runner, but none whose result is known. */
final class JobScheduler {
    private final Worker worker;
    private final JobRunner runner;
    private final Journal journal;
    private final Audit.Watch watch;
    private final String version;
    private int reused;

    /** A job's value, or why there is none. */
    record Done<R>(Optional<R> value, String status, String cause) {}

    JobScheduler(Worker worker, JobRunner runner, Journal journal, Audit.Watch watch) {
        this.worker = worker;
        this.runner = runner;
        this.journal = journal;
        this.watch = watch;
        version = journal.isKept()
                ? BuildId.digest(Theory.class, Rulesets.class, RuleFiles.class, JobScheduler.class)
                : "";
    }

    int reused() {
        return reused;
    }

    <K, R> Map<K, Done<R>> run(String stage, Map<K, ? extends Job<R>> jobs, Class<R> type) {
        Map<String, Job<R>> open = new LinkedHashMap<>();
        Map<K, String> keys = new LinkedHashMap<>();
        Map<String, Done<R>> results = new HashMap<>();
        jobs.forEach((owner, job) -> {
            String key = job.conditions()
                    .map(conditions -> Digests.of(Stream.concat(
                                    Stream.of(version, conditions),
                                    job.loads().stream().map(Dump::identity))
                            .toList()))
                    .orElseGet(() -> JsonCodec.write(job));
            keys.put(owner, key);
            job.conditions()
                    .flatMap(unused -> journal.recall(key))
                    .ifPresentOrElse(result -> results.put(key, decode(result, type)), () -> open.put(key, job));
        });
        reused += results.size();
        List<Map.Entry<String, Job<R>>> waiting = List.copyOf(open.entrySet());
        if (!waiting.isEmpty()) {
            watch.start(stage, waiting.size());
            runner.run(
                    worker,
                    waiting.stream().map(job -> JsonCodec.write(job.getValue())).toList(),
                    (index, result) -> {
                        Done<R> done = decode(result, type);
                        results.put(waiting.get(index).getKey(), done);
                        boolean isSettled = done.value()
                                .filter(waiting.get(index).getValue()::isFinal)
                                .isPresent();
                        if (isSettled
                                && waiting.get(index).getValue().conditions().isPresent()) {
                            journal.note(waiting.get(index).getKey(), result);
                        }
                        watch.step();
                    });
        }
        Map<K, Done<R>> byOwner = new LinkedHashMap<>();
        keys.forEach((owner, key) -> byOwner.put(owner, requireNonNull(results.get(key))));
        return byOwner;
    }

    /** A comparison that fails is one without a verdict. */
    <K> Map<K, NamedVerdict> compare(String stage, Map<K, Job.Compare> jobs) {
        Map<K, NamedVerdict> comparisons = new LinkedHashMap<>();
        run(stage, jobs, NamedVerdict.class).forEach((owner, done) -> {
            Job.Compare job = requireNonNull(jobs.get(owner));
            comparisons.put(
                    owner,
                    done.value()
                            .orElseGet(() -> NamedVerdict.undecided(
                                    job.a().name(), job.b().name(), done.cause())));
        });
        return comparisons;
    }

    private static <R> Done<R> decode(String text, Class<R> type) {
        Worker.Result result = JsonCodec.read(text, Worker.Result.class);
        return new Done<>(
                Optional.ofNullable(result.value())
                        .filter(value -> !value.isNull())
                        .map(value -> JsonCodec.read(value, type)),
                result.status(),
                result.cause());
    }
}
