package flowproof.engine.audit;

import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.text.Digests;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Names what each switch does, so that the name changes only when its forwarding does. A new behaviour is named after
 * its fingerprint. Equivalent rulesets can have different fingerprints, so a switch with a new one keeps its old name
 * if a comparison with the old rules proves them equivalent. That takes one comparison for each group and old name.
 *
 * @param names by switch
 * @param changes for each switch that is not known to forward as it did, the comparison with its old rules
 */
public record BehaviourNames(Map<String, String> names, Map<String, NamedVerdict> changes) {
    private static final int NAME_LENGTH = 24;

    /** From the behaviour that some switch of a group had at the last audit to that of the group's first switch now. */
    public record Transition(String before, String now) {}

    /** What earlier audits have kept. */
    public interface Past {
        /** The name of a switch's behaviour when it could last be read. */
        Optional<String> lastName(String switchName);

        /** A verdict on each. */
        Map<Transition, NamedVerdict> compare(Set<Transition> transitions);
    }

    public static BehaviourNames of(List<Grouping.Group> groups, UnaryOperator<String> fingerprints, Past past) {
        Set<Transition> doubtful = new LinkedHashSet<>();
        for (Grouping.Group group : groups) {
            Set<String> current = group.members().stream()
                    .map(name -> ofFingerprint(fingerprints.apply(name)))
                    .collect(Collectors.toSet());
            transitions(group, past)
                    .filter(each -> !current.contains(each.before()))
                    .forEach(doubtful::add);
        }
        Map<Transition, NamedVerdict> changed = new HashMap<>(past.compare(doubtful));
        changed.values().removeIf(NamedVerdict::isEquivalent);

        Map<String, String> names = new HashMap<>();
        Map<String, NamedVerdict> changes = new HashMap<>();
        for (Grouping.Group group : groups) {
            String first = group.members().get(0);
            String shared = transitions(group, past)
                    .filter(each -> !changed.containsKey(each))
                    .map(Transition::before)
                    .findFirst()
                    .orElse(ofFingerprint(fingerprints.apply(first)));
            for (String name : group.members()) {
                Optional<String> last = past.lastName(name);
                last.map(before -> changed.get(new Transition(before, first)))
                        .ifPresent(change -> changes.put(name, change));
                // An unchanged switch keeps its own name, even if its group has known the behaviour by another.
                names.put(
                        name, last.filter(unused -> !changes.containsKey(name)).orElse(shared));
            }
        }
        return new BehaviourNames(names, changes);
    }

    public static String ofFingerprint(String fingerprint) {
        return fingerprint.substring(0, Math.min(fingerprint.length(), NAME_LENGTH));
    }

    /** Empty for a switch that is in no group. */
    public String of(String switchName) {
        return names.getOrDefault(switchName, "");
    }

    /** A host's behaviour is named after its wiring and the behaviours of its bridges. */
    public String ofHost(String wiring, List<String> bridges) {
        return ofFingerprint(Digests.of(
                bridges.isEmpty()
                        ? List.of()
                        : Stream.concat(Stream.of(wiring), bridges.stream().map(this::of))
                                .toList()));
    }

    private static Stream<Transition> transitions(Grouping.Group group, Past past) {
        return group.members().stream()
                .flatMap(name -> past.lastName(name).stream())
                .map(before -> new Transition(before, group.members().get(0)));
    }
}
