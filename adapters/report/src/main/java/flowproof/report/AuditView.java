package flowproof.report;

import static java.util.Objects.requireNonNull;

import flowproof.audit.Report;
import flowproof.audit.job.ReachChange;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.policy.Compliance;
import flowproof.formats.text.Names;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An audit as the page and the terminal tell it. Each switch has one tag: the most urgent thing that can be said of it. */
public record AuditView(Report report) {
    /** Beside the labels of concerns. A switch is "ok" only if it was held against something. */
    public static final List<String> TAGS = Stream.concat(
                    Report.LABELS.stream(), Stream.of("accepted", "unchecked", "ok"))
            .toList();

    private static final int MOST_NAMED = 4;

    public static String tag(Report.Entry entry) {
        return open(entry).stream()
                .map(Report.Concern::label)
                .findFirst()
                .orElse(
                        !entry.concerns().isEmpty()
                                ? "accepted"
                                : entry.checkedAgainst().isEmpty() ? "unchecked" : "ok");
    }

    /** Its tag, and the labels of its other concerns. */
    public static Set<String> tags(Report.Entry entry) {
        return Stream.concat(Stream.of(tag(entry)), open(entry).stream().map(Report.Concern::label))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** A tag as a name in a style sheet. */
    public static String style(String tag) {
        return tag.replace(' ', '-');
    }

    /** The concerns that nobody has accepted. */
    public static List<Report.Concern> open(Report.Entry entry) {
        return entry.concerns().stream().filter(concern -> !concern.accepted()).toList();
    }

    /** The packets that show a concern. */
    public static @Nullable NamedVerdict evidence(Report.Entry whole, Report.Concern concern) {
        Report.Entry entry = whole.withBridges()
                .filter(each -> each.name().equals(concern.name()))
                .findFirst()
                .orElseThrow();
        return switch (concern.check()) {
            case "intent" -> entry.intent();
            case "history" -> entry.reachChanges().isEmpty() ? entry.change() : null;
            case "pattern" -> requireNonNull(entry.departure()).difference();
            default -> null;
        };
    }

    /** The packets that show a broken policy, or a change in who can reach whom. */
    public static List<String> packets(Report.Entry entry, Report.Concern concern) {
        return switch (concern.check()) {
            case "policy" ->
                entry.policies().stream()
                        .filter(result -> concern.text().startsWith("'" + result.name() + "'"))
                        .flatMap(result -> result.violations().stream().limit(1))
                        .map(Compliance.Violation::packet)
                        .filter(packet -> !packet.isEmpty())
                        .toList();
            case "history" ->
                entry.reachChanges().stream()
                        .filter(change -> change.text().equals(concern.key()))
                        .map(ReachChange::packet)
                        .toList();
            default -> List.of();
        };
    }

    public long count(String tag) {
        return report.switches().stream()
                .filter(entry -> tag(entry).equals(tag))
                .count();
    }

    /** The most urgent first, and then by name. */
    public List<Report.Entry> needingAttention() {
        return byTag().filter(entry -> !open(entry).isEmpty()).toList();
    }

    public List<Report.Entry> others() {
        return byTag().filter(entry -> open(entry).isEmpty()).toList();
    }

    private Stream<Report.Entry> byTag() {
        return report.switches().stream().sorted(Comparator.comparingInt(entry -> TAGS.indexOf(tag(entry))));
    }

    public String headline() {
        return Text.count(report.switches().size(), "switch", "switches") + " in "
                + Text.count(report.groups().size(), "group");
    }

    /** The statuses, and then what they do not say. */
    public String totals() {
        long strays = report.switches().stream().filter(Report.Entry::stray).count();
        long unchecked = unchecked().size();
        return Report.STATUSES.stream()
                        .filter(word -> report.count(word) > 0)
                        .map(word -> report.count(word) + " " + word)
                        .collect(Collectors.joining(", "))
                + (strays == 0 ? "" : "; " + Text.count(strays, "stray"))
                + (unchecked == 0 ? "" : "; " + unchecked + " checked against nothing");
    }

    /** The switches that could be read, and were only linted. */
    public List<String> unchecked() {
        return report.switches().stream()
                .filter(entry -> entry.group() != null && entry.checkedAgainst().isEmpty())
                .map(Report.Entry::name)
                .toList();
    }

    /** For each thing that switches were held against, how many were. */
    public Map<String, Long> checks() {
        return report.switches().stream()
                .filter(entry -> entry.group() != null)
                .collect(Collectors.groupingBy(AuditView::checkedAgainst, TreeMap::new, Collectors.counting()));
    }

    public static String checkedAgainst(Report.Entry entry) {
        return entry.checkedAgainst().isEmpty()
                ? "nothing"
                : entry.checkedAgainst().stream()
                        .map(check -> switch (check) {
                            case "history" -> "the last audit";
                            case "limit" -> "its pipeline";
                            case "pattern" -> "its family's pattern";
                            case "peers" -> "peers that forward alike";
                            default -> "its " + check;
                        })
                        .collect(Collectors.joining(", "));
    }

    /** The groups of which there is more to say than that one switch is like no other. */
    public List<Report.Group> groups() {
        Set<Integer> nearest = report.allGroups()
                .map(Report.Group::nearest)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return report.allGroups()
                .filter(group -> group.members().size() > 1
                        || group.nearest() != null
                        || !group.distinct()
                        || nearest.contains(group.group()))
                .toList();
    }

    public List<Report.Family> families() {
        return report.families().stream()
                .filter(family -> family.members().size() > 1)
                .toList();
    }

    public static String describe(Report.Family family) {
        var pattern = family.pattern();
        return pattern == null
                ? "no pattern: " + family.note()
                : Text.count(pattern.kinds(), "kind") + " of rule, "
                        + Text.count(pattern.orders(), "order") + " between them, "
                        + Text.count(pattern.links(), "link") + " between values";
    }

    public static String summary(Report.Entry entry) {
        List<Report.Concern> shown = open(entry).isEmpty() ? entry.concerns() : open(entry);
        return shown.isEmpty()
                ? entry.flows() + " flows, checked against " + checkedAgainst(entry)
                : shown.get(0).textIn(entry.name())
                        + (shown.size() > 1 ? " (and " + (shown.size() - 1) + " more)" : "");
    }

    public static String some(List<String> names) {
        return Names.some(names, MOST_NAMED);
    }

    public static List<Pages.Bar> bars(Report.Entry entry) {
        return entry.tables().stream()
                .map(table -> new Pages.Bar(
                        ("table " + table.table() + " " + table.name()).strip(),
                        BigInteger.valueOf(table.flows()),
                        Optional.ofNullable(table.capacity())))
                .toList();
    }

    public static String findingCounts(Report.Entry entry) {
        return entry.findingCounts().entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }
}
