package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Fleet;
import flowproof.audit.fleet.PolicySource;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.job.ConformanceJob;
import flowproof.audit.job.HostJobs;
import flowproof.audit.job.Job;
import flowproof.audit.job.JobRunner;
import flowproof.audit.job.SwitchSummary;
import flowproof.audit.job.Worker;
import flowproof.engine.audit.Assessment;
import flowproof.engine.audit.Flaw;
import flowproof.engine.audit.Grouping;
import flowproof.engine.audit.HazardCover;
import flowproof.engine.audit.Limits;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.family.FamilyPattern;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.policy.Compliance;
import flowproof.engine.text.Digests;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Audits a fleet: each switch alone, against its intent and its pipeline, against its peers, and against its past. */
public final class Audit {
    private final Settings settings;
    private final Journal journal;
    private final JobScheduler steps;
    private final RuleTexts rules;
    private final FleetMembers bridges;
    private final String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    private final Map<String, SwitchResults> dossiers = new LinkedHashMap<>();
    private final Map<String, ExaminedSwitch> examined = new LinkedHashMap<>();

    /** Is told how far each stage has come. */
    public interface Watch {
        void start(String stage, int steps);

        void step();
    }

    /**
     * How to audit.
     *
     * @param failOn the marks, such as "stray", that fail the audit as faults do
     */
    public record Settings(
            Worker worker,
            JobRunner runner,
            Dialect dialect,
            Optional<Path> store,
            Watch watch,
            AcceptedFindings accepted,
            Set<String> failOn) {}

    /** A report, its exit status, and how many results of earlier audits went into it. */
    public record Outcome(Report report, int exit, int reused) {}

    private Audit(Fleet fleet, Settings settings) {
        this.settings = settings;
        rules = fleet.rules();
        journal = new Journal(settings.store(), fleet.name());
        steps = new JobScheduler(settings.worker(), settings.runner(), journal, settings.watch());
        Map<Dump, Job.Measure> measures = new LinkedHashMap<>();
        fleet.members().forEach(member -> Stream.concat(Stream.of(member.source()), member.intent().stream())
                .forEach(dump -> measures.put(dump, new Job.Measure(dump))));
        bridges = new FleetMembers(fleet, steps.run("reading", measures, Job.Measure.Result.class));
        bridges.members().forEach(member -> dossiers.put(member.name(), new SwitchResults(member)));
    }

    public static Outcome of(Fleet fleet, Settings settings) {
        return new Audit(fleet, settings).run();
    }

    private Outcome run() {
        examine(bridges.members().stream()
                .filter(member -> !member.source().isWholeHost())
                .toList());
        Map<String, String> wirings = examineHosts();
        followPackets();
        checkLimits();
        examined.values().forEach(each -> dossier(each.name()).survey(each.survey()));
        checkIntents();
        checkPolicies();
        bridges.members().forEach(member -> member.faults().forEach(fault -> dossier(member.name())
                .failure(new JobScheduler.Done<>(Optional.empty(), "unreadable", fault))));

        List<List<ExaminedSwitch>> families = StrayDetection.families(examined.values());
        PeerComparisons peers = new PeerComparisons(examined, steps, rules, settings.dialect());
        List<Grouping.Group> groups = peers.groups(families.stream()
                .filter(family -> family.size() >= FamilyPattern.FEWEST_SWITCHES)
                .toList());
        NumberedGroups clusters = new NumberedGroups(groups, peers, bridges.hosts(), wirings, rules);
        BehaviourChanges changes = BehaviourChanges.of(groups, peers, journal, steps);
        Stream.concat(clusters.ofMembers().stream(), clusters.ofBridges().stream())
                .forEach(cluster ->
                        cluster.members().forEach(name -> dossier(name).group(cluster)));
        groups.forEach(group -> group.members().forEach(name -> dossier(name)
                .behaviour(
                        changes.behaviours().getOrDefault(name, ""),
                        group.doubt().map(peers::comparison))));

        StrayDetection strays = new StrayDetection(families, clusters::number, steps, rules, settings.dialect());
        List<Report.Family> designs = strays.report();
        designs.forEach(family -> family.members().forEach(name -> dossier(name).family(family, strays.of(name))));
        Map<String, Dump> newDumps = journal.isKept()
                ? new History(journal, steps, rules, settings.dialect(), time)
                        .record(states(changes, wirings), this::dossier)
                : Map.of();

        List<String> names = List.copyOf(dossiers.keySet());
        Assessment assessment = Assessment.of(
                names.stream()
                        .map(name -> new Assessment.Subject(
                                name,
                                bridges.hosts().getOrDefault(name, ""),
                                dossier(name).results(settings.accepted())))
                        .toList(),
                settings.failOn(),
                Theory.embedded());
        List<Report.Entry> entries = entries(assessment);
        Report report =
                Report.of(entries, clusters, designs, settings.accepted().stale(entries));
        journal.finish(report, time, newDumps);
        return new Outcome(report, assessment.exit(), steps.reused());
    }

