package flowproof.formats.openflow;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Ruleset;
import flowproof.formats.Rulesets;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several switches in one file. */
class SeveralSwitchesTest {
    private static final String HEADER = "OFPST_FLOW reply (OF1.3) (xid=0x2):\n";
    private static final String ONE = " table=0, priority=1 actions=output:1\n";
    private static final String TWO = " table=0, priority=1 actions=output:2\n";
    private static final String LATER = " table=5, priority=1 actions=output:2\n";

    private static Ruleset pick(String text, String bridge) {
        return ReaderAssertions.read(text, bridge, new ArrayList<>());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "root@lab:~# ovs-ofctl dump-flows -O OpenFlow13 %s",
                "# ovs-ofctl dump-flows %s",
                "+ ovs-appctl bridge/dump-flows %s",
                "*** %s ------------",
                "=== %s ===",
                "Bridge: %s",
                "%s"
            })
    void aHeadingNamesItsBridge(String heading) {
        String text = heading.formatted("br-a") + "\n" + ONE + heading.formatted("br-b") + "\n" + LATER;
        assertRefused(text, "several switches (br-a, br-b)");
        assertRules(pick(text, "br-b"), LATER);
        assertThatThrownBy(() -> pick(text, "br-c")).hasMessageContaining("only br-a, br-b");
    }

    @Test
    void aTableThatRecursBeginsAnother() {
        assertRules(pick(HEADER + ONE + HEADER + TWO, "2"), TWO);
        String command = "$ ovs-ofctl dump-flows br0\n";
        assertRefused(command + ONE + command + TWO, "(br0, br0@2)");
    }

    @Test
    void proseBeginsAnotherOnlyIfAFlowRecurs() {
        assertRefused(ONE + "and on the other host\n" + TWO, "several switches (1, 2)");
        String other = TWO.replace("priority=1", "priority=2");
        assertRules(ONE + "and this one too\n" + other, ONE + other);
    }

    @Test
    void theRepliesOfOneSwitchStayTogether() {
        assertRules(HEADER + ONE + HEADER + LATER, ONE + LATER);
        Ruleset ruleset = Rulesets.parse("in", HEADER.replace(":\n", ": flags=[more]\n") + ONE + HEADER + TWO);
        assertRules(ruleset, TWO);
        assertThat(ruleset.withFlows(ruleset.flows()).replaced())
                .singleElement()
                .matches(flow -> flow.origin().place().equals("in:2"));
    }

    @Test
    void groupsGoWithTheirSwitch() {
        String groups = "OFPST_GROUP_DESC reply (OF1.3) (xid=0x2):\n";
        String group = " group_id=1,type=all,bucket=actions=output:3\n";
        assertRules(pick(groups + HEADER + ONE + groups + group + HEADER + TWO, "2"), TWO + group);
        assertRules(pick(HEADER + ONE + groups + group + HEADER + TWO + groups, "1"), ONE + group);
        String named = "$ ovs-ofctl dump-flows a\n" + ONE + "$ ovs-ofctl dump-flows b\n" + TWO;
        assertRules(pick(named + "$ ovs-ofctl dump-groups a\n" + group, "a"), ONE + group);
    }

    @Test
    void aFailedDumpSpoilsOnlyItsOwnSwitch() {
        String text = "*** s1 -----\novs-ofctl: s1 is not a bridge or a socket\n*** s2 -----\n" + TWO;
        assertRules(pick(text, "s2"), TWO);
        assertThatThrownBy(() -> pick(text, "s1")).hasMessageContaining("the capture failed");
    }

    @Test
    void controllersNameTheirSwitches() {
        String rest = "{\"dpid\": 1, \"actions\": []}\n{\"dpid\": 26, \"priority\": 3, \"actions\": []}";
        assertRules(pick(rest, "26"), "priority=3 actions=drop");
        String flow = "{\"deviceId\": \"of:000000000000001%s\", \"priority\": %d, \"selector\": {\"criteria\": []}}";
        String onos = "{\"flows\": [" + flow.formatted("0", 1) + ", " + flow.formatted("a", 3) + "]}";
        assertRefused(onos, "(of:0000000000000010, of:000000000000001a)");
        assertRules(pick(onos, "26"), "priority=3 actions=drop");
    }
}
