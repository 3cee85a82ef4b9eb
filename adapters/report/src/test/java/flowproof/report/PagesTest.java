package flowproof.report;

import static flowproof.report.Reports.MARKUP;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.io.StringWriter;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PagesTest {
    private final StringWriter out = new StringWriter();

    private void assertShowsMarkupAsText(int times) {
        assertThat(out.toString()).doesNotContain("<img src=x>");
        assertThat(Pattern.compile("&lt;img src=x&gt;&amp;amp;")
                        .matcher(out.toString())
                        .results())
                .hasSizeGreaterThanOrEqualTo(times);
    }

    @Test
    void everyPartOfAnAnswerIsEscaped() {
        List<Pages.Section> sections = List.of(
                Pages.Section.ofLines("Lines", List.of(MARKUP)),
                Pages.Section.ofRows("Rows", List.of(List.of(MARKUP), List.of(MARKUP))),
                Pages.Section.ofBars("Bars", List.of(new Pages.Bar(MARKUP, BigInteger.ONE, Optional.empty()))),
                Pages.Section.ofPicture("Picture", "<svg>" + MARKUP + "</svg>"),
                Pages.Section.ofLines("Left out", List.of()));
        Pages.answer(MARKUP, "fits", MARKUP, sections, out);
        assertShowsMarkupAsText(6);
        assertThat(out.toString())
                .contains("src=\"data:image/svg+xml;base64,", "default-src 'none'")
                .doesNotContain("Left out");
    }

    @Test
    void theNamesAndFlowsOfAComparisonAreEscaped() {
        Verdict verdict = Equivalence.compare(
                FlowSyntax.ruleset(MARKUP, "ip actions=load:1->NXM_NX_REG0[],output:1"),
                FlowSyntax.ruleset("b", "ip actions=output:2"));
        Pages.equivalence(NamedVerdict.of(MARKUP, "b", verdict, text -> text, PortListing.NONE), out);
        assertShowsMarkupAsText(2);
        assertThat(out.toString()).contains("load:1-&gt;NXM_NX_REG0[]", "port 1", "port 2");
    }

    @Test
    void anAuditPutsTheMostUrgentFirstAndEscapesNames() {
        Pages.audit(
                "fleet",
                Reports.of(
                        Reports.member("sound-switch", "ok"),
                        Reports.member(
                                "faulty-switch", "faulty", Reports.concern("faulty-switch", "faulty", MARKUP, false)),
                        Reports.member(
                                MARKUP, "unreadable", Reports.concern(MARKUP, "unreadable", "lost-dump", false))),
                out);
        assertShowsMarkupAsText(2);
        assertThat(out.toString()).containsSubsequence("lost-dump", "faulty-switch", "sound-switch");
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "1, 1000000, 1", "50, 200, 25", "300, 200, 100", "1, 0, 100", "10, , 25"})
    void aBarThatHoldsAnythingIsVisibleAndNoneOverflows(BigInteger used, BigInteger capacity, int percent) {
        Pages.Bar bar = new Pages.Bar("t", used, Optional.ofNullable(capacity));
        assertThat(bar.share(List.of(bar, new Pages.Bar("longest", BigInteger.valueOf(40), Optional.empty()))))
                .isEqualTo(percent);
    }
}
