package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Fleet;
import flowproof.audit.fleet.PolicySource;
import flowproof.audit.job.ConformanceJob;
import flowproof.audit.job.HostJobs;
import flowproof.audit.job.Job;
import flowproof.engine.audit.Flaw;
import flowproof.engine.audit.HazardCover;
import flowproof.engine.audit.Limits;
import flowproof.engine.audit.SwitchSummary;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.policy.Compliance;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The first stages of an audit, which check each switch alone: lint, its pipeline's limits, its intent and its policies. */
final class SwitchChecks {
    private final FleetMembers fleet;
    private final JobScheduler scheduler;
    private final AuditOptions options;
    private final Function<String, SwitchResults> results;
    private final Map<String, ExaminedSwitch> examined = new LinkedHashMap<>();

    /**
     * What could be read, in the order of the members.
     *
     * @param switches those that stand alone, and the bridges of hosts
     * @param wirings for each host, the digest of its wiring
     */
    record Result(Map<String, ExaminedSwitch> switches, Map<String, String> wirings) {}

    SwitchChecks(
            FleetMembers fleet, JobScheduler scheduler, AuditOptions options, Function<String, SwitchResults> results) {
        this.fleet = fleet;
        this.scheduler = scheduler;
        this.options = options;
        this.results = results;
    }

    /** Adds what it finds to each switch's results. */
    Result run() {
        examine(fleet.members().stream()
                .filter(member -> !member.source().isWholeHost())
                .toList());
        Map<String, String> wirings = examineHosts();
        followPackets();
        checkLimits();
        examined.values().forEach(each -> resultsOf(each.name()).summary(each.summary()));
        checkIntents();
        checkPolicies();
        fleet.members().forEach(member -> member.faults().forEach(fault -> resultsOf(member.name())
                .failure(new JobScheduler.Done<>(Optional.empty(), "unreadable", fault))));
        return new Result(examined, wirings);
    }

    private SwitchResults resultsOf(String name) {
        return results.apply(name);
    }

    /** A step's value. If it has none, that is a finding for the switch. */
    private <R> Optional<R> value(String name, JobScheduler.Done<R> done) {
        if (done.value().isEmpty()) {
            resultsOf(name).failure(done);
        }
        return done.value();
    }

    private void examine(List<Fleet.Member> members) {
        Map<String, Job.Examine> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : members) {
            value(member.name(), fleet.measured(member.source()))
                    .ifPresent(dump -> jobs.put(member.name(), new Job.Examine(dump, options.dialect(), false)));
        }
        Map<String, JobScheduler.Done<SwitchSummary>> summaries = scheduler.run("examining", jobs, SwitchSummary.class);
        for (Fleet.Member member : members) {
            Optional.ofNullable(summaries.get(member.name()))
                    .flatMap(done -> value(member.name(), done))
                    .ifPresent(summary -> examined.put(
                            member.name(),
                            new ExaminedSwitch(
                                    member,
                                    requireNonNull(jobs.get(member.name())).dump(),
                                    summary)));
        }
    }

    /** Returns the digest of each one's wiring. */
    private Map<String, String> examineHosts() {
        Map<String, HostJobs.Wiring> jobs = new LinkedHashMap<>();
        fleet.members().stream().filter(member -> member.source().isWholeHost()).forEach(member -> value(
                        member.name(), fleet.measured(member.source()))
                .ifPresent(dump -> jobs.put(member.name(), new HostJobs.Wiring(dump))));
        Map<String, String> wirings = new LinkedHashMap<>();
        scheduler.run("examining hosts", jobs, HostJobs.Wiring.Result.class).forEach((name, done) -> value(name, done)
                .ifPresent(wiring -> {
                    resultsOf(name).wiring(wiring);
                    wirings.put(name, wiring.digest());
                }));
        return wirings;
    }

    /** Seeks loops and ties in large pipelines, which takes several times as long as all else that is done with one. */
    private void followPackets() {
        Map<String, Set<Integer>> hazards = new LinkedHashMap<>();
        examined.forEach(
                (name, each) -> hazards.put(name, each.summary().hazards().toSet()));
        HazardCover.search(hazards, names -> {
            Map<String, Job.Examine> jobs = new LinkedHashMap<>();
            names.forEach(name -> jobs.put(
                    name, new Job.Examine(requireNonNull(examined.get(name)).dump(), options.dialect(), true)));
            Set<String> sound = new HashSet<>();
            scheduler.run("seeking loops and ties", jobs, SwitchSummary.class).forEach((name, done) -> value(name, done)
                    .ifPresent(summary -> {
                        ExaminedSwitch before = requireNonNull(examined.get(name));
                        examined.put(name, new ExaminedSwitch(before.member(), before.dump(), summary));
                        if (summary.errors() == before.summary().errors()) {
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
                                        each.summary().tables(),
                                        each.member().hardware().orElseThrow()))
                                .toList(),
                        options.theory(),
                        options.worker()::budget)
                .iterator();
        limited.forEach(each -> resultsOf(each.name()).limits(flaws.next()));
        Map<String, ConformanceJob> jobs = new LinkedHashMap<>();
        limited.forEach(each -> each.member()
                .platform()
                .flatMap(Fleet.Platform::typePattern)
                .ifPresent(pattern -> jobs.put(each.name(), new ConformanceJob(each.dump(), pattern))));
        scheduler
                .run("checking types of flows", jobs, ConformanceJob.Result.class)
                .forEach((name, done) ->
                        value(name, done).ifPresent(result -> resultsOf(name).limits(result.refusals())));
    }

    private void checkIntents() {
        Map<String, Job.Compare> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : fleet.members()) {
            readable(member).ifPresent(dump -> member.intent()
                    .flatMap(intent -> value(member.name(), fleet.measured(intent)))
                    .ifPresent(wanted -> jobs.put(
                            member.name(), new Job.Compare(wanted, dump, member.rules(), false, options.dialect()))));
        }
        scheduler.run("comparing with the intent", jobs, NamedVerdict.class).forEach((name, done) -> value(name, done)
                .ifPresent(resultsOf(name)::intent));
    }

    private void checkPolicies() {
        Map<Map.Entry<String, PolicySource>, HostJobs.Comply> jobs = new LinkedHashMap<>();
        for (Fleet.Member member : fleet.members()) {
            readable(member).ifPresent(dump -> member.policies()
                    .forEach(policy -> jobs.put(
                            Map.entry(member.name(), policy), new HostJobs.Comply(dump, policy, options.dialect()))));
        }
        scheduler.run("checking policies", jobs, Compliance.class).forEach((key, done) -> value(key.getKey(), done)
                .ifPresent(resultsOf(key.getKey())::policy));
    }

    /** A switch that took too long to examine may still be checked. */
    private Optional<Dump> readable(Fleet.Member member) {
        return fleet.measured(member.source())
                .value()
                .filter(unused -> examined.containsKey(member.name())
                        || resultsOf(member.name()).isReadable());
    }
}
