package flowproof.engine.openflow.number;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Renumberings under which no two values merge. */
public final class Permutations {
    private Permutations() {}

    /** Sends each value that is only a target to one that is only a source, and drops the values that stay. */
    public static <T> void complete(Map<T, T> oneToOne) {
        Deque<T> freed = oneToOne.keySet().stream()
                .filter(source -> !oneToOne.containsValue(source))
                .collect(Collectors.toCollection(ArrayDeque::new));
        List.copyOf(oneToOne.values()).stream()
                .filter(target -> !oneToOne.containsKey(target))
                .forEach(target -> oneToOne.put(target, freed.remove()));
        oneToOne.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
    }

    public static <T> Map<T, T> inverse(Map<T, T> permutation) {
        return permutation.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));
    }
}
