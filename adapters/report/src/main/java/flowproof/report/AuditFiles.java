package flowproof.report;

import flowproof.audit.Contrast;
import flowproof.audit.Report;
import flowproof.engine.text.Diagnostic;
import flowproof.formats.source.Csv;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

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
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
            xml.writeStartDocument("UTF-8", "1.0");
            start(
                    xml,
                    "testsuite",
                    Map.of(
                            "name",
                            title,
                            "tests",
                            report.switches().size(),
                            "failures",
                            report.count("different") + report.count("faulty"),
                            "errors",
                            report.count("unreadable") + report.count("undecided")));
            for (Report.Entry entry : report.switches()) {
                start(
                        xml,
                        "testcase",
                        Map.of("classname", entry.role().isEmpty() ? "audit" : entry.role(), "name", entry.name()));
                if (!entry.status().equals("ok")) {
                    start(
                            xml,
                            Set.of("different", "faulty").contains(entry.status()) ? "failure" : "error",
                            Map.of("type", entry.status(), "message", entry.cause()));
                    xml.writeCharacters(ContrastText.lines(entry.intent()).stream()
                            .map(AuditFiles::legal)
                            .collect(Collectors.joining("\n")));
                    xml.writeEndElement();
                }
                xml.writeEndElement();
            }
            xml.writeEndDocument();
            xml.flush();
            out.write('\n');
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    private static void start(XMLStreamWriter xml, String element, Map<String, Object> attributes)
            throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
        for (Map.Entry<String, Object> attribute : new TreeMap<>(attributes).entrySet()) {
            xml.writeAttribute(attribute.getKey(), legal(attribute.getValue().toString()));
        }
    }

    /** XML has no way to write some characters. */
    private static String legal(String text) {
        return Diagnostic.printable(text).replaceAll("[\\uFFFE\\uFFFF\\p{Cs}]", "?");
    }
}
