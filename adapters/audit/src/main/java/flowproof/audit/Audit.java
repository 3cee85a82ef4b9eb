package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Fleet;
import flowproof.audit.fleet.Fleets;
import flowproof.audit.fleet.RuleTexts;
import flowproof.engine.audit.Assessment;
import flowproof.engine.audit.BehaviourNames;
import flowproof.engine.audit.GroupNumbers;
import flowproof.engine.audit.Grouping;
import flowproof.engine.family.FamilyPattern;
import flowproof.engine.text.BadInput;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Audits a fleet: each switch alone, then against its peers, its family's pattern and its own past. This class only
 * takes the stages in turn. Audits of different stores may run on several threads at once.
 */
public final class Audit {
    private final AuditOptions options;
    private final Journal journal;
    private final JobScheduler scheduler;
    private final RuleTexts rules;
    private final FleetMembers members;
    private final String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    private final Map<String, SwitchResults> resultsByName = new LinkedHashMap<>();

    /** A report, its exit status, and how many results of earlier audits went into it. */
    public record Outcome(Report report, int exit, int reused) {}

    private Audit(Fleet fleet, AuditOptions options) {
        this.options = options;
        rules = fleet.rules();
        journal = new Journal(options.store(), fleet.name());
        scheduler = new JobScheduler(options, journal);
        members = FleetMembers.of(fleet, scheduler);
        members.members().forEach(member -> resultsByName.put(member.name(), new SwitchResults(member)));
    }

    /**
     * Audits a folder of dumps or hosts, one dump of several switches, or what a fleet file names. A switch that cannot
     * be read is a finding of the report.
     *
     * @throws BadInput for a fault of the fleet file, the site rules, the policies or the store
     * @throws LimitExceeded if the audit is cancelled
     */
    public static Outcome of(String path, AuditOptions options) {
        Fleet fleet = Fleets.read(options.storage(), path, options.ruleFiles(), options.excludedPaths());
        return new Audit(fleet.under(options.policyFiles(), options.storage()), options).run();
    }

    private Outcome run() {
        SwitchChecks.Result readable = new SwitchChecks(members, scheduler, options, this::resultsOf).run();

        List<List<ExaminedSwitch>> families =
                StrayDetection.families(readable.switches().values());
        PeerComparisons peers = new PeerComparisons(readable.switches(), scheduler, rules, options.dialect());
        List<Grouping.Group> groups = peers.groups(families.stream()
                .filter(family -> family.size() >= FamilyPattern.FEWEST_SWITCHES)
                .toList());
        GroupNumbers numbers = GroupNumbers.of(groups, members.hosts(), readable.wirings());
        GroupReports groupReports = new GroupReports(numbers, peers, rules);
        Stream.concat(groupReports.ofMembers().stream(), groupReports.ofBridges().stream())
                .forEach(
                        group -> group.members().forEach(name -> resultsOf(name).group(group)));

        History history = new History(journal, peers, scheduler, rules, options.dialect(), time);
        BehaviourNames behaviours =
                BehaviourNames.of(groups, name -> peers.get(name).summary().fingerprint(), history);
        groups.forEach(group -> group.members().forEach(name -> resultsOf(name)
                .behaviour(behaviours.of(name), group.doubt().map(peers::comparison))));

        StrayDetection strays =
                new StrayDetection(families, numbers::of, scheduler, rules, options.dialect(), options.theory());
        List<Report.Family> familyReports = strays.report();
        familyReports.forEach(
                family -> family.members().forEach(name -> resultsOf(name).family(family, strays.of(name))));

        Map<String, Dump> newDumps =
                journal.isKept() ? history.record(states(readable, behaviours), this::resultsOf) : Map.of();

        Assessment assessment = assess();
        List<Report.Entry> entries = entries(assessment);
        Report report = Report.of(
                entries, groupReports, familyReports, options.accepted().stale(entries));
        journal.finish(report, time, newDumps);
        return new Outcome(report, assessment.exit(), scheduler.reused());
    }

    private List<History.State> states(SwitchChecks.Result readable, BehaviourNames behaviours) {
        List<History.State> states = new ArrayList<>();
        Map<String, List<String>> bridgesByHost = new HashMap<>();
        readable.switches().forEach((name, each) -> {
            String host = members.hosts().getOrDefault(name, "");
            states.add(new History.State(
                    name,
                    each.dump(),
                    behaviours.of(name),
                    host.isEmpty(),
                    Optional.ofNullable(behaviours.changes().get(name))));
            bridgesByHost.computeIfAbsent(host, unused -> new ArrayList<>()).add(name);
        });
        for (Fleet.Member host : members.members()) {
            String wiring = readable.wirings().get(host.name());
            if (wiring != null) {
                states.add(new History.State(
                        host.name(),
                        members.measured(host.source()).value().orElseThrow(),
                        behaviours.ofHost(wiring, bridgesByHost.getOrDefault(host.name(), List.of())),
                        true,
                        Optional.empty()));
            }
        }
        return states;
    }

    private Assessment assess() {
        return Assessment.of(
                resultsByName.keySet().stream()
                        .map(name -> new Assessment.Subject(
                                name,
                                members.hosts().getOrDefault(name, ""),
                                resultsOf(name).results(options.accepted())))
                        .toList(),
                options.failingMarks(),
                options.theory());
    }

    /** A host's entry holds those of its bridges. */
    private List<Report.Entry> entries(Assessment assessment) {
        BiFunction<String, List<Report.Entry>, Report.Entry> entry = (name, parts) ->
                resultsOf(name).entry(requireNonNull(assessment.switches().get(name)), options.accepted(), parts);
        Map<String, List<Report.Entry>> parts = resultsByName.keySet().stream()
                .filter(members.hosts()::containsKey)
                .collect(Collectors.groupingBy(
                        members.hosts()::get,
                        Collectors.mapping(name -> entry.apply(name, List.of()), Collectors.toList())));
        return resultsByName.keySet().stream()
                .filter(name -> !members.hosts().containsKey(name))
                .map(name -> entry.apply(name, parts.getOrDefault(name, List.of())))
                .toList();
    }

    private SwitchResults resultsOf(String name) {
        return requireNonNull(resultsByName.get(name));
    }
}
