package flowproof.audit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes a member of a fleet of each switch in a dump that holds several. */
final class Bridges {
    private final Fleet given;
    private final Map<Dump, Steps.Done<Job.Measure.Result>> results;

    Bridges(Fleet given, Map<Dump, Steps.Done<Job.Measure.Result>> results) {
        this.given = given;
        this.results = results;
    }

    Fleet fleet() {
        List<Fleet.Member> members = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        given.members().forEach(member -> taken.add(member.name()));
        for (Fleet.Member member : given.members()) {
            List<String> bridges = in(member.source());
            if (bridges.isEmpty()) {
                members.add(member(member, member.name(), member.source().bridge()));
            }
            for (String bridge : bridges) {
                String name = given.members().size() == 1 ? bridge : member.name() + "/" + bridge;
                while (given.members().size() > 1 && !taken.add(name)) {
                    name += "'";
                }
                members.add(member(member, name, bridge));
            }
        }
        return new Fleet(given.name(), members, given.rules());
    }

    /** A dump of {@link #fleet} with its digests, or why it has none. */
    Steps.Done<Dump> measured(Dump dump) {
        Steps.Done<Job.Measure.Result> done = requireNonNull(results.getOrDefault(dump, results.get(dump.of(""))));
        return new Steps.Done<>(
                done.value().map(result -> result.dump().of(dump.bridge())), done.status(), done.cause());
    }

    /** An intent that holds several switches too is taken bridge by bridge. */
    private Fleet.Member member(Fleet.Member whole, String name, String bridge) {
        return new Fleet.Member(
                name,
                whole.role(),
                whole.source().of(bridge),
                whole.intent().map(intent -> in(intent).isEmpty() ? intent : intent.of(bridge)),
                whole.rules(),
                whole.needs());
    }

    private List<String> in(Dump dump) {
        return requireNonNull(results.get(dump))
                .value()
                .map(Job.Measure.Result::bridges)
                .orElse(List.of());
    }
}
