package flowproof.report;

import flowproof.audit.Contrast;
import flowproof.audit.Report;
import flowproof.formats.source.Csv;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** An audit for other programs: a spreadsheet, and a CI server. */
public final class AuditFiles {
    private AuditFiles() {}

    public static void csv(Report report, Writer out) throws IOException {
        out.write(Csv.line(List.of(
                "name", "status", "group", "role", "flows", "errors", "warnings", "changed", "since", "cause")));
        for (Report.Entry entry : report.switches()) {
            out.write(Csv.line(List.of(
                    entry.name(),
                    entry.status(),
                    Objects.toString(entry.group(), ""),
                    entry.role(),
                    entry.flows(),
                    entry.findingCounts().getOrDefault("error", 0),
                    entry.findingCounts().getOrDefault("warning", 0),
                    Optional.ofNullable(entry.change()).map(Contrast::summary).orElse(""),
                    Objects.toString(entry.since(), ""),
                    entry.cause())));
        }
    }

    /** A test case for each switch. One that is unreadable or undecided is an error, so that it never counts as passed. */
    public static void junit(String title, Report report, Writer out) throws IOException {
        List<JUnitXml.Case> cases = new ArrayList<>();
        for (Report.Entry entry : report.switches()) {
            JUnitXml.Outcome outcome =
                    switch (entry.status()) {
                        case "ok" -> JUnitXml.Outcome.PASSED;
                        case "different", "faulty" -> JUnitXml.Outcome.FAILURE;
                        default -> JUnitXml.Outcome.ERROR;
                    };
            cases.add(new JUnitXml.Case(
                    entry.role().isEmpty() ? "audit" : entry.role(),
                    entry.name(),
                    outcome,
                    entry.status(),
                    entry.cause(),
                    ContrastText.lines(entry.intent())));
        }
        JUnitXml.write(title, cases, out);
    }
}
