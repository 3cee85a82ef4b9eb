package flowproof.audit;

import static flowproof.audit.TestFleet.standings;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.formats.text.VerdictText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    private TestFleet fleet;

    @BeforeEach
    void makeFleet(@TempDir Path folder) {
        fleet = new TestFleet(folder);
    }

    @Test
    void theNextAuditSaysWhatChangedAndReusesTheRest() throws IOException {
        fleet.with("a", "ip actions=output:1").with("b", "ip actions=output:1").with("c", "ip actions=output:1");
        Report.Entry first = fleet.audit(fleet.withStore()).report().switches().get(0);
        assertThat(fleet.audit(fleet.withStore()).reused()).isEqualTo(3);

        fleet.with("a", "ip actions=goto_table:1\ntable=1 actions=output:1")
                .with("b", "ovs-ofctl: br0 is not a bridge or a socket")
                .with("c", "ip actions=output:2");
        List<Report.Entry> third = fleet.audit(fleet.withStore()).report().switches();
        assertThat(third).extracting(Report.Entry::status).containsExactly("ok", "unreadable", "ok");
        assertThat(third).extracting(HistoryTest::change).containsExactly("", "", "port 2, not port 1");
        assertThat(third.get(0).behaviour()).isEqualTo(first.behaviour());
        assertThat(third.get(0).since()).isEqualTo(first.since());

        // A switch that could not be read is compared with what it last was.
        fleet.with("b", "ip actions=output:3");
        Audit.Outcome fourth = fleet.audit(fleet.withStore().failOn(Set.of(AuditOptions.Mark.CHANGED)));
        assertThat(fourth.report().switches())
                .extracting(HistoryTest::change)
                .containsExactly("", "port 3, not port 1", "");
        assertThat(fourth.exit()).isEqualTo(1);
    }

    @Test
    void aHostIsHeldToItsPolicyAndToWhoCouldReachWhom() throws IOException {
        fleet.copy("host/compute-1", "dumps/a");
        fleet.file("p.dl", "forbid(\"no ssh\", \"eth0\", \".*\", \"tcp,tp_dst=22\").");
        String yaml = "roles: {compute: {policy: p.dl}}\nswitches: [{source: dumps/*, role: compute}]";
        Report first = fleet.auditByFile(yaml, fleet.withStore()).report();
        assertThat(standings(first)).containsExactly("dumps/a ok 1");
        assertThat(first.switches().get(0).checkedAgainst()).containsExactly("policy");

        fleet.edit("dumps/a/br-int.flows", "tp_dst=443", "tp_dst=22");
        Audit.Outcome next = fleet.auditByFile(yaml, fleet.withStore());
        assertThat(next.exit()).isEqualTo(1);
        assertThat(next.report().switches().get(0).concerns())
                .extracting(concern -> concern.label() + ": " + concern.text())
                .anyMatch(line -> line.startsWith("faulty: 'no ssh' is violated: from eth0 to web-"))
                .anyMatch(line -> line.matches("changed: since 2.*, .*eth0.* can reach web-.* on .*22.*"));
    }

    private static String change(Report.Entry entry) {
        return entry.change() == null ? "" : VerdictText.summary(entry.change()).replaceFirst(".*: ", "");
    }
}
