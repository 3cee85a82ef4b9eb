package flowproof.formats.openflow.text;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.openflow.ReaderAssertions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What stands around a dump, and what must not be taken for that. */
class PastedDumpTest {
    private static final String DUMP = """
            OFPST_FLOW reply (OF1.3) (xid=0x2):
             cookie=0x0, duration=2.5s, table=0, n_packets=10, n_bytes=980, send_flow_rem priority=100,tcp,in_port=12,tp_dst=443 actions=mod_dl_dst:0a:00:00:00:00:01,output:21,output:345,resubmit(,12),group:17
             cookie=0x0, duration=2.5s, table=12, n_packets=0, n_bytes=0, priority=10,ip actions=ct(commit,table=13),load:1->NXM_NX_REG0[],learn(table=14,priority=5,eth_src),NORMAL
             cookie=0x0, duration=2.5s, table=13, n_packets=0, n_bytes=0, actions=drop
            OFPST_GROUP_DESC reply (OF1.5) (xid=0x2):
             group_id=17,type=select,bucket=bucket_id:0,weight:100,actions=output:11,output:12,bucket=bucket_id:1,weight:50,actions=output:13
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\u276f ovs-ofctl dump-flows br0",
                "\u279c  lab git:(main) sudo ovs-ofctl -O OpenFlow13 dump-flows br0 table=0",
                "sh-4.4# ovs-ofctl dump-flows br0",
                "Defaulted container \"agent\" out of: agent, ovs",
                "Every 2.0s: ovs-ofctl dump-flows br0    lab: Mon Jan  5 10:00:00 2026",
                "[sudo] password for me:",
                "Connection to lab closed.",
                "On Monday, someone wrote:",
                "The ping fails with these flows, and I cannot see why.",
                "Thanks,",
                "logout",
                "~~~"
            })
    void whatCannotBeARuleIsSkippedAndCounted(String line) {
        List<String> warnings = new ArrayList<>();
        assertRules(ReaderAssertions.read(line + "\n" + DUMP + line + "\n", "", warnings), DUMP);
        assertThat(warnings).containsExactly("in: skipped 2 lines that hold no rule (lines 1, 8)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "> %s",
                ">> %s",
                "12. %s",
                "    7\t%s",
                "3:%s",
                "- %s",
                "`%s`",
                "| %s |",
                "ovs_1  | %s",
                "2026-01-05T10:00:00Z %s"
            })
    void marginsAreTakenOff(String form) {
        assertRules(DUMP.lines().map(line -> form.formatted(line) + "\n").collect(Collectors.joining()), DUMP);
    }

    @Test
    void aDumpThatIsWrappedAtAnyWidthIsReadRightOrRefused() {
        for (int width = 10; width < 210; width++) {
            String wrapped = DUMP.replaceAll("(.{" + width + "})(?=.)", "$1\n");
            for (String text : List.of(wrapped, wrapped.replace(" \n", "\n"), wrapped.replace("\n", "\n\n"))) {
                try {
                    assertRules(text, DUMP);
                } catch (BadInput refused) {
                    assertThat(width).as(refused.getMessage()).isLessThan(42);
                }
            }
        }
    }

    @Test
    void aWordIsNotGluedToAPortsName() {
        assertRefused(" cookie=0x0, duration=2s, table=0, n_packets=0, actions=output:eth0\nlogout\n", "piece");
    }

    @Test
    void mailWrapsAtBlanks() {
        assertRules(
                "> "
                        + DUMP.replace(" actions=", "\nactions=")
                                .replace(", n_bytes", ",\nn_bytes")
                                .replace("\n", "\n> "),
                DUMP);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2 | piece of a wrapped rule
            output:2 | not a flow
            normal | piece of a wrapped rule
            tcp | not a flow
            priorty=5 acton=drop | not a flow
            priority=5,ip | not a flow
            cookie=0x0, duration=2s, table=0, n_pack | wrapped
            > priority=5 actions=drop | quoted or marked otherwise
            + cookie=0x0, priority=5 actions=drop | a diff
            \u276f ovs-ofctl del-flows br0 | changes a ruleset
            Error from server (NotFound): pods "x" not found | the capture failed
            ssh: connect to host lab port 22: Connection refused | the capture failed
            command terminated with exit code 137 | the capture failed
            recirc_id(0),in_port(1),eth_type(0x0800), packets:3, bytes:294, used:0.5s, actions:2 | dpctl
            bridge("br0") | ofproto/trace
            table=0 (ls_in_check), priority=100, match=(eth.src[40]), action=(drop;) | lflow-list
            OFPST_GROUP reply (OF1.3) (xid=0x6): | dump-groups
            """)
    void whatMayMatterIsNeverSkipped(String line, String message) {
        assertRefused("priority=9 actions=output:1\n" + line + "\npriority=1 actions=drop\n", message);
    }

    @Test
    void aFileWithoutRulesIsNoEmptySwitch() {
        assertRefused("$ ovs-ofctl dump-flows br0\nZugriff verweigert\n", "the capture failed");
        assertRefused("$ ovs-ofctl dump-flows br0\n", "the capture failed");
        assertRefused(DUMP + "$ ovs-ofctl dump-meters br0\nZugriff verweigert\n", "the capture failed");
        assertRefused("*filter\n-A INPUT -j DROP\n", "iptables");
    }

    @Test
    void aFailedCommandMayBeGivenAgain() {
        String failure = "$ ovs-ofctl dump-flows br0%s\novs-ofctl: br0: failed to connect to socket\n";
        String again = "$ ovs-ofctl -O OpenFlow13 dump-flows br0\n" + DUMP;
        assertRules(failure.formatted("") + again, DUMP);
        assertRefused(failure.formatted(" table=7") + again, "the capture failed");
    }

    @Test
    void aChangeIsSkippedOnlyIfADumpShowsIt() {
        String text = "$ ovs-ofctl add-flow %s ip,actions=drop\n$ ovs-ofctl dump-flows br0\n" + DUMP;
        assertRules(text.formatted("br0"), DUMP);
        assertRefused(text.formatted("br1"), "changes a ruleset");
    }

    @Test
    void openVSwitchsOwnFlowsAreLeftOut() {
        String dump = """
                duration=9s, n_packets=0, n_bytes=0, priority=%d,arp,actions=NORMAL
                table_id=7, duration=9s, n_packets=0, n_bytes=0, ,actions=drop
                table_id=254, duration=9s, n_packets=0, n_bytes=0, priority=0,reg0=0x1,actions=controller(reason=)
                """;
        assertRules(dump.formatted(180001), "table=7 actions=drop");
        assertRefused(dump.formatted(0xf0f0f0), "lost its controller");
    }

    @Test
    void metersHaveOneSpelling() {
        String listing = """
                OFPST_METER_CONFIG reply (OF1.3) (xid=0x2):
                meter=1 kbps burst stats bands=
                type=drop rate=100 burst_size=7

                meter=2,pktps,band=type=drop,rate=0x10,burst_size=3
                """;
        assertThat(Rulesets.parse("in", DUMP + listing).meters())
                .containsEntry(1L, "kbps burst bands=type=drop rate=100 burst_size=7")
                .containsEntry(2L, "pktps bands=type=drop rate=16");
        assertRefused(DUMP + "meter=1 kbps bands=\n", "cut off");
    }

    @Test
    void jsonHasSurroundingsToo() {
        String json = "{\"1\": [{\"table_id\": 0, \"priority\": 1, \"match\": {}, \"actions\": []}]}";
        assertRules("\u276f curl -i lab/stats/flow/1\nHTTP/1.1 200 OK\n\n" + json + "%\n", "priority=1 actions=drop");
        assertRefused(json + "\ncurl: (7) Failed to connect\n", "the capture failed");
        assertRefused(json + "\n\"priority\": 2}]}\n", "piece");
    }
}
