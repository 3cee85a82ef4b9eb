package flowproof.audit;

import flowproof.audit.fleet.Dump;
import flowproof.audit.job.JsonCodec;
import flowproof.engine.text.Digests;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.FactStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * What a store keeps of a fleet: its audits, one dump of each current behaviour, and the results of jobs. The store is
 * open only while it is read or written.
 */
final class Journal {
    private static final Duration BETWEEN_SAVES = Duration.ofSeconds(5);
    private static final String STEPS = "steps of ";
    private static final String DUMP = "dump of ";
    private static final String KEPT = "audit-dump";

    private final Optional<Path> store;
    private final String fleet;
    private final Map<String, String> steps = new HashMap<>();
    private final Map<String, String> unsaved = new TreeMap<>();
    private final Set<String> used = new HashSet<>();
    private final Map<String, Sighting> sightings = new HashMap<>();
    private final Set<String> dumps = new HashSet<>();
    private long saved = System.nanoTime();

    /** A switch's behaviour when it could last be read, and when that behaviour was first and last seen on it. */
    record Sighting(String behaviour, String since, String last) {}

    Journal(Optional<Path> store, String fleet) {
        this.store = store;
        this.fleet = fleet;
        withStore(this::read);
    }

    boolean isKept() {
        return store.isPresent();
    }

    Optional<Sighting> sighting(String name) {
        return Optional.ofNullable(sightings.get(name));
    }

    boolean hasDump(String behaviour) {
        return dumps.contains(dumpName(behaviour));
    }

    /** The dumps that earlier audits kept of some behaviours. */
    Map<String, Dump> dumps(Collection<String> behaviours) {
        Map<String, Dump> found = new HashMap<>();
        if (!behaviours.isEmpty()) {
            withStore(open -> behaviours.forEach(behaviour -> open.facts(dumpName(behaviour))
                    .rows("source_text")
                    .forEach(row ->
                            found.put(behaviour, JsonCodec.read(row.get(2).toString(), Dump.class)))));
        }
        return found;
    }

    Optional<String> recall(String key) {
        used.add(key);
        return Optional.ofNullable(steps.get(key));
    }

    /** Saves now and then, so that an interrupted audit loses little. */
    void note(String key, String result) {
        if (isKept()) {
            unsaved.put(key, result);
            if (System.nanoTime() - saved > BETWEEN_SAVES.toNanos()) {
                withStore(open -> open.change(List.of(), batch()));
                saved = System.nanoTime();
            }
        }
    }

    /** In one transaction: adds the audit and its new dumps, and drops the results and dumps that it had no use for. */
    void finish(Report report, String time, Map<String, Dump> newDumps) {
        withStore(open -> {
            int run = open.rows("audit", Optional.of(fleet)).stream()
                            .mapToInt(row -> (Integer) row.get(1))
                            .max()
                            .orElse(0)
                    + 1;
            Facts audit = Facts.of(new SourceInfo("audit " + run + " of " + fleet, "audit", fleet, time));
            audit.add("audit", fleet, run, time);
            Map<String, String> latest = new HashMap<>();
            sightings.forEach((name, sighting) -> latest.put(name, sighting.behaviour()));
            for (Report.Entry entry : report.switches().stream()
                    .flatMap(Report.Entry::withBridges)
                    .toList()) {
                audit.add(
                        "audited",
                        fleet,
                        run,
                        entry.name(),
                        entry.status(),
                        Objects.requireNonNullElse(entry.group(), 0),
                        entry.behaviour());
                latest.merge(entry.name(), entry.behaviour(), (earlier, now) -> now.isEmpty() ? earlier : now);
            }
            Set<String> needed = latest.values().stream().map(this::dumpName).collect(Collectors.toSet());
            List<String> removed = new ArrayList<>(
                    dumps.stream().filter(name -> !needed.contains(name)).toList());
            // Rewriting the steps costs as much as storing them did, so it waits until half are of no use.
            if (2 * steps.keySet().stream().filter(used::contains).count() < steps.size()) {
                open.sources().stream()
                        .filter(source -> source.name().startsWith(STEPS + fleet + " "))
                        .forEach(source -> removed.add(source.name()));
                steps.entrySet().stream()
                        .filter(step -> used.contains(step.getKey()))
                        .forEach(step -> unsaved.put(step.getKey(), step.getValue()));
            }
            List<Facts> added = new ArrayList<>(batch());
            added.add(audit);
            newDumps.forEach((behaviour, dump) -> {
                Facts facts = Facts.of(new SourceInfo(dumpName(behaviour), KEPT, fleet, behaviour));
                facts.add("source_text", facts.name(), "", JsonCodec.write(dump.renamed(" of " + time)));
                added.add(facts);
            });
            open.change(removed, added);
        });
    }

    private void read(FactStore open) {
        open.rows("audit_step", Optional.of(fleet))
                .forEach(row -> steps.put(row.get(1).toString(), row.get(2).toString()));
        open.sources().stream()
                .filter(source -> source.kind().equals(KEPT) && source.path().equals(fleet))
                .forEach(source -> dumps.add(source.name()));
        Map<Object, String> times = new HashMap<>();
        open.rows("audit", Optional.of(fleet))
                .forEach(row -> times.put(row.get(1), row.get(2).toString()));

        open.rows("audited", Optional.of(fleet)).stream()
                .filter(row -> !row.get(5).equals(""))
                .sorted(Comparator.comparing(row -> (Integer) row.get(1)))
                .forEach(row -> sightings.merge(
                        row.get(2).toString(),
                        new Sighting(
                                row.get(5).toString(),
                                times.getOrDefault(row.get(1), ""),
                                times.getOrDefault(row.get(1), "")),
                        (earlier, now) -> earlier.behaviour().equals(now.behaviour())
                                ? new Sighting(now.behaviour(), earlier.since(), now.last())
                                : now));
    }

    private List<Facts> batch() {
        if (unsaved.isEmpty()) {
            return List.of();
        }
        String digest = Digests.of(unsaved.keySet());
        Facts facts = Facts.of(new SourceInfo(STEPS + fleet + " " + digest, SourceInfo.DERIVED, "", digest));
        unsaved.forEach((key, result) -> facts.add("audit_step", fleet, key, result));
        steps.putAll(unsaved);
        unsaved.clear();
        return List.of(facts);
    }

    private String dumpName(String behaviour) {
        return DUMP + behaviour + " in " + fleet;
    }

    private void withStore(Consumer<FactStore> work) {
        store.ifPresent(path -> FactStore.using(path, true, open -> {
            work.accept(open);
            return open;
        }));
    }
}
