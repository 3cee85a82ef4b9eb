package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.IntMap;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts switches by behaviour with a number of comparisons that is linear in the fleet. Equal fingerprints join
 * without one, and unequal invariants part without one. The rest are compared, and so is each group with its nearest.
 */
final class Grouping {
    /** How many groups a switch is compared with, among those that its invariant cannot tell it from. */
    private static final int MOST_RIVALS = 4;

    private static final int MOST_CANDIDATES = 16;

    private final Steps steps;
    private final BiFunction<Dump, Dump, Job.Compare> comparison;
    private final Map<List<Kin>, Contrast> known = new HashMap<>();
    private final Set<Kin> unsettled = new HashSet<>();
    private final Map<Kin, String> invariants = new HashMap<>();
    private List<Kin> groups;

    /**
     * One behaviour.
     *
     * @param isDistinct whether it is known to differ from each group before it
     * @param nearest the larger group whose rules are most like its own, and how the two differ
     */
    record Found(Kin kin, boolean isDistinct, Optional<Map.Entry<Kin, Contrast>> nearest) {}

    private Grouping(Steps steps, BiFunction<Dump, Dump, Job.Compare> comparison, List<Kin> groups) {
        this.steps = steps;
        this.comparison = comparison;
        this.groups = groups;
    }

    /** The largest first. */
    static List<Found> of(
            List<Kin.Seen> switches,
            Steps steps,
            Function<Dump, Job.Summarise> summary,
            BiFunction<Dump, Dump, Job.Compare> comparison) {
        Map<String, List<Kin.Seen>> alike = switches.stream()
                .collect(Collectors.groupingBy(seen -> seen.survey().fingerprint()));
        Grouping grouping = new Grouping(
                steps,
                comparison,
                alike.values().stream().map(Kin::new).sorted(Kin.LARGEST_FIRST).toList());
        grouping.joinNearest();
        // Two groups have just been compared with each other.
        if (grouping.groups.size() > 2 || grouping.nearest().size() < grouping.groups.size() - 1) {
            Map<Kin, Job.Summarise> jobs = new LinkedHashMap<>();
            grouping.groups.forEach(
                    kin -> jobs.put(kin, summary.apply(kin.first().dump())));
            steps.run("telling groups apart", jobs, String.class)
                    .forEach((kin, done) ->
                            grouping.invariants.put(kin, done.value().orElse("")));
            grouping.settleRivals();
        }
        Map<Kin, Kin> last = grouping.joinNearest();
        return grouping.groups.stream()
                .map(kin -> new Found(
                        kin,
                        grouping.isDistinct(kin, last.get(kin)),
                        Optional.ofNullable(last.get(kin))
                                .map(other ->
                                        Map.entry(other, requireNonNull(grouping.known.get(List.of(other, kin)))))))
                .toList();
    }

    /** Returns each group's nearest, once none of those is equivalent. */
    private Map<Kin, Kin> joinNearest() {
        Map<Kin, Kin> nearest = nearest();
        while (join("explaining strays", nearest)) {
            nearest = nearest();
        }
        return nearest;
    }

    private boolean isDistinct(Kin kin, @Nullable Kin nearest) {
        return !unsettled.contains(kin) && (nearest == null || isApart(nearest, kin));
    }

    private boolean isApart(Kin first, Kin second) {
        return Optional.ofNullable(known.get(List.of(first, second)))
                        .filter(contrast -> contrast.is("different"))
                        .isPresent()
                || !(invariant(first).isEmpty()
                        || invariant(second).isEmpty()
                        || invariant(first).equals(invariant(second)));
    }

    private String invariant(Kin kin) {
        return invariants.getOrDefault(kin, "");
    }

    /** In each round, the largest of the groups that share an invariant takes in those that equal it. */
    private void settleRivals() {
        Set<Kin> leaders = new HashSet<>();

        for (int round = 0; round <= MOST_RIVALS; round++) {
            Map<String, Kin> leaderOf = new HashMap<>();
            Map<Kin, Kin> pairs = new LinkedHashMap<>();
            for (Kin kin :
                    groups.stream().filter(each -> !leaders.contains(each)).toList()) {
                Kin leader = leaderOf.computeIfAbsent(invariant(kin), unused -> kin);
                if (!leader.equals(kin)) {
                    pairs.put(kin, leader);
                }
            }
            leaders.addAll(leaderOf.values());
            if (round < MOST_RIVALS) {
                join("comparing look-alikes", pairs);
            }
            pairs.forEach((kin, leader) -> {
                if (!isApart(leader, kin)) {
                    unsettled.add(kin);
                }
            });
        }
    }

    /** Compares each group with the one that it is mapped to, which is before it. Returns whether any have joined. */
    private boolean join(String stage, Map<Kin, Kin> pairs) {
        Map<List<Kin>, Job.Compare> jobs = new LinkedHashMap<>();
        pairs.forEach((kin, other) -> jobs.put(
                List.of(other, kin),
                comparison.apply(other.first().dump(), kin.first().dump())));
        jobs.keySet().removeIf(known::containsKey);
        known.putAll(steps.compare(stage, jobs));
        Set<Kin> absorbed = new HashSet<>();
        for (int i = groups.size() - 1; i >= 0; i--) {
            Kin kin = groups.get(i);
            Kin other = pairs.get(kin);
            Contrast contrast = other == null ? null : known.get(List.of(other, kin));
            if (other != null && contrast != null && contrast.is("equivalent")) {
                other.absorb(kin, contrast);
                absorbed.add(kin);
            }
        }
        groups = groups.stream()
                .filter(kin -> !absorbed.contains(kin))
                .sorted(Kin.LARGEST_FIRST)
                .toList();
        return !absorbed.isEmpty();
    }

    /** Within a role, the candidates are the largest groups, and those in which most of this group's rules first occur. */
    private Map<Kin, Kin> nearest() {
        Map<Kin, Kin> nearest = new LinkedHashMap<>();
        for (List<Kin> peers : groups.stream()
                .collect(Collectors.groupingBy(kin -> kin.first().role(), TreeMap::new, Collectors.toList()))
                .values()) {
            IntMap firstSeenIn = new IntMap();
            for (int i = 0; i < peers.size(); i++) {
                Kin kin = peers.get(i);
                Map<Integer, Integer> votes = new TreeMap<>();
                for (int hash : kin.hashes()) {
                    int owner = firstSeenIn.get(hash >>> 1);
                    if (owner == IntMap.ABSENT) {
                        firstSeenIn.put(hash >>> 1, i);
                    } else if (owner < i) {
                        votes.merge(owner, 1, Integer::sum);
                    }
                }
                Stream<Integer> voted = votes.keySet().stream()
                        .sorted(Comparator.comparing(votes::get).reversed())
                        .limit(MOST_CANDIDATES);
                Stream.concat(IntStream.range(0, Math.min(i, MOST_CANDIDATES)).boxed(), voted)
                        .distinct()
                        .sorted()
                        .map(peers::get)
                        .map(other -> Map.entry(other, kin.distance(other)))
                        .min(Map.Entry.comparingByValue())
                        .ifPresent(best -> nearest.put(kin, best.getKey()));
            }
        }
        return nearest;
    }
}
