package flowproof.report.flows;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Dialect;
import flowproof.formats.text.VerdictJson;
import flowproof.formats.text.VerdictText;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The answer of {@code equiv}.
 *
 * @param dialect none for routing tables
 */
public record VerdictView(NamedVerdict comparison, Optional<Dialect> dialect) implements View {
    /** What else to ask, if the verdict is likely to be of no use. */
    public Optional<String> advice() {
        return comparison.verdict() instanceof Verdict.Different different && Narration.differOnlyInState(different)
                ? Optional.of(
                        "the same frames leave for these packets, and only what the switch stores differs; to compare frames alone, add --first-packets")
                : Optional.empty();
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(comparison.word()
                + summary()
                + dialect.map(name -> " (dialect " + name + ")").orElse(""));
        comparison.reasons().forEach(reason -> lines.add("  " + reason));
        lines.addAll(VerdictText.lines(comparison));
        lines.addAll(Text.assuming(comparison.verdict().assumptions()));
        advice().ifPresent(advice -> lines.addAll(List.of("", "Note: " + advice + ".")));
        return lines;
    }

    @Override
    public Object json() {
        return object(
                "verdict", comparison.word(),
                "dialect", dialect,
                "assumptions", comparison.verdict().assumptions(),
                "reasons", comparison.reasons(),
                "complete", comparison.isComplete(),
                "differences", VerdictJson.of(comparison.differences()),
                "ports", comparison.ports());
    }

    @Override
    public void html(Writer out) {
        Pages.equivalence(comparison, out);
    }

    private String summary() {
        if (comparison.isEquivalent()) {
            return ": every packet is forwarded alike";
        }
        return comparison.isUndecided()
                ? ""
                : ": " + (comparison.isComplete() ? "" : "at least ")
                        + count(comparison.differences().size(), "cause");
    }
}
