package flowproof.engine.program;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the longest match among keys that have prefixes, with a hash table for each length (Waldvogel et al., "Scalable High Speed IP Routing Lookups"). */
final class PrefixIndex {
    /** By how many low bits each part leaves free. Where several parts have prefixes, the first is the longest first. */
    private final SortedMap<int[], Map<List<Object>, Object>> byLengths = new TreeMap<>(Arrays::compare);

    PrefixIndex(Map<List<Object>, Object> entries) {
        entries.forEach((key, value) -> {
            int[] free = key.stream().mapToInt(RouteValues::freeBits).toArray();
            byLengths.computeIfAbsent(free, unused -> new HashMap<>()).put(shortened(key, free), value);
        });
    }

    Object get(List<Object> key) {
        for (Map.Entry<int[], Map<List<Object>, Object>> lengths : byLengths.entrySet()) {
            Object found = lengths.getKey().length == key.size()
                    ? lengths.getValue().get(shortened(key, lengths.getKey()))
                    : null;
            if (found != null) {
                return found;
            }
        }
        return RouteValues.Special.NONE;
    }

    private static List<Object> shortened(List<Object> key, int[] free) {
        List<Object> parts = new ArrayList<>(key.size());
        for (int i = 0; i < key.size(); i++) {
            Object part = key.get(i) instanceof RouteValues.Span prefix ? prefix.first() : key.get(i);
            parts.add(part instanceof BigInteger number ? number.shiftRight(free[i]) : part);
        }
        return parts;
    }
}
