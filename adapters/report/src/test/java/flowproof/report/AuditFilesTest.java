package flowproof.report;

import static flowproof.report.Reports.MARKUP;
import static flowproof.report.Reports.concern;
import static flowproof.report.Reports.member;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.audit.Report;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class AuditFilesTest {
    private final StringWriter out = new StringWriter();

    @Test
    void whatIsNotSettledIsAnErrorAndWhatIsAcceptedPasses() throws Exception {
        Report report = Reports.of(
                member("a", "ok"),
                member("b", "faulty", concern("b", "faulty", "a loop", false)),
                member("c", "faulty", concern("c", "faulty", "a loop", true)),
                member("d", "undecided", concern("d", "undecided", "out of time", false)),
                member("e", "unreadable", concern("e", "unreadable", "no such file", false)));
        AuditFiles.junit("fleet", report, out);
        Element suite = Reports.xml(out);
        assertThat(Reports.outcomes(suite)).containsExactly("a passed", "b failure", "c passed", "d error", "e error");
        assertThat(Stream.of("tests", "failures", "errors").map(suite::getAttribute))
                .containsExactly("5", "1", "2");
    }

    @Test
    void anyTextMakesWellFormedXml() throws Exception {
        String name = MARKUP + "]]>\u0001\uffff\ud800";
        AuditFiles.junit(name, Reports.of(member(name, "faulty", concern(name, "faulty", name, false))), out);
        Element failure =
                (Element) Reports.xml(out).getElementsByTagName("failure").item(0);
        assertThat(failure.getAttribute("message")).isEqualTo(MARKUP + "]]>???");
    }

    @Test
    void aCellIsNeverAFormulaAndNeverTwoCells() throws IOException {
        AuditFiles.csv(Reports.of(member(MARKUP, "faulty", concern(MARKUP, "faulty", "one,\ntwo", false))), out);
        List<CSVRecord> rows = CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(out.toString()))
                .getRecords();
        assertThat(rows).singleElement().matches(CSVRecord::isConsistent);
        assertThat(Stream.of("name", "status", "flows", "errors", "cause").map(rows.get(0)::get))
                .containsExactly("'" + MARKUP, "faulty", "3", "2", "one,\ntwo");
    }
}
