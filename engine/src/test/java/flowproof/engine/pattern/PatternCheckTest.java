package flowproof.engine.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.testing.RouterPattern;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternCheckTest {
    private static final String GROUPS = """
            group_id=1,type=indirect,bucket=actions=output:1
            group_id=2,type=indirect,bucket=actions=dec_ttl,mod_dl_src:02:00:00:00:00:01,mod_dl_dst:02:00:00:00:00:02,\
            set_field:4106->vlan_vid,group:1
            group_id=3,type=all,bucket=actions=group:1
            """;

    private static List<String> reasons(String lines) {
        Ruleset ruleset =
                FlowSyntax.ruleset("dump", GROUPS + "table=60,priority=0 actions=drop\n" + lines.replace(";", "\n"));
        return PatternCheck.violations(ruleset, RouterPattern.PATTERN).stream()
                .map(PatternCheck.Violation::reason)
                .toList();
    }

    @Test
    void flowsOfEachTypePass() {
        assertThat(reasons("""
                        table=0 actions=goto_table:10
                        table=10,in_port=1,dl_vlan=10 actions=goto_table:20
                        table=20,ip,dl_vlan=10,dl_dst=02:00:00:00:00:fe actions=goto_table:30
                        table=30,ip,nw_dst=10.0.0.0/8 actions=write_actions(group:2),goto_table:60
                        table=30,priority=1,ipv6 actions=clear_actions,goto_table:60
                        table=50,priority=9,dl_vlan=10,dl_dst=02:00:00:00:00:01 actions=write_actions(group:1),goto_table:60
                        table=50,priority=8,dl_vlan=10 actions=write_actions(group:3),goto_table:60
                        table=60,tcp,tp_dst=0x400/0x400 actions=controller,clear_actions
                        """)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "table=7 actions=drop | has no table 7",
                "table=10,dl_vlan=10 actions=goto_table:20 | needs a match on IN_PORT",
                "table=10,in_port=1,dl_vlan=4095 actions=goto_table:20 | does not take vlan_vid",
                "table=10,in_port=1,vlan_tci=0 actions=goto_table:20 | does not take vlan_vid",
                "table=10,in_port=1,dl_vlan=10 actions=goto_table:30 | does not take actions=goto_table:30",
                "table=20,arp,dl_vlan=10,dl_dst=02:00:00:00:00:fe actions=goto_table:30 | does not take dl_type=0x806",
                "table=30,ip,nw_dst=0.0.0.1/0.0.0.1 actions=clear_actions,goto_table:60 | does not take nw_dst",
                "table=30,ip,nw_src=10.0.0.1 actions=clear_actions,goto_table:60 | cannot match on nw_src",
                "table=30,ip actions=write_actions(output:1),goto_table:60 | does not take actions",
                "table=30,ip actions=write_actions(group:1),goto_table:60 | does not take actions",
                "table=30,ip actions=write_actions(group:2) | does not take actions",
                "table=50,dl_vlan=10,dl_dst=01:00:00:00:00:01 actions=write_actions(group:1),goto_table:60 | does not take dl_dst",
                "table=60,udp,tp_dst=53 actions=clear_actions | cannot match on tp_dst",
                "table=60 actions=output:1 | does not take actions",
                "group_id=9,type=all,bucket=actions=output:1 | no type of group",
                "group_id=9,type=indirect,bucket=actions=dec_ttl,group:1 | no type of group",
                "table=50,priority=1,dl_vlan=10,dl_dst=02:00:00:00:00:01 actions=write_actions(group:1),goto_table:60;"
                        + "table=50,priority=2,dl_vlan=10 actions=write_actions(group:3),goto_table:60 | lower priority"
            })
    void whatThePatternForbidsIsNamed(String lines, String reason) {
        assertThat(reasons(lines)).singleElement().asString().contains(reason);
    }
}
