package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.job.JsonCodec;
import flowproof.audit.job.PatternJobs;
import flowproof.engine.audit.Families;
import flowproof.engine.audit.PatternSampling;
import flowproof.engine.audit.Suspects;
import flowproof.engine.audit.SwitchSummary;
import flowproof.engine.datalog.Theory;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.family.FamilyPattern;
import flowproof.engine.family.Repair;
import flowproof.engine.openflow.Dialect;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the strays of each family: the switches that depart from its pattern and forward differently for that. It
 * infers the pattern from a sample, checks every member against it, and confirms each suspect by comparing it with its
 * own repair.
 */
final class StrayDetection {
    private static final int MOST_MODELS = 3;

    /** So much text one job checks, so that a pattern need not travel with each small switch. */
    private static final int BATCH_BYTES = 1 << 18;

    private final List<List<ExaminedSwitch>> families;
    private final Function<String, Integer> groups;
    private final JobScheduler scheduler;
    private final Map<Integer, Inferred> patterns = new TreeMap<>();
    private final Map<Integer, String> obstacles = new HashMap<>();
    private final Map<String, Report.Departure> departures = new HashMap<>();

    private record Inferred(String pattern, FamilyPattern.Size size, List<Dump> models) {}

    /** Runs all three steps. The function gives the number of a switch's group. */
    StrayDetection(
            List<List<ExaminedSwitch>> families,
            Function<String, Integer> groups,
            JobScheduler scheduler,
            RuleTexts rules,
            Dialect dialect,
            Theory theory) {
        this.families = families;
        this.groups = groups;
        this.scheduler = scheduler;
        infer();
        List<Suspects.Checked> checked = check();
        Suspects suspects = Suspects.among(
                checked.stream()
                        .filter(each -> !obstacles.containsKey(each.family()))
                        .toList(),
                theory);
        suspects.irregular().forEach(family -> obstacles.put(family, "its switches differ too widely"));
        confirm(suspects, rules, dialect);
    }

    static List<List<ExaminedSwitch>> families(Collection<ExaminedSwitch> switches) {
        Map<SwitchSummary.Hashes, Set<Integer>> unpacked = new HashMap<>();
        return Families.of(
                List.copyOf(switches),
                ExaminedSwitch::role,
                each -> unpacked.computeIfAbsent(each.summary().shapes(), SwitchSummary.Hashes::toSet));
    }

    List<Report.Family> report() {
        return IntStream.range(0, families.size())
                .mapToObj(index -> new Report.Family(
                        index + 1,
                        families.get(index).stream().map(ExaminedSwitch::name).toList(),
                        obstacles.containsKey(index)
                                ? null
                                : requireNonNull(patterns.get(index)).size(),
                        obstacles.getOrDefault(index, "")))
                .toList();
    }

    /** How a suspect departs from its family, and whether that changes its forwarding. */
    Optional<Report.Departure> of(String name) {
        return Optional.ofNullable(departures.get(name));
    }

    private void infer() {
        Map<Integer, PatternJobs.Infer> jobs = new LinkedHashMap<>();
        for (int index = 0; index < families.size(); index++) {
            List<ExaminedSwitch> family = families.get(index);
            List<PatternSampling.Member> members = family.stream()
                    .map(each -> new PatternSampling.Member(each.name(), groups.apply(each.name()), each.summary()))
                    .toList();
            Optional<String> obstacle = PatternSampling.obstacle(members);
            if (obstacle.isPresent()) {
                obstacles.put(index, obstacle.get());
            } else {
                jobs.put(
                        index,
                        inference(PatternSampling.sample(members).stream()
                                .map(family::get)
                                .toList()));
            }
        }
        scheduler.run("inferring patterns", jobs, FamilyPattern.class).forEach((index, done) -> done.value()
                .ifPresentOrElse(
                        pattern -> {
                            PatternJobs.Infer job = requireNonNull(jobs.get(index));
                            List<Dump> models = pattern.models().stream()
                                    .limit(MOST_MODELS)
                                    .map(at -> job.dumps().get(job.sample().get(at)))
                                    .toList();
                            patterns.put(index, new Inferred(JsonCodec.write(pattern), pattern.size(), models));
                        },
                        () -> obstacles.put(index, done.cause())));
    }

