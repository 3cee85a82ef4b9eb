package flowproof.audit;

import static flowproof.audit.TestFleet.standings;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeerComparisonsTest {
    private TestFleet fleet;

    @BeforeEach
    void makeFleet(@TempDir Path folder) {
        fleet = new TestFleet(folder);
    }

    @Test
    void groupsByBehaviourWhateverTheTables() throws IOException {
        fleet.with("a.flows", "ip actions=mod_nw_ttl:9,output:1")
                .with("a.txt", "ip actions=goto_table:3\ntable=3,ip actions=mod_nw_ttl:9,output:1")
                .with("b", "ip actions=mod_nw_ttl:8,output:1")
                .with("c", "ip actions=write_actions(output:1),goto_table:2\ntable=2,ip actions=mod_nw_ttl:8")
                .with("d.flows", "ip actions=group:1")
                .with("d.groups", "group_id=1,type=indirect,bucket=actions=output:2")
                .with("e", "ip actions=output:2")
                .with("f", "ip actions=output:3");
        Audit.Outcome outcome = fleet.audit(new AuditOptions());
        assertThat(standings(outcome.report()))
                .containsExactly("a.flows ok 1", "a.txt ok 1", "b ok 2", "c ok 2", "d ok 3", "e ok 3", "f ok 4");
        assertThat(outcome.exit()).isZero();
        assertThat(fleet.reportWithRules("same_port(\"2\", \"3\"). ignored_field(\"nw_ttl\").")
                        .groups())
                .hasSize(2);
    }

    @Test
    void portsWithOnlyNamesAreNotTakenForEachOther() throws IOException {
        fleet.with("a", "in_port=\"x\" actions=output:\"y\"")
                .with("b", "in_port=\"y\" actions=output:\"x\"")
                .with("c", "in_port=\"p\" actions=output:\"q\"");
        assertThat(fleet.report().groups()).hasSize(3);
    }

    @Test
    void anExcuseForOneNameIsNotLentToItsGroup() throws IOException {
        fleet.with("a", "actions=output:2,output:7")
                .with("b", "actions=output:2,output:7")
                .with("c", "actions=output:2");
        assertThat(fleet.reportWithRules("ignored_port(\"7\") :- switch(_, \"a\").")
                        .switches())
                .extracting(Report.Entry::group)
                .containsExactly(1, 1, 2);
    }

    @Test
    void whatCannotBeToldIsUndecided() throws IOException {
        fleet.with("a", "actions=encap(ethernet),output:1").with("b", "actions=output:1");
        Audit.Outcome outcome = fleet.audit(new AuditOptions());
        assertThat(outcome.report().switches()).extracting(Report.Entry::status).containsExactly("ok", "undecided");
        assertThat(outcome.exit()).isEqualTo(3);
    }

    @Test
    void aHostIsOneMember() throws IOException {
        for (String name : List.of("a", "b", "c", "d")) {
            fleet.copy("host/compute-1", "dumps/" + name);
        }
        fleet.edit("dumps/c/show.txt", "peer=[\\w-]+", "peer=gone");
        fleet.edit("dumps/d/br-ex.flows", "\\z", "priority=999,udp actions=drop\n");
        Files.createDirectories(fleet.dumps().resolve("e/sos_commands/kernel"));
        assertThat(standings(fleet.report()))
                .containsExactly("a ok 1", "b ok 1", "c faulty 2", "d ok 3", "e unreadable null");
        String intents = "switches: [{source: dumps/b, intent: dumps/a}, {source: 'dumps/d*', intent: dumps/a}]";
        assertThat(standings(fleet.auditByFile(intents, new AuditOptions()).report()))
                .containsExactly("dumps/b ok 1", "dumps/d different 2");
    }
}
