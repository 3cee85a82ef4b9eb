package flowproof.audit;

import flowproof.audit.fleet.RuleTexts;
import flowproof.engine.audit.GroupNumbers;
import flowproof.engine.audit.Grouping;
import flowproof.engine.text.NaturalOrder;
import java.util.List;
import java.util.stream.Stream;

/** The groups as the report has them, each with the assumptions of the comparisons that formed it. */
record GroupReports(GroupNumbers numbers, PeerComparisons peers, RuleTexts rules) {
    /** Those of switches that stand alone, and then those of hosts. */
    List<Report.Group> ofMembers() {
        return Stream.concat(
                        numbers.ofSwitches().stream().map(this::of),
                        numbers.ofHosts().stream().map(this::of))
                .toList();
    }

    List<Report.Group> ofBridges() {
        return numbers.ofBridges().stream().map(this::of).toList();
    }

    private Report.Group of(Grouping.Group group) {
        return new Report.Group(
                numbers.of(group.members().get(0)),
                group.members().stream().sorted(NaturalOrder.NAMES).toList(),
                assumptions(List.of(group)),
                group.isDistinct(),
                group.nearest().map(pair -> numbers.of(pair.first())).orElse(null),
                group.nearest().map(peers::comparison).orElse(null));
    }

    private Report.Group of(GroupNumbers.HostGroup hosts) {
        return new Report.Group(
                numbers.of(hosts.members().get(0)),
                hosts.members(),
                hosts.members().size() == 1 ? List.of() : assumptions(hosts.bridges()),
                hosts.isDistinct(),
                null,
                null);
    }

    private List<String> assumptions(List<Grouping.Group> groups) {
        return Stream.concat(
                        rules.files().stream()
                                .map(file -> "what the site rules in " + file + " excuse is no difference"),
                        groups.stream()
                                .flatMap(group -> group.proofs().stream())
                                .flatMap(proof -> peers.comparison(proof).verdict().assumptions().stream()))
                .distinct()
                .toList();
    }
}
