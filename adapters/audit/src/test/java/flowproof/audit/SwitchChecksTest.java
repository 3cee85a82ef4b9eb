package flowproof.audit;

import static flowproof.audit.TestFleet.standings;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.audit.job.JobRunner;
import flowproof.engine.audit.Flaw;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwitchChecksTest {
    private TestFleet fleet;

    @BeforeEach
    void makeFleet(@TempDir Path folder) {
        fleet = new TestFleet(folder);
    }

    @Test
    void findsExactlyThePlantedFaults() {
        assertThat(standings(
                        Audit.of(TestFleet.EXAMPLES.resolve("fleet/fleet.yaml").toString(), new AuditOptions())
                                .report()))
                .containsExactly(
                        "dumps/leaf-1 ok 1",
                        "dumps/leaf-2 ok 1",
                        "dumps/leaf-3 ok 1",
                        "dumps/leaf-4 different 2",
                        "dumps/leaf-5 unreadable null",
                        "dumps/leaf-6 faulty 1",
                        "dumps/leaf-7 ok 3",
                        "dumps/spine-1 ok 4",
                        "dumps/spine-2 different 5");
    }

    @Test
    void aTableThatWasSeenBeforeHasItsOwnLinesAndItsOwnOrder() throws IOException {
        String routes = IntStream.rangeClosed(1, 9)
                .mapToObj(port -> "priority=5,in_port=" + port + " actions=output:20\n")
                .collect(Collectors.joining());
        String filter = ",in_port=2,ip actions=drop\n";
        fleet.with("a", routes + "priority=4" + filter)
                .with("b", "priority=1" + filter + routes)
                .with("c", routes + "priority=6" + filter);
        Report report =
                fleet.audit(new AuditOptions().runner(JobRunner.local(1))).report();
        assertThat(report.switches()).extracting(Report.Entry::group).containsExactly(1, 1, 2);
        assertThat(report.switches())
                .flatExtracting(Report.Entry::findings)
                .extracting(flaw -> flaw.place() + " " + flaw.reason())
                .containsExactly(
                        "a:10 every packet that it matches goes to a:2",
                        "b:1 every packet that it matches goes to b:3");
    }

    @Test
    void aFlowThatWasLearnedDoesNotTieWithItsNextVersion() throws IOException {
        String learns =
                "actions=learn(table=1,priority=1,eth_dst=eth_src,output:NXM_OF_IN_PORT[]),goto_table:1\ntable=1,priority=1,";
        fleet.with("a", learns + "dl_dst=02:00:00:00:00:09 actions=output:2").with("b", learns + "ip actions=output:2");
        assertThat(fleet.report().switches())
                .extracting(entry -> entry.findingCounts().getOrDefault("error", 0))
                .containsExactly(0, 1);
    }

    @Test
    void aPipelineLimitsFieldsAndPrograms() throws IOException {
        fleet.with(
                "s",
                "tcp,tp_dst=1 actions=goto_table:1\ntable=1,ip,nw_dst=10.0.0.0/8 actions=goto_table:2\ntable=2 actions=drop");
        fleet.file("p.yaml", "tables: [{name: a, match: [srcIP], next: [b]}, {name: b, match: [dstIP], egress: true}]");
        fleet.file("f.route", "def f(dstPort):\n    return Forward(1 if dstPort == 1 else 2)");
        Report report = fleet.auditByFile(
                        "switches: [{source: dumps/s, pipeline: p.yaml, programs: f.route}]", new AuditOptions())
                .report();
        assertThat(report.switches().get(0).findings())
                .extracting(Flaw::kind)
                .contains("does-not-fit", "field-not-matched", "mask-not-matched", "no-such-table");
    }

    @Test
    void aMissingVariableIsAnErrorForItsSwitchAlone() throws IOException {
        fleet.copy("leaves", "leaves");
        fleet.edit("leaves/inventory.csv", "(leaf2,[^,]*,[^,]*,)\\d+", "$1");
        Report report = Audit.of(fleet.folder().resolve("leaves/fleet.yaml").toString(), new AuditOptions())
                .report();
        assertThat(report.counts()).containsAllEntriesOf(Map.of("unreadable", 1, "different", 2, "ok", 7));
        assertThat(report.switches()).filteredOn(Report.Entry::stray).hasSize(2);
        assertThat(report.switches().get(1).name()).isEqualTo("dumps/leaf2");
        assertThat(report.switches().get(1).cause()).startsWith("leaf.flows.j2:8: 'uplink' is not defined");
    }
}
