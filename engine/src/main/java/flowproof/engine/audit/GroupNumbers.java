package flowproof.engine.audit;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Extends a {@link Grouping} of switches and bridges to whole hosts, and numbers all groups from 1. Two hosts forward
 * alike if they are wired alike and their bridges of the same names do.
 *
 * @param ofSwitches the groups that hold a switch which stands alone; they have the first numbers
 * @param ofHosts the next, the largest first
 * @param ofBridges the last, which hold only bridges of hosts
 * @param numbers for each switch, host and bridge, that of its group
 */
public record GroupNumbers(
        List<Grouping.Group> ofSwitches,
        List<HostGroup> ofHosts,
        List<Grouping.Group> ofBridges,
        Map<String, Integer> numbers) {
    /** Hosts that forward alike, and the groups that their bridges are in. */
    public record HostGroup(List<String> members, List<Grouping.Group> bridges) {
        /** Whether it is known to differ from each group before it. */
        public boolean isDistinct() {
            return bridges.stream().allMatch(Grouping.Group::isDistinct);
        }
    }

    /**
     * A host with a bridge that is in no group is in none itself.
     *
     * @param hosts for each bridge of a host, that host, with whose name the bridge's starts
     * @param wirings for each host that could be read, the digest of its wiring
     */
    public static GroupNumbers of(List<Grouping.Group> groups, Map<String, String> hosts, Map<String, String> wirings) {
        Predicate<Grouping.Group> hasOnlyBridges =
                group -> group.members().stream().allMatch(hosts::containsKey);
        List<Grouping.Group> ofSwitches =
                groups.stream().filter(hasOnlyBridges.negate()).toList();
        List<Grouping.Group> ofBridges = groups.stream().filter(hasOnlyBridges).toList();
        List<HostGroup> ofHosts = hostGroups(
                Stream.concat(ofSwitches.stream(), ofBridges.stream()).toList(), hosts, wirings);
        List<List<String>> all = Stream.of(
                        ofSwitches.stream().map(Grouping.Group::members),
                        ofHosts.stream().map(HostGroup::members),
                        ofBridges.stream().map(Grouping.Group::members))
                .flatMap(each -> each)
                .toList();
        Map<String, Integer> numbers = new HashMap<>();
        IntStream.range(0, all.size()).forEach(index -> all.get(index).forEach(name -> numbers.put(name, index + 1)));
        return new GroupNumbers(ofSwitches, ofHosts, ofBridges, numbers);
    }

    public int of(String name) {
        return requireNonNull(numbers.get(name));
    }

    private static List<HostGroup> hostGroups(
            List<Grouping.Group> groups, Map<String, String> hosts, Map<String, String> wirings) {
        // For each host, the place of each bridge's group.
        Map<String, Map<String, Integer>> places = new HashMap<>();
        Set<String> ungrouped = new HashSet<>(hosts.keySet());
        for (int place = 0; place < groups.size(); place++) {
            for (String bridge : groups.get(place).members()) {
                if (ungrouped.remove(bridge)) {
                    String host = requireNonNull(hosts.get(bridge));
                    places.computeIfAbsent(host, unused -> new LinkedHashMap<>())
                            .put(bridge.substring(host.length()), place);
                }
            }
        }
        ungrouped.stream().map(hosts::get).forEach(places::remove);
        return wirings.keySet().stream()
                .filter(places::containsKey)
                .collect(Collectors.groupingBy(
                        host -> List.of(wirings.get(host), places.get(host)), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(members -> -members.size()))
                .map(members -> new HostGroup(
                        members,
                        requireNonNull(places.get(members.get(0))).values().stream()
                                .map(groups::get)
                                .toList()))
                .toList();
    }
}
