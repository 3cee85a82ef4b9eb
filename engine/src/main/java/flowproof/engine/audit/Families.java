package flowproof.engine.audit;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.shape.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Clusters switches into families by the sets of their rules' shapes, which leave out their own values and repetitions.
 * Each set joins the leader with the highest Jaccard index, or becomes a leader if none is near enough.
 */
public final class Families {
    /**
     * The least Jaccard index for a single switch. It is low, since the switch may well be a stray from that family.
     */
    private static final double LONE = 0.5;

    /**
     * The least for several switches with the same shapes, which are likelier to be another design than to share a
     * fault.
     */
    private static final double SEVERAL = 0.7;

    private static final int MOST_LEADERS = 64;

    private Families() {}

    /** The shapes of a ruleset, as hashes. */
    public static SortedSet<Integer> shapes(Ruleset ruleset) {
        return Rows.of(ruleset).stream()
                .map(row -> row.shape().id().hashCode())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Families keep within a role. The largest come first, each in the order of the switches. */
    public static <S> List<List<S>> of(List<S> switches, Function<S, String> role, Function<S, Set<Integer>> shapes) {
        List<List<S>> families = new ArrayList<>();
        for (List<S> peers : switches.stream()
                .collect(Collectors.groupingBy(role, TreeMap::new, Collectors.toList()))
                .values()) {
            Map<Set<Integer>, Set<Integer>> leaders =
                    leaders(peers.stream().map(shapes).toList());
            families.addAll(peers.stream()
                    .collect(Collectors.groupingBy(
                            each -> requireNonNull(leaders.get(shapes.apply(each))),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .values());
        }
        families.sort(Comparator.comparingInt(family -> -family.size()));
        return families;
    }

    /** For each set of shapes, the one that leads its family. The commonest lead, and then the most typical. */
    private static Map<Set<Integer>, Set<Integer>> leaders(List<Set<Integer>> all) {
        Map<Set<Integer>, Integer> counts = new LinkedHashMap<>();
        Map<Integer, Integer> holders = new HashMap<>();
        for (Set<Integer> shapes : all) {
            counts.merge(shapes, 1, Integer::sum);
            shapes.forEach(shape -> holders.merge(shape, 1, Integer::sum));
        }
        Map<Set<Integer>, Integer> typicality = new HashMap<>();
        counts.keySet()
                .forEach(shapes -> typicality.put(
                        shapes,
                        shapes.stream()
                                .mapToInt(shape -> 2 * holders.getOrDefault(shape, 0) - all.size())
                                .sum()));
        List<Set<Integer>> leaders = new ArrayList<>();
        Map<Set<Integer>, Set<Integer>> leaderOf = new HashMap<>();
        for (Set<Integer> shapes : counts.keySet().stream()
                .sorted(Comparator.<Set<Integer>, Integer>comparing(counts::get)
                        .thenComparing(typicality::get)
                        .reversed())
                .toList()) {
            Optional<Set<Integer>> nearest = leaders.stream()
                    .limit(MOST_LEADERS)
                    .max(Comparator.comparingDouble(leader -> likeness(shapes, leader)))
                    .filter(leader -> belongs(shapes, counts.getOrDefault(shapes, 0), leader));
            if (nearest.isEmpty()) {
                leaders.add(shapes);
            }
            leaderOf.put(shapes, nearest.orElse(shapes));
        }
        return leaderOf;
    }

    private static boolean belongs(Set<Integer> shapes, int switches, Set<Integer> leader) {
        boolean isOneChange = shapes.size() + leader.size() - 2 * shared(shapes, leader) <= 2;
        return likeness(shapes, leader) >= (switches == 1 || isOneChange ? LONE : SEVERAL);
    }

    /** Jaccard's index. */
    private static double likeness(Set<Integer> a, Set<Integer> b) {
        long shared = shared(a, b);
        return (double) shared / Math.max(1, a.size() + b.size() - shared);
    }

    private static long shared(Set<Integer> a, Set<Integer> b) {
        return a.stream().filter(b::contains).count();
    }
}
