package flowproof.report.flows;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.policy.Compliance;
import flowproof.formats.text.ComplianceText;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.JsonOutput;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The answer of {@code check}. */
public record ComplianceView(String host, Compliance compliance) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(compliance.verdict() + ": " + compliance.summary(), ""));
        compliance.policies().forEach(result -> lines.addAll(ComplianceText.lines(result)));
        lines.addAll(Text.assuming(compliance.assumptions()));
        return lines;
    }

    @Override
    public Object json() {
        List<Map<String, Object>> policies =
                compliance.policies().stream().map(JsonOutput::components).toList();
        policies.forEach(policy -> policy.remove("violations"));
        return object(
                "verdict", compliance.verdict(),
                "violations", compliance.violations(),
                "policies", policies,
                "assumptions", compliance.assumptions());
    }

    @Override
    public void html(Writer out) {
        Pages.compliance(host, compliance, out);
    }
}
