package flowproof.report;

import flowproof.engine.text.Diagnostic;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A suite of test cases, as CI servers read it. */
final class JUnitXml {
    /** What is not settled is an error, so that it never counts as passed. */
    enum Outcome {
        PASSED,
        FAILURE,
        ERROR
    }

    /** The type, message and lines are written only for one that has not passed. */
    record Case(String group, String name, Outcome outcome, String type, String message, List<String> lines) {}

    private JUnitXml() {}

    static void write(String title, List<Case> cases, Writer out) throws IOException {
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
                            cases.size(),
                            "failures",
                            count(cases, Outcome.FAILURE),
                            "errors",
                            count(cases, Outcome.ERROR)));
            for (Case each : cases) {
                start(xml, "testcase", Map.of("classname", each.group(), "name", each.name()));
                if (each.outcome() != Outcome.PASSED) {
                    start(
                            xml,
                            each.outcome() == Outcome.FAILURE ? "failure" : "error",
                            Map.of("type", each.type(), "message", each.message()));
                    xml.writeCharacters(
                            each.lines().stream().map(JUnitXml::legal).collect(Collectors.joining("\n")));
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

    private static long count(List<Case> cases, Outcome outcome) {
        return cases.stream().filter(each -> each.outcome() == outcome).count();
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
