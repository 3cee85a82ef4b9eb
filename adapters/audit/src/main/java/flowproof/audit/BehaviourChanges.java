package flowproof.audit;

import flowproof.audit.fleet.Dump;
import flowproof.audit.job.Job;
import flowproof.engine.audit.Grouping;
import flowproof.engine.equivalence.NamedVerdict;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What has changed in behaviour since the last audit.
 *
 * @param behaviours for each switch, a name that it keeps from audit to audit
 * @param bySwitch how the switches whose behaviour is not what it was differ from that
 */
record BehaviourChanges(Map<String, String> behaviours, Map<String, NamedVerdict> bySwitch) {
    private static final int NAME_LENGTH = 24;

    /** A group, by its first switch, and a behaviour that one of its switches had. */
    private record Step(String group, String before) {}

    static BehaviourChanges of(
            List<Grouping.Group> groups, PeerComparisons peers, Journal journal, JobScheduler steps) {
        Set<Step> doubtful = new LinkedHashSet<>();
        for (Grouping.Group group : groups) {
            Set<String> same = group.members().stream()
                    .map(name -> nameOf(peers.get(name).survey().fingerprint()))
                    .collect(Collectors.toSet());
            earlier(group, journal)
                    .filter(step -> !same.contains(step.before()))
                    .forEach(doubtful::add);
        }
        Map<Step, NamedVerdict> comparisons = compare(doubtful, peers, journal, steps);
        BehaviourChanges changes = new BehaviourChanges(new HashMap<>(), new HashMap<>());
        for (Grouping.Group group : groups) {
            String first = group.members().get(0);
            String shared = earlier(group, journal)
                    .filter(step -> !comparisons.containsKey(step))
                    .map(Step::before)
                    .findFirst()
                    .orElse(nameOf(peers.get(first).survey().fingerprint()));
            for (String name : group.members()) {
                Optional<String> last = journal.sighting(name).map(Journal.Sighting::behaviour);
                last.map(before -> comparisons.get(new Step(first, before)))
                        .ifPresent(comparison -> changes.bySwitch.put(name, comparison));
                // A switch that has not changed keeps its name for its behaviour, even if its group knew that by
                // another.
                changes.behaviours.put(
                        name,
                        last.filter(unused -> !changes.bySwitch.containsKey(name))
                                .orElse(shared));
            }
        }
        return changes;
    }

    static String nameOf(String fingerprint) {
        return fingerprint.substring(0, Math.min(fingerprint.length(), NAME_LENGTH));
    }

    private static Stream<Step> earlier(Grouping.Group group, Journal journal) {
        return group.members().stream()
                .flatMap(name -> journal.sighting(name).stream())
                .map(last -> new Step(group.members().get(0), last.behaviour()));
    }

    /** Returns those that are not known to be equivalent. */
    private static Map<Step, NamedVerdict> compare(
            Set<Step> doubtful, PeerComparisons peers, Journal journal, JobScheduler steps) {
        Map<String, Dump> dumps =
                journal.dumps(doubtful.stream().map(Step::before).collect(Collectors.toSet()));
        Map<Step, Job.Compare> jobs = new LinkedHashMap<>();
        Map<Step, NamedVerdict> comparisons = new HashMap<>();
        for (Step step : doubtful) {
            Dump now = peers.get(step.group()).dump();
            Optional.ofNullable(dumps.get(step.before()))
                    .ifPresentOrElse(
                            before -> jobs.put(step, peers.job(before, now)),
                            () -> comparisons.put(
                                    step,
                                    NamedVerdict.undecided(
                                            "the last audit",
                                            now.name(),
                                            "the store no longer has the earlier rules")));
        }
        comparisons.putAll(steps.compare("comparing with the last audit", jobs));
        comparisons.values().removeIf(comparison -> comparison.isEquivalent());
        return comparisons;
    }
}
