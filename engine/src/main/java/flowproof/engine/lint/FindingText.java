package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts the findings that the rules have derived into words. */
final class FindingText {
    private static final int MOST_NAMED = 3;

    private FindingText() {}

    /** The rows are those of one finding, which differ in the other flow that they name. */
    static Finding of(List<Database.Row> rows, Pipeline pipeline, ArrivalFacts observed) {
        Database.Row row = rows.get(0);
        String kind = row.text(1);
        Finding.Severity severity = Finding.Severity.valueOf(row.text(2).toUpperCase(Locale.ROOT));
        int number = row.number(3);
        boolean namesFlows = Set.of("shadowed", "removable", "ambiguous").contains(kind);
        List<Origin> related = rows.stream()
                .filter(each -> namesFlows && each.number(3) >= 0)
                .map(each -> pipeline.rules().get(each.number(3)).origin())
                .toList();
        String others = related.stream().limit(MOST_NAMED).map(Origin::place).collect(Collectors.joining(", "))
                + (related.size() > MOST_NAMED ? " and " + (related.size() - MOST_NAMED) + " more" : "");
        List<Integer> flows = kind.equals("loop")
                ? List.of(row.number(0))
                : kind.equals("ambiguous") ? List.of(row.number(0), number) : List.of();

        String reason =
                switch (kind) {
                    case "missing-group" -> "group " + Integer.toUnsignedString(number) + " is not defined";
                    case "loop" -> "the lookups loop here, so Open vSwitch drops the packet";
                    case "ambiguous" -> tie(others, severity, observed.siblings(flows));
                    case "shadowed" -> "every packet that it matches goes to " + others;
                    case "unreachable" -> "no packet that it would match comes to its table";
                    case "empty-table" ->
                        "it looks up " + (number > 255 ? "a table" : "table " + number) + ", which has no flows";
                    case "incomplete-conjunction" ->
                        "conjunction " + Integer.toUnsignedString(number) + " never holds through it, since its clause "
                                + row.text(4) + " has no flow of the same priority";
                    case "replaces" ->
                        "it takes the place of " + row.text(4) + ", which has the same table, priority and match"
                                + (number == 1 ? ", and the same actions" : " but other actions");
                    case "output-to-ingress" ->
                        "its output never happens, since its packets come in on that port; IN_PORT sends them back";
                    case "bucket-without-output" ->
                        "a bucket of group " + Integer.toUnsignedString(number)
                                + " has actions but no output, so its copy is dropped";
                    case "dead-action" ->
                        row.text(4)
                                + (number < 0
                                        ? " never runs: an action set or bucket cannot hold it, or has another in its place"
                                        : " has no effect on any copy that leaves");
                    default ->
                        "without it, its packets would get the same from "
                                + (related.isEmpty()
                                        ? "a table miss"
                                        : others + (number < 0 ? " or a table miss" : ""));
                };
        return new Finding(
                pipeline.rules().get(row.number(0)).origin(),
                kind,
                severity,
                reason,
                related,
                observed.packet(flows).map(Packet::toString));
    }

    private static String tie(String other, Finding.Severity severity, int siblings) {
        return "it overlaps " + other + " at one priority and acts otherwise, so either may win"
                + (severity == Finding.Severity.ERROR
                        ? ", and that decides which frames leave"
                        : "; no frame was found to depend on it")
                + (siblings == 0 ? "" : " (" + siblings + " more like it for other ports or datapaths)");
    }
}
