package flowproof.engine.audit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses the large pipelines in which loops and ties are sought, which is too slow to do for all. A hazard is a kind
 * of jump or of tie, and hosts of one controller have the same ones. So a greedy set cover of the hazards is searched
 * first, and then every host with a hazard that no faultless host has cleared. This is a heuristic, so the report names
 * the hosts that were left out.
 */
public final class HazardCover {
    private HazardCover() {}

    /** Seeks loops and ties in some switches, and returns those in which it found no error. */
    public interface Search {
        Set<String> run(List<String> switches);
    }

    public static void search(Map<String, Set<Integer>> hazards, Search search) {
        Map<String, Set<Integer>> left = new LinkedHashMap<>(hazards);
        Set<Integer> open =
                hazards.values().stream().flatMap(Set::stream).collect(Collectors.toCollection(HashSet::new));
        List<String> cover = new ArrayList<>();
        while (!open.isEmpty()) {
            String best = Collections.max(left.entrySet(), Comparator.comparingLong(each -> each.getValue().stream()
                            .filter(open::contains)
                            .count()))
                    .getKey();
            open.removeAll(requireNonNull(left.remove(best)));
            cover.add(best);
        }
        Set<Integer> cleared = search.run(cover).stream()
                .flatMap(name -> hazards.getOrDefault(name, Set.of()).stream())
                .collect(Collectors.toSet());
        left.values().removeIf(cleared::containsAll);
        search.run(List.copyOf(left.keySet()));
    }
}
