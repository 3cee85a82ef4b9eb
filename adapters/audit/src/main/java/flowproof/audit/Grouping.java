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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts switches by behaviour with a number of comparisons that is linear in the fleet. Equal exact fingerprints join
 * without one, and unequal coarse ones part without one. The rest are compared, and so is each group with its nearest.
 */
final class Grouping {
    /** How many groups a switch is compared with, among those that its fingerprints cannot tell it from. */
    private static final int MOST_RIVALS = 4;

    private static final int MOST_CANDIDATES = 16;

    private final Steps steps;
    private final BiFunction<Dump, Dump, Job.Compare> comparison;
    private final Map<List<Kin>, Contrast> known = new HashMap<>();
    private final Set<Kin> unsettled = new HashSet<>();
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
    static List<Found> of(List<Kin.Seen> switches, Steps steps, BiFunction<Dump, Dump, Job.Compare> comparison) {
        Map<String, List<Kin.Seen>> alike = switches.stream()
                .collect(Collectors.groupingBy(
                        seen -> seen.survey().fingerprint().exact()));
        Grouping grouping = new Grouping(
                steps,
                comparison,
                alike.values().stream().map(Kin::new).sorted(Kin.LARGEST_FIRST).toList());
        grouping.settleRivals();
        Map<Kin, Kin> nearest = grouping.nearest();
        while (grouping.join("explaining strays", nearest)) {
            nearest = grouping.nearest();
        }
        Map<Kin, Kin> last = nearest;
        return grouping.groups.stream()
                .map(kin -> new Found(
                        kin,
                        !grouping.unsettled.contains(kin),
                        Optional.ofNullable(last.get(kin))
                                .map(other ->
                                        Map.entry(other, requireNonNull(grouping.known.get(List.of(other, kin)))))))
                .toList();
    }

    /** In each round, the largest of the switches that share a coarse fingerprint takes in those that equal it. */
    private void settleRivals() {
        Set<Kin> leaders = new HashSet<>();
        Map<Kin, Kin> pairs = Map.of();
        for (int round = 0; round <= MOST_RIVALS; round++) {
            Map<String, Kin> leaderOf = new HashMap<>();
            pairs = new LinkedHashMap<>();
            for (Kin kin :
                    groups.stream().filter(each -> !leaders.contains(each)).toList()) {
                Kin leader = leaderOf.computeIfAbsent(kin.coarse(), unused -> kin);
                if (!leader.equals(kin)) {
                    pairs.put(kin, leader);
                }
            }
            leaders.addAll(leaderOf.values());
            if (round < MOST_RIVALS) {
                join("comparing look-alikes", pairs);
            }
        }
        unsettled.addAll(pairs.keySet());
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
            } else if (other != null
                    && contrast != null
                    && contrast.is("undecided")
                    && (kin.coarse().equals(other.coarse())
                            || kin.coarse().isEmpty()
                            || other.coarse().isEmpty())) {
                unsettled.add(kin);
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
