package flowproof.engine.openflow.syntax;

import static flowproof.engine.testing.SameRules.assertSameRules;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowSyntaxTest {
    private static void assertRules(String text, String expected) {
        assertSameRules(FlowSyntax.ruleset("in", text), FlowSyntax.ruleset("expected", expected));
    }

    private static void assertRefused(String text, String message) {
        assertThatThrownBy(() -> FlowSyntax.ruleset("in", text))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @Test
    void commentsAndBlankLinesAreSkipped() {
        Ruleset ruleset = FlowSyntax.ruleset("in", "# a heading\n\n  ip actions=output:2  # line 7\r\n");

        assertThat(ruleset.flows()).singleElement().satisfies(flow -> {
            assertThat(flow.actions()).containsExactly(new Action.Output(2));
            assertThat(flow.origin().place()).isEqualTo("in:3");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            arp,nw_src=10.0.0.1,nw_proto=1 actions=1 | arp,arp_spa=10.0.0.1,arp_op=1 actions=output:1
            icmp,tp_src=8,in_port=* actions=65534 | icmp,icmp_type=8 actions=LOCAL
            reg0[0..3]=1,reg0[4..7]=2 actions= | reg0=0x21/0xff actions=drop
            duration=<cleared> actions=note:b'a rule' | actions=note:00.01
            ip,nw_ecn=1,nw_tos=8 actions=1 | ip,ip_dscp=2,ip_ecn=1 actions=1
            actions=load:0x5->NXM_NX_REG1[4..7] | actions=set_field:0x50/0xf0->reg1
            actions=learn(eth_src[]=0:0:0:0:0:1) | actions=learn(table=1,eth_src=00:00:00:00:00:01)
            ip actions=ct(commit,nat(src=0.0.0.0)) | ip actions=ct(commit,nat(src))
            actions=output(max_len=9, port=1),decap | actions=output(port=1,max_len=9),decap()
            actions=sample(collector_set_id=1,probability=2) | actions=sample(probability=2,collector_set_id=1,obs_point_id=0)
            actions=check_pkt_larger(9)->reg0[0] | actions=check_pkt_larger(9)->NXM_NX_REG0[0]
            actions=bundle(eth_src,0,hrw,ofport,slaves:[1,2]) | actions=bundle(eth_src,0,hrw,ofport,members:1,2)
            """)
    void spellingsAgree(String one, String other) {
        assertRules(one + "\n", other + "\n");
    }

    @Test
    void aGroupMayBeRepeatedButNotChanged() {
        String dumped = "actions=group:1\ngroup_id=1,type=all,bucket=bucket_id:0,actions=output:1\n";
        assertRules(dumped + "type=all,group_id=1,bucket=output:1\n", dumped);
        assertRefused(dumped + "group_id=1,type=all,bucket=output:2\n", "already defined at in:2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ct_state=+trk,ct_state=+est actions=1 | in:1:15: ct_state is matched twice
            ip,nw_dst=10.1.0.0/16,nw_dst=10.0.0.0/8 actions=1 | in:1:23: nw_dst is matched twice
            cookie=1;ip actions=1 | in:1:8: '1;ip' is not a value for cookie
            nw_dts=* actions=1 | in:1:1: 'nw_dts' is not a field
            tp_dst=80 actions=1 | in:1:1: tp_dst needs a match on tcp
            tun_metadata0 actions=1 | presence of tun_metadata0 has no model
            packet_type=(1,0x800),nw_dst=10.0.0.1 actions=1 | without an Ethernet header
            actions=note:00;output:1 | in:1:9: a note must be hex digits
            actions=drop:output:1 | in:1:9: drop takes no argument
            actions=learn(ip_dst=10.0.0.0/8) | in:1:15: a learned match takes no mask
            actions=write_actions(1),clear_actions | in:1:26: clear_actions runs before
            group_id=1,type=all,bucket=goto_table:1 | cannot stand in a bucket
            in_port=eth0 actions=drop | gives ports by name
            NXST_FLOW reply (xid=0x4): | in:1:1: this is not a flow
            """)
    void faultsAreRefused(String line, String message) {
        assertRefused(line + "\n", message);
    }
}