    /** A host's entry holds those of its bridges. */
    private List<Report.Entry> entries(Assessment assessment) {
        BiFunction<String, List<Report.Entry>, Report.Entry> entry = (name, parts) ->
                dossier(name).entry(requireNonNull(assessment.switches().get(name)), settings.accepted(), parts);
        Map<String, List<Report.Entry>> parts = dossiers.keySet().stream()
                .filter(bridges.hosts()::containsKey)
                .collect(Collectors.groupingBy(
                        bridges.hosts()::get,
                        Collectors.mapping(name -> entry.apply(name, List.of()), Collectors.toList())));
        return dossiers.keySet().stream()
                .filter(name -> !bridges.hosts().containsKey(name))
                .map(name -> entry.apply(name, parts.getOrDefault(name, List.of())))
                .toList();
    }

    private SwitchResults dossier(String name) {
        return requireNonNull(dossiers.get(name));
    }

    /** A step's value. If it has none, that is a finding for the switch. */
    private <R> Optional<R> value(String name, JobScheduler.Done<R> done) {
        if (done.value().isEmpty()) {
            dossier(name).failure(done);
        }
        return done.value();
    }

    private void examine(List<Fleet.Member> members) {
        Map<String, Job.Examine> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : members) {
            value(member.name(), bridges.measured(member.source()))
                    .ifPresent(dump -> jobs.put(member.name(), new Job.Examine(dump, settings.dialect(), false)));
        }
        Map<String, JobScheduler.Done<SwitchSummary>> surveys = steps.run("examining", jobs, SwitchSummary.class);
        for (Fleet.Member member : members) {
            Optional.ofNullable(surveys.get(member.name()))
                    .flatMap(done -> value(member.name(), done))
                    .ifPresent(survey -> examined.put(
                            member.name(),
                            new ExaminedSwitch(
                                    member,
                                    requireNonNull(jobs.get(member.name())).dump(),
                                    survey)));
        }
    }

    /** Returns the digest of each one's wiring. */
    private Map<String, String> examineHosts() {
        Map<String, HostJobs.Wiring> jobs = new LinkedHashMap<>();
        bridges.members().stream()
                .filter(member -> member.source().isWholeHost())
                .forEach(member -> value(member.name(), bridges.measured(member.source()))
                        .ifPresent(dump -> jobs.put(member.name(), new HostJobs.Wiring(dump))));
        Map<String, String> wirings = new LinkedHashMap<>();
        steps.run("examining hosts", jobs, HostJobs.Wiring.Result.class)
                .forEach((name, done) -> value(name, done).ifPresent(wiring -> {
                    dossier(name).wiring(wiring);
                    wirings.put(name, wiring.digest());
                }));
        return wirings;
    }

    /** Seeks loops and ties in large pipelines, which takes several times as long as all else that is done with one. */
    private void followPackets() {
        Map<String, Set<Integer>> hazards = new LinkedHashMap<>();
        examined.forEach(
                (name, each) -> hazards.put(name, each.survey().hazards().toSet()));
        HazardCover.search(hazards, names -> {
            Map<String, Job.Examine> jobs = new LinkedHashMap<>();
            names.forEach(name -> jobs.put(
                    name, new Job.Examine(requireNonNull(examined.get(name)).dump(), settings.dialect(), true)));
            Set<String> sound = new HashSet<>();
            steps.run("seeking loops and ties", jobs, SwitchSummary.class)
                    .forEach((name, done) -> value(name, done).ifPresent(survey -> {
                        ExaminedSwitch before = requireNonNull(examined.get(name));
                        examined.put(name, new ExaminedSwitch(before.member(), before.dump(), survey));
                        if (survey.errors() == before.survey().errors()) {
                            sound.add(name);
                        }
                    }));
            return sound;
        });
    }

    private void checkLimits() {
        List<ExaminedSwitch> limited = examined.values().stream()
                .filter(each -> each.member().hardware().isPresent())
                .toList();
        Iterator<List<Flaw>> flaws = Limits.of(
                        limited.stream()
                                .map(each -> new Limits.Use(
                                        each.survey().tables(),
                                        each.member().hardware().orElseThrow()))
                                .toList(),
                        () -> new Theory(
                                DatalogEngine.EMBEDDED, settings.worker().budget()))
                .iterator();
        limited.forEach(each -> dossier(each.name()).limits(flaws.next()));
        Map<String, ConformanceJob> jobs = new LinkedHashMap<>();
        limited.forEach(each -> each.member()
                .platform()
                .flatMap(Fleet.Platform::typePattern)
                .ifPresent(pattern -> jobs.put(each.name(), new ConformanceJob(each.dump(), pattern))));
        steps.run("checking types of flows", jobs, ConformanceJob.Result.class)
                .forEach((name, done) ->
                        value(name, done).ifPresent(result -> dossier(name).limits(result.refusals())));
    }

    private void checkIntents() {
        Map<String, Job.Compare> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : bridges.members()) {
            readable(member).ifPresent(dump -> member.intent()
                    .flatMap(intent -> value(member.name(), bridges.measured(intent)))
                    .ifPresent(wanted -> jobs.put(
                            member.name(), new Job.Compare(wanted, dump, member.rules(), false, settings.dialect()))));
        }
        steps.run("comparing with the intent", jobs, NamedVerdict.class)
                .forEach((name, done) -> value(name, done).ifPresent(dossier(name)::intent));
    }

    private void checkPolicies() {
        Map<Map.Entry<String, PolicySource>, HostJobs.Comply> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : bridges.members()) {
            readable(member).ifPresent(dump -> member.policies()
                    .forEach(policy -> jobs.put(
                            Map.entry(member.name(), policy), new HostJobs.Comply(dump, policy, settings.dialect()))));
        }
        steps.run("checking policies", jobs, Compliance.class)
                .forEach((key, done) -> value(key.getKey(), done).ifPresent(dossier(key.getKey())::policy));
    }

    /** A switch that took too long to examine may still be checked. */
    private Optional<Dump> readable(Fleet.Member member) {
        return bridges.measured(member.source())
                .value()
                .filter(unused -> examined.containsKey(member.name())
                        || dossier(member.name()).isReadable());
    }

    /** A host's behaviour is named after its wiring and the behaviours of its bridges. */
    private List<History.State> states(BehaviourChanges changes, Map<String, String> wirings) {
        List<History.State> states = new ArrayList<>();
        Map<String, List<String>> parts = new HashMap<>();
        examined.forEach((name, each) -> {
            String behaviour = changes.behaviours().getOrDefault(name, "");
            String host = bridges.hosts().getOrDefault(name, "");
            states.add(new History.State(
                    name,
                    each.dump(),
                    behaviour,
                    host.isEmpty(),
                    Optional.ofNullable(changes.bySwitch().get(name))));
            parts.computeIfAbsent(host, unused -> new ArrayList<>(List.of(wirings.getOrDefault(host, ""))))
                    .add(behaviour);
        });
        for (Fleet.Member host : bridges.members().stream()
                .filter(member -> wirings.containsKey(member.name()))
                .toList()) {
            String behaviour = BehaviourChanges.nameOf(Digests.of(parts.getOrDefault(host.name(), List.of())));
            states.add(new History.State(
                    host.name(),
                    bridges.measured(host.source()).value().orElseThrow(),
                    behaviour,
                    true,
                    Optional.empty()));
        }
        return states;
    }
}
