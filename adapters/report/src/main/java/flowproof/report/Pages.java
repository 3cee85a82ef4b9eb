package flowproof.report;

import flowproof.audit.Report;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.policy.Compliance;
import flowproof.formats.text.ChangeText;
import flowproof.formats.text.ReachText;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.WriterOutput;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The HTML reports. Each is one file that loads nothing, and the templates escape every text. */
public final class Pages {
    /** How many rows a list shows at first. */
    public static final int PAGE = 100;

    private static final TemplateEngine ENGINE =
            TemplateEngine.createPrecompiled(null, ContentType.Html, Pages.class.getClassLoader());

    private Pages() {}

    /**
     * A bar that shows how full something is.
     *
     * @param capacity empty if nothing limits it
     */
    public record Bar(String label, BigInteger used, Optional<BigInteger> capacity) {
        /** In percent, of the capacity or else of the longest bar. */
        public int share(List<Bar> all) {
            BigInteger whole = capacity.orElseGet(
                    () -> Collections.max(all, Comparator.comparing(Bar::used)).used());
            return used.signum() == 0
                    ? 0
                    : (int) Math.min(100, Math.ceil(100 * used.doubleValue() / whole.doubleValue()));
        }

        public String amount() {
            return used + capacity.map(most -> " of " + most).orElse("");
        }
    }

    /**
     * A part of a page.
     *
     * @param rows a table whose first row is its head
     * @param svg a picture, which is shown as an image and so runs nothing
     */
    public record Section(
            String title, List<String> lines, List<Bar> bars, List<List<String>> rows, Optional<String> svg) {
        public static Section ofLines(String title, List<String> lines) {
            return new Section(title, lines, List.of(), List.of(), Optional.empty());
        }

        public static Section ofBars(String title, List<Bar> bars) {
            return new Section(title, List.of(), bars, List.of(), Optional.empty());
        }

        public static Section ofRows(String title, List<List<String>> rows) {
            return new Section(title, List.of(), List.of(), rows, Optional.empty());
        }

        public static Section ofPicture(String title, String svg) {
            return new Section(
                    title,
                    List.of(),
                    List.of(),
                    List.of(),
                    Optional.of(Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8))));
        }

        public boolean isEmpty() {
            return lines.isEmpty() && bars.isEmpty() && rows.isEmpty() && svg.isEmpty();
        }
    }

    public static void audit(String title, Report report, Writer out) {
        ENGINE.render("audit.jte", Map.of("title", title, "view", new AuditView(report)), new WriterOutput(out));
    }

    public static void equivalence(NamedVerdict comparison, Writer out) {
        ENGINE.render("equivalence.jte", comparison, new WriterOutput(out));
    }

    public static void reach(String title, ReachText answer, Writer out) {
        ENGINE.render("reach.jte", Map.of("title", title, "answer", answer), new WriterOutput(out));
    }

    public static void changes(FirstPackets.Result result, Writer out) {
        ChangeText text = new ChangeText(result);
        List<Section> sections = new ArrayList<>(List.of(Section.ofLines("Not decided", result.reasons())));
        result.changes().forEach(change -> sections.add(Section.ofLines(ChangeText.title(change), text.lines(change))));
        sections.add(Section.ofLines("Assuming that", result.assumptions()));
        answer(
                result.hosts().get(0).name() + " and " + result.hosts().get(1).name(),
                result.verdict(),
                text.summary(),
                sections,
                out);
    }

    public static void compliance(String host, Compliance compliance, Writer out) {
        ENGINE.render("compliance.jte", Map.of("host", host, "compliance", compliance), new WriterOutput(out));
    }

    /** The page of any other verdict. */
    public static void answer(String title, String verdict, String reason, List<Section> sections, Writer out) {
        ENGINE.render(
                "answer.jte",
                Map.of("title", title, "verdict", verdict, "reason", reason, "sections", sections),
                new WriterOutput(out));
    }
}
