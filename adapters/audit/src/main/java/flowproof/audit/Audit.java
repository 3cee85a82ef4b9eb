package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Dialect;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Audits a fleet: each switch alone, against its intent and its pipeline, against its peers, and against its past. */
public final class Audit {
    private Fleet fleet;
    private final Settings settings;
    private final Journal journal;
    private final Steps steps;
    private final Limits limits;
    private final String time =
            Instant.now().truncatedTo(java.time.temporal.ChronoUnit.SECONDS).toString();

    /** Is told how far each stage has come. */
    public interface Watch {
        void start(String stage, int steps);

        void step();
    }

    /** How to audit. */
    public record Settings(Worker worker, Crew crew, Dialect dialect, Optional<Path> store, Watch watch) {}

    /** A report, and how many results of earlier audits went into it. */
    public record Outcome(Report report, int reused) {}

    private Audit(Fleet fleet, Settings settings) {
        this.fleet = fleet;
        this.settings = settings;
        journal = new Journal(settings.store(), fleet.name());
        steps = new Steps(settings.worker(), settings.crew(), journal, settings.watch());
        limits = new Limits(() -> settings.worker().budget());
    }

    public static Outcome of(Fleet fleet, Settings settings) {
        Audit audit = new Audit(fleet, settings);
        return new Outcome(audit.report(), audit.steps.reused());
    }

    private Report report() {
        Map<Dump, Job.Measure> measures = new LinkedHashMap<>();
        fleet.members().forEach(member -> Stream.concat(Stream.of(member.source()), member.intent().stream())
                .forEach(dump -> measures.put(dump, new Job.Measure(dump))));
        Bridges bridges = new Bridges(fleet, steps.run("reading", measures, Job.Measure.Result.class));
        fleet = bridges.fleet();
        Function<Dump, Steps.Done<Dump>> found = bridges::measured;

        Map<String, Job.Examine> examinations = new LinkedHashMap<>();
        Map<String, Job.Compare> intents = new LinkedHashMap<>();
        Map<String, Steps.Done<?>> failures = new HashMap<>();
        for (Fleet.Member member : fleet.members()) {
            Steps.Done<Dump> source = found.apply(member.source());
            source.value()
                    .ifPresentOrElse(
                            dump -> examinations.put(member.name(), new Job.Examine(dump, settings.dialect())),
                            () -> failures.put(member.name(), source));
        }
        Map<String, Steps.Done<Survey>> surveys = steps.run("examining", examinations, Survey.class);
        List<Kin.Seen> seen = new ArrayList<>();
        for (Fleet.Member member : fleet.members().stream()
                .filter(each -> surveys.containsKey(each.name()))
                .toList()) {
            Steps.Done<Survey> survey = requireNonNull(surveys.get(member.name()));
            Dump dump = found.apply(member.source()).value().orElseThrow();
            survey.value()
                    .ifPresentOrElse(
                            value -> seen.add(new Kin.Seen(member.name(), member.role(), dump, value)),
                            () -> failures.put(member.name(), survey));
            member.intent()
                    .map(found)
                    .filter(unused -> !survey.status().equals("unreadable"))
                    .ifPresent(intent -> intent.value()
                            .ifPresentOrElse(
                                    wanted -> intents.put(
                                            member.name(),
                                            new Job.Compare(wanted, dump, member.rules(), false, settings.dialect())),
                                    () -> failures.put(member.name(), intent)));
        }
        Map<String, Contrast> contrasts = new HashMap<>();
        steps.run("comparing with the intent", intents, Contrast.class).forEach((name, done) -> done.value()
                .ifPresentOrElse(contrast -> contrasts.put(name, contrast), () -> failures.put(name, done)));
        return assemble(
                Grouping.of(
                        seen,
                        steps,
                        dump -> new Job.Summarise(dump, fleet.rules(), settings.dialect()),
                        this::amongPeers),
                contrasts,
                failures);
    }

    private Job.Compare amongPeers(Dump a, Dump b) {
        return new Job.Compare(a, b, fleet.rules(), true, settings.dialect());
    }

    private Report assemble(
            List<Grouping.Found> groups, Map<String, Contrast> intents, Map<String, Steps.Done<?>> failures) {
        List<Kin> kins = groups.stream().map(Grouping.Found::kin).toList();
        Changes changes = Changes.of(kins, journal, steps, this::amongPeers);
        Map<Kin, Integer> numbers = new HashMap<>();
        kins.forEach(kin -> numbers.put(kin, numbers.size() + 1));
        Map<String, EntryBuilder> entries = new LinkedHashMap<>();
        fleet.members().forEach(member -> entries.put(member.name(), new EntryBuilder(member)));
        failures.forEach((name, failure) -> requireNonNull(entries.get(name)).mark(failure.status(), failure.cause()));
        intents.forEach((name, contrast) -> requireNonNull(entries.get(name)).intent(contrast));
        Map<String, Job.Capture> captures = new LinkedHashMap<>();
        List<Report.Cluster> clusters = new ArrayList<>();
        for (Grouping.Found group : groups) {
            for (Kin.Seen seen : group.kin().members()) {
                EntryBuilder entry = requireNonNull(entries.get(seen.name()));
                String behaviour = changes.behaviour(group.kin(), seen.name(), journal);
                entry.survey(seen.survey(), limits, clusters.size() + 1, behaviour);
                if (!group.isDistinct()) {
                    entry.mark(
                            "undecided",
                            "whether it belongs to an earlier group"
                                    + group.nearest()
                                            .map(Map.Entry::getValue)
                                            .filter(contrast -> contrast.is("undecided"))
                                            .map(contrast -> ": " + contrast.summary())
                                            .orElse(", as too many look alike to compare it with all"));
                }
                if (journal.isKept()) {
                    Optional<Contrast> change =
                            Optional.ofNullable(changes.bySwitch().get(seen.name()));
                    entry.history(
                            journal.sighting(seen.name())
                                    .filter(last -> change.isEmpty())
                                    .map(Journal.Sighting::since)
                                    .orElse(time),
                            change);
                    if (!journal.hasDump(behaviour)) {
                        captures.putIfAbsent(behaviour, new Job.Capture(seen.dump()));
                    }
                }
            }
            clusters.add(new Report.Cluster(
                    clusters.size() + 1,
                    group.kin().members().stream().map(Kin.Seen::name).sorted().toList(),
                    Stream.concat(
                                    fleet.rules().files().stream()
                                            .map(file -> "what the site rules in " + file + " excuse is no difference"),
                                    group.kin().assumptions().stream())
                            .toList(),
                    group.isDistinct(),
                    group.nearest()
                            .map(nearest -> numbers.get(nearest.getKey()))
                            .orElse(null),
                    group.nearest().map(Map.Entry::getValue).orElse(null)));
        }
        List<Report.Entry> switches =
                entries.values().stream().map(EntryBuilder::build).toList();
        Map<String, Integer> counts = new LinkedHashMap<>();
        Report.STATUSES.forEach(status -> counts.put(status, (int)
                switches.stream().filter(entry -> entry.status().equals(status)).count()));
        Report report = new Report(counts, switches, clusters);
        Map<String, Dump> dumps = new LinkedHashMap<>();
        steps.run("keeping new behaviours", captures, Dump.class)
                .forEach((behaviour, done) -> done.value().ifPresent(dump -> dumps.put(behaviour, dump)));
        journal.finish(report, time, dumps);
        return report;
    }
}
