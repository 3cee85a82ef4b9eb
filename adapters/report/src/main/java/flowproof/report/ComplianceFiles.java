package flowproof.report;

import flowproof.engine.policy.Compliance;
import flowproof.engine.policy.Compliance.Result;
import flowproof.formats.text.ComplianceText;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** The result of a check, for a CI server. */
public final class ComplianceFiles {
    private ComplianceFiles() {}

    /** A test case for each policy. */
    public static void junit(String host, Compliance compliance, Writer out) throws IOException {
        List<JUnitXml.Case> cases = new ArrayList<>();
        for (Result result : compliance.policies()) {
            JUnitXml.Outcome outcome =
                    switch (result.verdict()) {
                        case Compliance.HOLDS -> JUnitXml.Outcome.PASSED;
                        case Compliance.VIOLATED -> JUnitXml.Outcome.FAILURE;
                        default -> JUnitXml.Outcome.ERROR;
                    };
            cases.add(new JUnitXml.Case(
                    "check", result.name(), outcome, result.verdict(), result.summary(), ComplianceText.lines(result)));
        }
        JUnitXml.write(host, cases, out);
    }
}
