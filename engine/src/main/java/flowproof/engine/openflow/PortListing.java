package flowproof.engine.openflow;

import flowproof.engine.openflow.number.Permutations;
import flowproof.engine.openflow.number.Ports;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * The ports that a switch has, as {@code ovs-ofctl show} lists them.
 *
 * @param unflooded those that FLOOD leaves out
 */
public record PortListing(SortedMap<Long, String> names, Set<Long> unflooded) {
    public static final PortListing NONE = new PortListing(Collections.emptySortedMap(), Set.of());

    public boolean isKnown() {
        return !names.isEmpty();
    }

    /** For the ports that another switch numbers otherwise, its numbers. It is a permutation, so no two ports merge. */
    public SortedMap<Long, Long> renumberedAs(PortListing other) {
        Map<String, Long> theirs = other.uniqueNames();
        SortedMap<Long, Long> numbers = new TreeMap<>();
        uniqueNames().forEach((name, own) -> {
            if (theirs.containsKey(name)) {
                numbers.put(own, theirs.get(name));
            }
        });
        // A port that only this switch has must not pass for one that only the other has.
        Set<Long> taken = new HashSet<>(names.keySet());
        taken.addAll(other.names.keySet());
        Iterator<Long> spare = LongStream.iterate(1, number -> number + 1)
                .boxed()
                .filter(number -> !taken.contains(number))
                .iterator();
        names.forEach((own, name) -> {
            if (Ports.isOrdinary(own)
                    && !numbers.containsKey(own)
                    && !other.names.getOrDefault(own, name).equals(name)) {
                numbers.put(own, spare.next());
            }
        });
        Permutations.complete(numbers);
        return numbers;
    }

    /** OpenFlow cuts names short, so two ports can seem to have one. */
    private Map<String, Long> uniqueNames() {
        Map<String, Long> numbers = new TreeMap<>();
        Set<String> repeated = new HashSet<>();
        names.forEach((number, name) -> {
            if (Ports.isOrdinary(number) && numbers.put(name, number) != null) {
                repeated.add(name);
            }
        });
        numbers.keySet().removeAll(repeated);
        return numbers;
    }
}
