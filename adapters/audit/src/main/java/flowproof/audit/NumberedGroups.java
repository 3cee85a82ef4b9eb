package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.RuleTexts;
import flowproof.engine.audit.Grouping;
import flowproof.engine.text.NaturalOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Numbers the groups that forward alike. Hosts do so if they are wired alike and their bridges do. The groups that hold
 * only bridges of hosts come last, and apart.
 */
final class NumberedGroups {
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<Report.Cluster> ofMembers = new ArrayList<>();
    private final List<Report.Cluster> ofBridges = new ArrayList<>();

    /**
     * @param hosts for each bridge of a host, that host
     * @param wirings for each host that could be read, the digest of its wiring
     */
    NumberedGroups(
            List<Grouping.Group> groups,
            PeerComparisons peers,
            Map<String, String> hosts,
            Map<String, String> wirings,
            RuleTexts rules) {
        Map<Boolean, List<Grouping.Group>> byKind = groups.stream()
                .collect(Collectors.partitioningBy(
                        group -> group.members().stream().allMatch(hosts::containsKey)));
        List<Grouping.Group> plain = byKind.getOrDefault(false, List.of());
        List<Grouping.Group> bridges = byKind.getOrDefault(true, List.of());
        List<List<String>> alike = alikeHosts(groups, hosts, wirings);
        List<List<String>> all = Stream.of(
                        plain.stream().map(Grouping.Group::members),
                        alike.stream(),
                        bridges.stream().map(Grouping.Group::members))
                .flatMap(each -> each)
                .toList();
        IntStream.range(0, all.size()).forEach(index -> all.get(index).forEach(name -> numbers.put(name, index + 1)));
        plain.forEach(group -> ofMembers.add(cluster(group, peers, rules)));
        bridges.forEach(group -> ofBridges.add(cluster(group, peers, rules)));
        List<Report.Cluster> known =
                Stream.concat(ofMembers.stream(), ofBridges.stream()).toList();
        Map<String, List<Report.Cluster>> byHost = new HashMap<>();
        known.forEach(cluster -> cluster.members().stream()
                .filter(hosts::containsKey)
                .forEach(bridge -> byHost.computeIfAbsent(hosts.get(bridge), host -> new ArrayList<>())
                        .add(cluster)));
        for (List<String> members : alike) {
            List<Report.Cluster> own = byHost.getOrDefault(members.get(0), List.of());
            ofMembers.add(new Report.Cluster(
                    number(members.get(0)),
                    members,
                    members.size() == 1
                            ? List.of()
                            : own.stream()
                                    .flatMap(cluster -> cluster.assumptions().stream())
                                    .distinct()
                                    .toList(),
                    own.stream().allMatch(Report.Cluster::distinct),
                    null,
                    null));
        }
    }

    private static List<List<String>> alikeHosts(
            List<Grouping.Group> groups, Map<String, String> hosts, Map<String, String> wirings) {
        Map<String, Set<String>> behaviours = new HashMap<>();
        Set<String> ungrouped = new HashSet<>(hosts.keySet());
        for (Grouping.Group group : groups) {
            group.members().stream().filter(ungrouped::remove).forEach(bridge -> {
                String host = requireNonNull(hosts.get(bridge));
                behaviours
                        .computeIfAbsent(host, unused -> new HashSet<>())
                        .add(bridge.substring(host.length()) + " as "
                                + group.members().get(0));
            });
        }
        ungrouped.stream().map(hosts::get).forEach(behaviours::remove);
        return wirings.keySet().stream()
                .filter(behaviours::containsKey)
                .collect(Collectors.groupingBy(
                        host -> List.of(wirings.get(host), behaviours.get(host)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(members -> -members.size()))
                .toList();
    }

    private Report.Cluster cluster(Grouping.Group group, PeerComparisons peers, RuleTexts rules) {
        return new Report.Cluster(
                number(group.members().get(0)),
                group.members().stream().sorted(NaturalOrder.NAMES).toList(),
                Stream.concat(
                                rules.files().stream()
                                        .map(file -> "what the site rules in " + file + " excuse is no difference"),
                                group.proofs().stream()
                                        .flatMap(proof -> peers.comparison(proof).verdict().assumptions().stream()))
                        .distinct()
                        .toList(),
                group.isDistinct(),
                group.nearest().map(pair -> number(pair.first())).orElse(null),
                group.nearest().map(peers::comparison).orElse(null));
    }

    int number(String name) {
        return requireNonNull(numbers.get(name));
    }

    List<Report.Cluster> ofMembers() {
        return ofMembers;
    }

    List<Report.Cluster> ofBridges() {
        return ofBridges;
    }
}
