package flowproof.audit;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.job.HostJobs;
import flowproof.audit.job.Job;
import flowproof.engine.audit.BehaviourNames;
import flowproof.engine.audit.BehaviourNames.Transition;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.openflow.Dialect;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Compares each switch and host with what the last audit saw, in its forwarding and in who can reach whom. */
final class History implements BehaviourNames.Past {
    private static final String NOT_KEPT = "the store no longer has the earlier rules";

    private final Journal journal;
    private final PeerComparisons peers;
    private final JobScheduler scheduler;
    private final RuleTexts rules;
    private final Dialect dialect;
    private final String time;

    /**
     * A switch, a host or a bridge as it is now.
     *
     * @param isWhole false for a bridge of a host, whose ports lead only to the next bridge
     * @param change how a switch or bridge forwards otherwise than it did
     */
    record State(String name, Dump dump, String behaviour, boolean isWhole, Optional<NamedVerdict> change) {}

    History(
            Journal journal,
            PeerComparisons peers,
            JobScheduler scheduler,
            RuleTexts rules,
            Dialect dialect,
            String time) {
        this.rules = rules;
        this.journal = journal;
        this.peers = peers;
        this.scheduler = scheduler;
        this.dialect = dialect;
        this.time = time;
    }

    @Override
    public Optional<String> lastName(String switchName) {
        return journal.sighting(switchName).map(Journal.Sighting::behaviour);
    }

    @Override
    public Map<Transition, NamedVerdict> compare(Set<Transition> transitions) {
        Map<String, Dump> dumps =
                journal.dumps(transitions.stream().map(Transition::before).collect(Collectors.toSet()));
        Map<Transition, Job.Compare> jobs = new LinkedHashMap<>();
        Map<Transition, NamedVerdict> verdicts = new HashMap<>();
        for (Transition transition : transitions) {
            Dump before = dumps.get(transition.before());
            Dump now = peers.get(transition.now()).dump();
            if (before == null) {
                verdicts.put(transition, NamedVerdict.undecided("the last audit", now.name(), NOT_KEPT));
            } else {
                jobs.put(transition, peers.job(before, now));
            }
        }
        verdicts.putAll(scheduler.compare("comparing with the last audit", jobs));
        return verdicts;
    }

    /** Returns a dump of each behaviour that the store has none of. */
    Map<String, Dump> record(List<State> states, Function<String, SwitchResults> resultsByName) {
        Map<String, JobScheduler.Done<HostJobs.Reachability.Delta>> reach = reachability(states);
        Map<String, Job.Capture> captures = new LinkedHashMap<>();
        for (State state : states) {
            Optional<Journal.Sighting> last = journal.sighting(state.name());
            String since = last.filter(seen -> seen.behaviour().equals(state.behaviour()))
                    .map(Journal.Sighting::since)
                    .orElse(time);
            Optional<HostJobs.Reachability.Delta> found = Optional.ofNullable(reach.get(state.name()))
                    .map(done -> done.value()
                            .orElseGet(() ->
                                    new HostJobs.Reachability.Delta("undecided", List.of(), List.of(done.cause()))));
            resultsByName
                    .apply(state.name())
                    .history(state.behaviour(), since, last.map(Journal.Sighting::last), state.change(), found);
            if (!journal.hasDump(state.behaviour())) {
                captures.putIfAbsent(state.behaviour(), new Job.Capture(state.dump()));
            }
        }
        Map<String, Dump> dumps = new LinkedHashMap<>();
        scheduler.run("keeping new behaviours", captures, Dump.class).forEach((behaviour, done) -> done.value()
                .ifPresent(dump -> dumps.put(behaviour, dump)));
        return dumps;
    }

    private Map<String, JobScheduler.Done<HostJobs.Reachability.Delta>> reachability(List<State> states) {
        Map<State, String> earlier = new LinkedHashMap<>();
        states.stream().filter(State::isWhole).forEach(state -> lastName(state.name())
                .filter(before -> !before.equals(state.behaviour()))
                .ifPresent(before -> earlier.put(state, before)));
        Map<String, Dump> dumps = journal.dumps(Set.copyOf(earlier.values()));
        Map<String, HostJobs.Reachability> jobs = new LinkedHashMap<>();
        Map<String, JobScheduler.Done<HostJobs.Reachability.Delta>> results = new HashMap<>();
        earlier.forEach((state, behaviour) -> Optional.ofNullable(dumps.get(behaviour))
                .ifPresentOrElse(
                        before ->
                                jobs.put(state.name(), new HostJobs.Reachability(before, state.dump(), rules, dialect)),
                        () -> results.put(
                                state.name(), new JobScheduler.Done<>(Optional.empty(), "undecided", NOT_KEPT))));
        results.putAll(scheduler.run("asking who can reach whom", jobs, HostJobs.Reachability.Delta.class));
        return results;
    }
}
