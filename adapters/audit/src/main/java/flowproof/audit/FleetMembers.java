package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Fleet;
import flowproof.audit.job.Job;
import flowproof.engine.text.NaturalOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The members of a fleet once its dumps have been opened. A dump of several switches becomes a member for each. A host
 * stays a member, and each of its bridges becomes one that is part of it.
 */
final class FleetMembers {
    private final Map<Dump, JobScheduler.Done<Job.Measure.Result>> results;
    private final List<Fleet.Member> members = new ArrayList<>();
    private final Map<String, String> hosts = new HashMap<>();

    private FleetMembers(Fleet given, Map<Dump, JobScheduler.Done<Job.Measure.Result>> results) {
        this.results = results;
        Set<String> taken = new HashSet<>();
        given.members().forEach(member -> taken.add(member.name()));
        for (Fleet.Member member : given.members()) {
            List<String> bridges = in(member.source());
            boolean isHost = member.source().isWholeHost();
            if (isHost) {
                members.add(host(member, bridges));
            } else if (bridges.isEmpty()) {
                members.add(part(member, member.name(), member.source().bridge(), true));
            }
            for (String bridge : bridges) {
                boolean isAlone = given.members().size() == 1 && !isHost;
                String name = isAlone ? bridge : member.name() + "/" + bridge;
                while (!isAlone && !taken.add(name)) {
                    name += "'";
                }
                members.add(part(member, name, bridge, !isHost));
                if (isHost) {
                    hosts.put(name, member.name());
                }
            }
        }
        members.sort(Comparator.comparing(Fleet.Member::name, NaturalOrder.NAMES));
    }

    /** Reads the digests of all dumps and intents, and finds the switches in them. */
    static FleetMembers of(Fleet fleet, JobScheduler scheduler) {
        Map<Dump, Job.Measure> jobs = new LinkedHashMap<>();
        fleet.members().forEach(member -> Stream.concat(Stream.of(member.source()), member.intent().stream())
                .forEach(dump -> jobs.put(dump, new Job.Measure(dump))));
        return new FleetMembers(fleet, scheduler.run("reading", jobs, Job.Measure.Result.class));
    }

    /** In the natural order of their names. */
    List<Fleet.Member> members() {
        return members;
    }

    /** For each bridge of a host, the name of that host. */
    Map<String, String> hosts() {
        return hosts;
    }

    /** A dump of one of the members with its digests, or why it has none. */
    JobScheduler.Done<Dump> measured(Dump dump) {
        JobScheduler.Done<Job.Measure.Result> done =
                requireNonNull(results.getOrDefault(dump, results.get(dump.of(""))));
        return new JobScheduler.Done<>(
                done.value().map(result -> result.dump().of(dump.bridge())), done.status(), done.cause());
    }

    private Fleet.Member host(Fleet.Member whole, List<String> bridges) {
        List<String> faults = new ArrayList<>(whole.faults());
        whole.intent()
                .filter(intent -> bridges.size() > 1 && !isDivided(intent))
                .ifPresent(
                        intent -> faults.add(intent.name() + " is the intent of one switch; say with 'bridge' which of "
                                + String.join(", ", bridges) + " it is for"));
        return new Fleet.Member(
                whole.name(),
                whole.role(),
                whole.source(),
                Optional.empty(),
                whole.rules(),
                Optional.empty(),
                whole.policies(),
                faults);
    }

    /** An intent that holds several switches too is taken bridge by bridge. */
    private Fleet.Member part(Fleet.Member whole, String name, String bridge, boolean standsAlone) {
        return new Fleet.Member(
                name,
                whole.role(),
                whole.source().of(bridge),
                whole.intent()
                        .filter(intent -> standsAlone
                                || isDivided(intent)
                                || in(whole.source()).size() == 1)
                        .map(intent -> isDivided(intent) ? intent.of(bridge) : intent),
                whole.rules(),
                whole.platform(),
                standsAlone ? whole.policies() : List.of(),
                standsAlone ? whole.faults() : List.of());
    }

    private boolean isDivided(Dump dump) {
        return dump.isWholeHost() || !in(dump).isEmpty();
    }

    private List<String> in(Dump dump) {
        return requireNonNull(results.get(dump))
                .value()
                .map(Job.Measure.Result::bridges)
                .orElse(List.of());
    }
}
