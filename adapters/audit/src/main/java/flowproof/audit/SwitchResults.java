package flowproof.audit;

import flowproof.audit.fleet.Fleet;
import flowproof.audit.job.HostJobs;
import flowproof.audit.job.ReachChange;
import flowproof.engine.audit.Assessment;
import flowproof.engine.audit.BehaviourNames;
import flowproof.engine.audit.Flaw;
import flowproof.engine.audit.SwitchSummary;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.policy.Compliance;
import flowproof.formats.text.VerdictText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Collects what the stages find about one switch. It states that as outcomes for the rules, and then makes the switch's
 * entry of the report from their assessment.
 */
final class SwitchResults {
    private final Fleet.Member member;
    private final List<Observation> observations = new ArrayList<>();
    private final List<Flaw> flaws = new ArrayList<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Compliance.Result> policies = new ArrayList<>();
    private List<ReachChange> reachChanges = List.of();
    private String behaviour = "";
    private String fingerprint = "";
    private List<Report.Occupancy> tables = List.of();
    private @Nullable Integer group;
    private @Nullable Integer family;
    private @Nullable String since;
    private @Nullable NamedVerdict change;
    private @Nullable NamedVerdict intent;
    private Report.@Nullable Departure departure;

    /**
     * The outcome of one check.
     *
     * @param key identifies it in a file of accepted findings, and so has no line number or date
     */
    private record Observation(String check, String outcome, String text, String key) {}

    SwitchResults(Fleet.Member member) {
        this.member = member;
    }

    private void observe(String check, String outcome, String text, String key) {
        observations.add(new Observation(check, outcome, text, key));
    }

    void failure(JobScheduler.Done<?> step) {
        observe("reading", step.status(), step.cause(), step.cause());
    }

    boolean isReadable() {
        return observations.stream().noneMatch(each -> each.outcome().equals("unreadable"));
    }

    void summary(SwitchSummary summary) {
        fingerprint = summary.fingerprint();
        tables = summary.tables().stream()
                .map(usage -> {
                    Optional<Datapath.Stage> stage =
                            member.hardware().flatMap(hardware -> hardware.stage(usage.table()));
                    return new Report.Occupancy(
                            usage.table(),
                            stage.map(Datapath.Stage::name).orElse(""),
                            usage.flows(),
                            stage.flatMap(Datapath.Stage::maxRules).orElse(null));
                })
                .toList();
        notes.addAll(summary.notes());
        if (!summary.hazards().toSet().isEmpty()) {
            notes.add(
                    "not checked: loops and ties, as other switches have the same kinds of jump and tie and no such error; lint checks this one");
        }
        summary.findingCounts().forEach((severity, count) -> counts.merge(severity, count, Integer::sum));
        summary.findings().forEach(flaw -> add("lint", flaw));
        long unlisted = summary.errors()
                - summary.findings().stream()
                        .filter(flaw -> flaw.severity().equals("error"))
                        .count();
        if (unlisted > 0) {
            String text = unlisted + " more errors, which lint lists";
            observe("lint", "error", text, text);
        }
    }

    void limits(List<Flaw> passed) {
        observe("limit", "checked", "", "");
        for (Flaw flaw : passed) {
            counts.merge(flaw.severity(), 1, Integer::sum);
            add("limit", flaw);
        }
    }

    private void add(String check, Flaw flaw) {
        flaws.add(flaw);
        observe(
                check,
                flaw.severity(),
                flaw.place() + ": " + flaw.kind() + ": " + flaw.reason(),
                flaw.kind() + ": " + flaw.subject());
    }

    void intent(NamedVerdict comparison) {
        intent = comparison;
        observe("intent", comparison.word(), VerdictText.summary(comparison), key(comparison));
    }

    /**
     * If the list of differences is incomplete, a new one could hide behind it. The key then names the whole behaviour,
     * so that any change is a new finding.
     */
    private String key(NamedVerdict comparison) {
        return comparison.differences().isEmpty()
                ? VerdictText.summary(comparison)
                : comparison.differences().stream()
                                .map(VerdictText::summary)
                                .sorted()
                                .collect(Collectors.joining("; "))
                        + (comparison.isComplete()
                                ? ""
                                : "; and others, in behaviour " + BehaviourNames.ofFingerprint(fingerprint));
    }

    void wiring(HostJobs.Wiring.Result wiring) {
        notes.addAll(wiring.notes());
        wiring.findings().forEach(flaw -> counts.merge(flaw.severity(), 1, Integer::sum));
        wiring.findings().forEach(flaw -> add("lint", flaw));
    }

    void group(Report.Group own) {
        group = own.group();
        if (own.members().size() > 1) {
            observe("peers", "equivalent", "", "");
        }
    }

    void behaviour(String name, Optional<NamedVerdict> doubt) {
        behaviour = name;
        doubt.map(comparison -> "whether it belongs to an earlier group: " + VerdictText.summary(comparison))
                .ifPresent(text -> observe("peers", "undecided", text, text));
    }

