package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.job.Job;
import flowproof.audit.job.JsonCodec;
import flowproof.audit.job.Worker;
import flowproof.drools.RuleFiles;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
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

/**
 * Hands jobs to the runner, and memoises their results in the journal. A job's key is a digest of the product's build,
 * its parameters and its files' contents, so a stored result is never stale. Equal jobs run once.
 */
final class JobScheduler {
    private final AuditOptions options;
    private final Worker worker;
    private final Journal journal;

    private final String version;
    private int reused;

    /** A job's value, or why there is none. */
    record Done<R>(Optional<R> value, String status, String cause) {}

    JobScheduler(AuditOptions options, Journal journal) {
        this.options = options;
        this.journal = journal;
        worker = options.worker();
        version = journal.isKept()
                ? BuildId.digest(Theory.class, Rulesets.class, RuleFiles.class, JobScheduler.class)
                : "";
    }

    int reused() {
        return reused;
    }

    <K, R> Map<K, Done<R>> run(String stage, Map<K, ? extends Job<R>> jobs, Class<R> type) {
        stopIfCancelled();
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
            options.progress().start(stage, waiting.size());
            options.runner()
                    .run(
                            worker,
                            waiting.stream()
                                    .map(job -> JsonCodec.write(job.getValue()))
                                    .toList(),
                            (index, result) -> {
                                // A job that was stopped may have given up early, so its result is not kept.
                                stopIfCancelled();
                                Done<R> done = decode(result, type);
                                results.put(waiting.get(index).getKey(), done);
                                boolean isSettled = done.value()
                                        .filter(waiting.get(index).getValue()::isFinal)
                                        .isPresent();
                                if (isSettled
                                        && waiting.get(index)
                                                .getValue()
                                                .conditions()
                                                .isPresent()) {
                                    journal.note(waiting.get(index).getKey(), result);
                                }
                                options.progress().jobDone();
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

    private void stopIfCancelled() {
        if (options.isCancelled().getAsBoolean()) {
            throw new LimitExceeded("the audit was stopped");
        }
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
