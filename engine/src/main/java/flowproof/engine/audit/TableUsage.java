package flowproof.engine.audit;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The flows of a table.
 *
 * @param fields for each field that they match on, the place of the first that does
 * @param masked the same for the fields of which a flow matches only a part
 */
public record TableUsage(
        int table,
        int flows,
        boolean hasMissEntry,
        SortedMap<String, String> fields,
        SortedMap<String, String> masked) {
    public static List<TableUsage> of(Ruleset ruleset) {
        List<TableUsage> tables = new ArrayList<>();
        ruleset.flows().stream()
                .collect(Collectors.groupingBy(Flow::table, TreeMap::new, Collectors.toList()))
                .forEach((table, flows) -> tables.add(of(table, flows)));
        return tables;
    }

    private static TableUsage of(int table, List<Flow> flows) {
        TableUsage usage = new TableUsage(
                table,
                flows.size(),
                flows.stream().anyMatch(flow -> flow.match().terms().isEmpty()),
                new TreeMap<>(),
                new TreeMap<>());
        for (Flow flow : flows) {
            for (Match.Term term : flow.match().terms()) {
                usage.fields().computeIfAbsent(term.slot().toString(), unused -> flow.origin()
                        .place());
                // A tag and the traffic class are several fields in one slot.
                if (term.mask().bitCount() < term.slot().width()
                        && term.slot().width() > Short.SIZE
                        && term.slot().role() == Slot.Role.HEADER
                        && !Slots.MPLS.contains(term.slot())) {
                    usage.masked().computeIfAbsent(term.slot().toString(), unused -> flow.origin()
                            .place());
                }
            }
        }
        return usage;
    }

    /** The miss entry is free. */
    int charged() {
        return flows - (hasMissEntry ? 1 : 0);
    }
}