    void family(Report.Family own, Optional<Report.Departure> found) {
        family = own.family();
        departure = found.orElse(null);
        if (departure == null) {
            Optional.ofNullable(own.pattern()).ifPresent(pattern -> observe("pattern", "equivalent", "", ""));
            return;
        }
        NamedVerdict mended = departure.difference();
        String doubt = mended.isUndecided()
                ? "; whether that changes its forwarding is undecided: " + VerdictText.summary(mended)
                : "";
        if (departure.reasons().isEmpty()) {
            observe(
                    "pattern",
                    mended.word(),
                    "departs from its family's pattern" + doubt,
                    "departs from its family's pattern");
        }
        for (int i = 0; i < departure.reasons().size(); i++) {
            observe(
                    "pattern",
                    mended.word(),
                    departure.reasons().get(i) + doubt,
                    departure.faults().get(i));
            if (mended.isEquivalent()) {
                notes.add("it " + departure.reasons().get(i) + ", but that changes no forwarding");
            }
        }
    }

    void policy(Compliance compliance) {
        policies.addAll(compliance.policies());
        notes.addAll(compliance.warnings());
        compliance.assumptions().forEach(assumption -> notes.add("its policy is checked assuming that " + assumption));
        for (Compliance.Result result : compliance.policies()) {
            List<String> cases = result.violations().stream()
                    .map(each -> each.from() + " to " + each.to()
                            + (each.match().isEmpty() ? "" : " (" + each.match() + ")"))
                    .toList();
            String text = cases.isEmpty()
                    ? String.join("; ", result.reasons())
                    : "from " + cases.get(0) + ", traffic "
                            + result.violations().get(0).what()
                            + (result.failing() > 1 ? " (" + result.summary() + ")" : "");
            String unlisted = result.failing() > cases.size() ? "; " + result.failing() + " in all" : "";
            String start = "'" + result.name() + "' is " + result.verdict() + ": ";
            observe(
                    "policy",
                    result.verdict(),
                    start + text,
                    start + cases.stream().sorted().collect(Collectors.joining("; ")) + unlisted);
        }
    }

    /**
     * Reports the changes in reachability if there are any, and otherwise the first packet that is forwarded
     * differently.
     */
    void history(
            String name,
            String firstSeen,
            Optional<String> lastSeen,
            Optional<NamedVerdict> changed,
            Optional<HostJobs.Reachability.Delta> reach) {
        behaviour = name;
        since = firstSeen;
        change = changed.orElse(null);
        reachChanges = reach.map(HostJobs.Reachability.Delta::changes).orElse(List.of());
        String start = "since " + lastSeen.orElse("") + ", ";
        reachChanges.forEach(each -> observe("history", "different", start + each.text(), each.text()));
        String doubt = "whether it has changed since the last audit: ";
        if (change != null && reachChanges.isEmpty()) {
            observe(
                    "history",
                    change.word(),
                    (change.isUndecided() ? doubt : "") + VerdictText.summary(change),
                    key(change));
        } else if (reach.filter(result -> result.verdict().equals("undecided")).isPresent()) {
            observe(
                    "history",
                    "undecided",
                    doubt + String.join("; ", reach.get().reasons()),
                    doubt);
        } else if (lastSeen.isPresent()) {
            observe("history", "equivalent", "", "");
        }
        reach.ifPresent(result -> result.reasons()
                .forEach(reason -> notes.add("there may be more changes in who can reach whom: " + reason)));
    }

    List<Assessment.Result> results(AcceptedFindings accepted) {
        return observations.stream()
                .map(each -> new Assessment.Result(
                        each.check(), each.outcome(), accepted.has(member.name(), each.check(), each.key())))
                .toList();
    }

    Report.Entry entry(Assessment.Standing standing, AcceptedFindings accepted, List<Report.Entry> bridges) {
        List<Report.Concern> concerns = new ArrayList<>();

        standing.findings().forEach((place, label) -> {
            Observation each = observations.get(place);
            concerns.add(new Report.Concern(
                    member.name(),
                    label,
                    each.check(),
                    each.text(),
                    each.key(),
                    accepted.has(member.name(), each.check(), each.key()),
                    standing.failing().contains(place)));
        });
        bridges.forEach(bridge -> concerns.addAll(bridge.concerns()));
        concerns.sort(Comparator.comparingInt(concern -> Report.LABELS.indexOf(concern.label())));
        return new Report.Entry(
                member.name(),
                standing.status(),
                group,
                concerns.stream().anyMatch(concern -> concern.label().equals("stray")),
                family,
                member.role(),
                concerns.stream()
                        .filter(concern -> concern.label().equals(standing.status()))
                        .map(concern -> concern.textIn(member.name()))
                        .findFirst()
                        .orElse(""),
                List.copyOf(standing.checks()),
                concerns,
                behaviour,
                since,
                change,
                reachChanges,
                intent,
                policies,
                departure,
                tables,
                flaws,
                counts,
                notes,
                bridges);
    }
}
