package flowproof.report.flows;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.lint.Finding;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.field.PortNames;
import flowproof.report.view.View;
import java.util.ArrayList;
import java.util.List;

/**
 * The answer of {@code lint}.
 *
 * @param unlisted the ports that the rules give only by name
 */
public record LintView(Lint lint, PortNames unlisted) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (Finding finding : lint.findings()) {
            lines.add(finding.origin().place() + ": " + finding.severity() + ": " + finding.kind() + ": "
                    + finding.reason());
            finding.packet().ifPresent(packet -> lines.add("    for example " + unlisted.restore(packet)));
        }
        lines.add(
                lint.findings().isEmpty()
                        ? "no findings"
                        : count(lint.findings().size(), "finding"));
        lint.leftOut().forEach(check -> lines.add("not checked: " + check));
        return lines;
    }

    @Override
    public Object json() {
        return object("findings", lint.findings().stream().map(this::json).toList(), "left_out", lint.leftOut());
    }

    private Object json(Finding finding) {
        return object(
                "file", finding.origin().file(),
                "line", finding.origin().line(),
                "severity", finding.severity(),
                "kind", finding.kind(),
                "reason", finding.reason(),
                "related",
                        finding.related().stream()
                                .map(other -> object("file", other.file(), "line", other.line()))
                                .toList(),
                "packet", finding.packet().map(unlisted::restore));
    }
}
