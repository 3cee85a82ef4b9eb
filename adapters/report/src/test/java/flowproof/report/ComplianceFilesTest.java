package flowproof.report;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.policy.Compliance;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class ComplianceFilesTest {
    private static Compliance.Result policy(String verdict, Compliance.Violation... violations) {
        return new Compliance.Result(verdict, "p.dl:1", verdict, 4, violations.length, List.of(violations), List.of());
    }

    @Test
    void eachPolicyIsATestCaseWithItsEvidence() throws Exception {
        Compliance.Violation violation = new Compliance.Violation(
                "violated",
                "web",
                "db",
                "tcp",
                "arrives",
                "in_port=1,tcp",
                List.of(new Compliance.Flow("br0.flows", 7, "tcp actions=load:1->NXM_NX_REG0[]")));
        List<Compliance.Result> policies =
                List.of(policy(Compliance.VIOLATED, violation), policy(Compliance.UNDECIDED), policy(Compliance.HOLDS));
        StringWriter out = new StringWriter();
        ComplianceFiles.junit("host", new Compliance(Compliance.VIOLATED, policies, List.of(), List.of()), out);
        Element suite = Reports.xml(out);
        assertThat(Reports.outcomes(suite)).containsExactly("violated failure", "undecided error", "holds passed");
        assertThat(suite.getElementsByTagName("failure").item(0).getTextContent())
                .contains("in_port=1,tcp", "br0.flows:7", "load:1->NXM_NX_REG0[]");
    }
}
