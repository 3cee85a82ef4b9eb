package flowproof.engine.audit;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is built on a {@link Grouping}: the groups of hosts, and the names of behaviours. */
class GroupsOverTimeTest {
    private static Grouping.Group group(String... members) {
        return new Grouping.Group(List.of(members), List.of(), true, Optional.empty(), Optional.empty());
    }

    @Test
    void hostsAreAlikeOnlyIfTheirWiringAndAllTheirBridgesAre() {
        Map<String, String> hosts = Stream.of("a/x", "b/x", "c/x", "d/x", "e/x", "e/unreadable")
                .collect(Collectors.toMap(bridge -> bridge, bridge -> bridge.substring(0, 1)));
        Map<String, String> wirings =
                new TreeMap<>(Map.of("a", "other", "b", "usual", "c", "usual", "d", "usual", "e", "usual"));
        GroupNumbers numbers =
                GroupNumbers.of(List.of(group("a/x", "b/x", "c/x", "e/x"), group("switch", "d/x")), hosts, wirings);
        assertThat(numbers.ofHosts())
                .extracting(GroupNumbers.HostGroup::members)
                .containsExactly(List.of("b", "c"), List.of("a"), List.of("d"));
        assertThat(Stream.of("switch", "d/x", "b", "a", "d", "a/x").map(numbers::of))
                .containsExactly(1, 1, 2, 3, 4, 5);
    }

    @Test
    void aNameOutlivesItsFingerprintOnlyOnAProof() {
        Map<String, String> last = Map.of("rewritten", "old", "doubtful", "unknown", "untouched", "print of untouched");
        List<String> compared = new ArrayList<>();
        BehaviourNames names = BehaviourNames.of(
                List.of(group("rewritten", "new"), group("doubtful"), group("untouched")),
                name -> "print of " + name,
                new BehaviourNames.Past() {
                    @Override
                    public Optional<String> lastName(String name) {
                        return Optional.ofNullable(last.get(name));
                    }

                    @Override
                    public Map<BehaviourNames.Transition, NamedVerdict> compare(
                            Set<BehaviourNames.Transition> transitions) {
                        transitions.forEach(each -> compared.add(each.now()));
                        return transitions.stream()
                                .collect(Collectors.toMap(
                                        each -> each,
                                        each -> each.before().equals("old")
                                                ? new NamedVerdict(
                                                        "a", "b", new Verdict.Equivalent(List.of()), Map.of())
                                                : NamedVerdict.undecided("a", "b", "no time")));
                    }
                });
        assertThat(compared).containsExactly("rewritten", "doubtful");
        assertThat(Stream.of("rewritten", "new", "doubtful", "untouched").map(names::of))
                .containsExactly("old", "old", "print of doubtful", "print of untouched");
        assertThat(names.changes()).containsOnlyKeys("doubtful");
    }
}