    private static PatternJobs.Infer inference(List<ExaminedSwitch> sampled) {
        Map<Object, Integer> places = new HashMap<>();
        List<Dump> dumps = new ArrayList<>();
        List<Integer> sample = sampled.stream()
                .map(each -> places.computeIfAbsent(rulesOf(each), unused -> {
                    dumps.add(each.dump());
                    return dumps.size() - 1;
                }))
                .toList();
        return new PatternJobs.Infer(dumps, sample);
    }

    /** Switches that share this have the same rules, for all that a pattern can tell. One is read for all. */
    private static Object rulesOf(ExaminedSwitch each) {
        return List.of(each.summary().fingerprint(), each.summary().shapes());
    }

    /** The switches of a family that one job checks. */
    private record Batch(int family, int number) {}

    private List<Suspects.Checked> check() {
        Map<Batch, List<List<ExaminedSwitch>>> batches = new LinkedHashMap<>();
        for (int family : patterns.keySet()) {
            long bytes = 0;
            for (List<ExaminedSwitch> alike : families.get(family).stream()
                    .collect(Collectors.groupingBy(StrayDetection::rulesOf, LinkedHashMap::new, Collectors.toList()))
                    .values()) {
                batches.computeIfAbsent(new Batch(family, (int) (bytes / BATCH_BYTES)), unused -> new ArrayList<>())
                        .add(alike);
                bytes += alike.get(0).dump().size();
            }
        }
        Map<Batch, PatternJobs.Check> jobs = new LinkedHashMap<>();
        batches.forEach((batch, members) -> jobs.put(
                batch,
                new PatternJobs.Check(
                        requireNonNull(patterns.get(batch.family())).pattern(),
                        members.stream().map(alike -> alike.get(0).dump()).toList())));
        List<Suspects.Checked> checked = new ArrayList<>();
        scheduler
                .run("checking against patterns", jobs, PatternJobs.Check.Result.class)
                .forEach((batch, done) -> done.value()
                        .ifPresentOrElse(
                                result -> {
                                    Iterator<List<FamilyPattern.Departure>> found =
                                            result.departures().iterator();
                                    for (List<ExaminedSwitch> alike : requireNonNull(batches.get(batch))) {
                                        List<FamilyPattern.Departure> own = found.next();
                                        alike.forEach(each -> checked.add(new Suspects.Checked(
                                                each.name(), batch.family(), groups.apply(each.name()), own)));
                                    }
                                },
                                () -> obstacles.put(batch.family(), done.cause())));
        return checked;
    }

    private void confirm(Suspects suspects, RuleTexts rules, Dialect dialect) {
        Map<String, PatternJobs.Confirm> jobs = new LinkedHashMap<>();
        Map<String, Integer> others = new HashMap<>();
        patterns.forEach((index, inferred) -> families.get(index).forEach(each -> {
            SortedMap<String, Integer> suspected = suspects.bySwitch().get(each.name());
            if (suspected != null) {
                jobs.put(
                        each.name(),
                        new PatternJobs.Confirm(
                                inferred.pattern(),
                                each.dump(),
                                inferred.models(),
                                List.copyOf(suspected.keySet()),
                                rules,
                                dialect));
                others.put(each.name(), families.get(index).size() - 1);
            }
        }));
        scheduler.run("mending strays", jobs, PatternJobs.Confirm.Mended.class).forEach((name, done) -> {
            SortedMap<String, Integer> keepers =
                    requireNonNull(suspects.bySwitch().get(name));
            PatternJobs.Confirm.Mended result = done.value()
                    .orElseGet(() -> new PatternJobs.Confirm.Mended(
                            List.of(), NamedVerdict.undecided("as mended", name, done.cause())));
            departures.put(
                    name,
                    new Report.Departure(
                            result.reasons().stream()
                                    .map(reason -> reason.sentence(
                                            keepers.getOrDefault(
                                                    reason.constraint(), Collections.min(keepers.values())),
                                            others.getOrDefault(name, 0)))
                                    .toList(),
                            result.reasons().stream().map(Repair.Reason::fault).toList(),
                            result.comparison()));
        });
    }
}
