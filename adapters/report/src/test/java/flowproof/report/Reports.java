package flowproof.report;

import flowproof.audit.Report;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Small results to write, and a reader of XML that is not ours. */
final class Reports {
    /** A text that means something in HTML, in XML and in a spreadsheet. */
    static final String MARKUP = "=1,\"'<img src=x>&amp;";

    private Reports() {}

    static Report of(Report.Entry... switches) {
        return new Report(Map.of(), List.of(switches), List.of(), List.of(), List.of(), List.of());
    }

    static Report.Entry member(String name, String status, Report.Concern... concerns) {
        String cause = concerns.length == 0 ? "" : concerns[0].text();
        return new Report.Entry(
                name,
                status,
                null,
                false,
                null,
                "leaf",
                cause,
                List.of("intent"),
                List.of(concerns),
                "",
                null,
                null,
                List.of(),
                null,
                List.of(),
                null,
                List.of(new Report.Occupancy(0, "", 3, null)),
                List.of(),
                Map.of("error", 2),
                List.of(),
                List.of());
    }

    static Report.Concern concern(String name, String label, String text, boolean isAccepted) {
        return new Report.Concern(name, label, "lint", text, text, isAccepted, !isAccepted);
    }

    static Element xml(StringWriter text) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(text.toString())))
                .getDocumentElement();
    }

    /** Each test case as its name and its child's tag, or "passed". */
    static List<String> outcomes(Element suite) {
        NodeList cases = suite.getElementsByTagName("testcase");
        return IntStream.range(0, cases.getLength())
                .mapToObj(i -> (Element) cases.item(i))
                .map(each -> {
                    NodeList children = each.getElementsByTagName("*");
                    return each.getAttribute("name") + " "
                            + (children.getLength() == 0
                                    ? "passed"
                                    : children.item(0).getNodeName());
                })
                .toList();
    }
}
