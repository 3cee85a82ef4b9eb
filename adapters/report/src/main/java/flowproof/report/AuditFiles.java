package flowproof.report;

import flowproof.audit.Report;
import flowproof.formats.source.Csv;
import flowproof.formats.text.VerdictText;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An audit for other programs: a spreadsheet, and a CI server. */
public final class AuditFiles {
    private AuditFiles() {}

    public static void csv(Report report, Writer out) throws IOException {
        out.write(Csv.line(List.of(
                "name",
                "status",
                "group",
                "role",
                "flows",
                "errors",
                "warnings",
                "changed",
                "since",
                "cause",
                "stray",
                "family",
                "checked_against")));
        for (Report.Entry entry : report.switches()) {
            out.write(Csv.line(List.of(
                    entry.name(),
                    entry.status(),
                    Objects.toString(entry.group(), ""),
                    entry.role(),
                    entry.flows(),
                    entry.findingCounts().getOrDefault("error", 0),
                    entry.findingCounts().getOrDefault("warning", 0),
                    entry.concerns().stream()
                            .filter(concern -> concern.check().equals("history"))
                            .map(concern -> concern.textIn(entry.name()))
                            .findFirst()
                            .orElse(""),
                    Objects.toString(entry.since(), ""),
                    entry.cause(),
                    entry.concerns().stream()
                            .filter(concern -> concern.label().equals("stray"))
                            .map(concern -> concern.textIn(entry.name()))
                            .collect(Collectors.joining("; ")),
                    Objects.toString(entry.family(), ""),
                    String.join(" ", entry.checkedAgainst()))));
        }
    }

    /**
     * A test case for each switch. One that is unreadable or undecided is an error, so that it never counts as passed. One
     * whose findings are all accepted passes.
     */
    public static void junit(String title, Report report, Writer out) throws IOException {
        JUnitXml.write(
                title, report.switches().stream().map(AuditFiles::testCase).toList(), out);
    }

    private static JUnitXml.Case testCase(Report.Entry entry) {
        String group = entry.role().isEmpty() ? "audit" : entry.role();
        return entry.concerns().stream()
                .filter(Report.Concern::fails)
                .findFirst()
                .map(concern -> new JUnitXml.Case(
                        group,
                        entry.name(),
                        Set.of("unreadable", "undecided", "possible stray").contains(concern.label())
                                ? JUnitXml.Outcome.ERROR
                                : JUnitXml.Outcome.FAILURE,
                        concern.label(),
                        concern.textIn(entry.name()),
                        Optional.ofNullable(AuditView.evidence(entry, concern))
                                .map(VerdictText::lines)
                                .orElse(List.of())))
                .orElse(new JUnitXml.Case(group, entry.name(), JUnitXml.Outcome.PASSED, "", "", List.of()));
    }
}
