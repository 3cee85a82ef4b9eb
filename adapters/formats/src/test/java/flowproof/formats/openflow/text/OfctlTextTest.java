package flowproof.formats.openflow.text;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Slots;
import flowproof.formats.Rulesets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ovs-ofctl prints and takes. */
class OfctlTextTest {

    @Test
    void aDumpGivesItsValues() {
        Flow flow = Rulesets.parse("in", """
                OFPST_FLOW reply (OF1.3) (xid=0x2):
                 cookie=0xAB, duration=1.5s, table=3, n_packets=?, send_flow_rem priority=7,tcp,tp_dst=0x50 actions=output:2
                """).flows().get(0);
        assertThat(flow.table()).isEqualTo(3);
        assertThat(flow.priority()).isEqualTo(7);
        assertThat(flow.match().mask(Slots.TP_DST.bits())).isEqualTo(0xffff);
        assertThat(flow.match().terms())
                .isEqualTo(Rulesets.match("dl_type=0x800,nw_proto=6,tp_dst=80").terms());
        assertThat(flow.actions()).containsExactly(new Action.Output(2));
        assertThat(flow.origin().place()).isEqualTo("in:2");
    }

    @Test
    void aHeaderAloneIsASwitchWithoutRules() {
        assertThat(Rulesets.parse("in", "NXST_FLOW reply (xid=0x4):\n").flows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cookie=0x0, duration=1s, table=0, ip actions= | the line is cut off
            NXST_FLOW reply (xid=0x4): ***decode error*** | in:1:28: a rule or an error
            OFPST_FLOW reply (OF1.3) (xid=0x2): flags=[more] | the dump is cut off
            ovs-ofctl: br0 is not a bridge or a socket | the capture failed
            delete ip | changes a ruleset
            """)
    void faultsAreRefused(String line, String message) {
        assertRefused(line + "\n", message);
    }
}
