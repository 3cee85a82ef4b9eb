package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AcceptedFindingsTest {
    private TestFleet fleet;

    @BeforeEach
    void makeFleet(@TempDir Path folder) {
        fleet = new TestFleet(folder);
    }

    private static final String INTENDED = "switches: [{source: 'dumps/*', intent: intent}]";

    private Audit.Outcome audit(String accepted) throws IOException {
        fleet.file("intent", "ip actions=output:1\n");
        return fleet.auditByFile(INTENDED, new AuditOptions().accepted(AcceptedFindings.parse("known.yaml", accepted)));
    }

    private static String acceptingAll(String accepted, Report report) throws IOException {
        StringWriter out = new StringWriter();
        AcceptedFindings.parse("known.yaml", accepted).writeAll(report, out);
        return out.toString();
    }

    @Test
    void onlyAFindingThatIsNewFails() throws IOException {
        fleet.with("a", "ip actions=output:2");
        Audit.Outcome first = audit("");
        assertThat(first.exit()).isEqualTo(1);
        String accepted = acceptingAll("", first.report());

        fleet.with("a", "# Lines move.\nip actions=output:2");
        assertThat(audit(accepted).exit()).isZero();

        fleet.with("a", "ip actions=output:3");
        Audit.Outcome changed = audit(accepted);
        assertThat(changed.exit()).isEqualTo(1);
        assertThat(changed.report().stale())
                .singleElement()
                .asString()
                .startsWith("dumps/a: ")
                .endsWith("port 2, not port 1");
    }

    @Test
    void aGlobAndAReasonSurviveTheNextAcceptance() throws IOException {
        fleet.with("a1", "ip actions=output:2");
        String edited = acceptingAll("", audit("").report())
                .replace("dumps/a1", "dumps/a*")
                .replace("reason: \"\"", "reason: \"moved\"");
        fleet.with("a2", "ip actions=output:2");
        Audit.Outcome outcome = audit(edited);
        assertThat(outcome.exit()).isZero();
        assertThat(acceptingAll(edited, outcome.report())).isEqualTo(edited).contains("dumps/a*", "moved");
    }

    @Test
    void aMisspeltKeyIsRefusedWithItsPlace() {
        assertThatThrownBy(() -> AcceptedFindings.parse("known.yaml", "\n- {switch: a, check: lint, findings: x}"))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll("known.yaml:2:", "'findings' is not a key");
    }
}
