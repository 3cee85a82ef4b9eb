package flowproof.formats;

import static flowproof.formats.Readings.assertRefused;
import static flowproof.formats.Readings.assertRules;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers of ONOS. */
class OnosTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"type":"IN_PORT","port":-2} | in_port=LOCAL
            {"type":"ETH_TYPE","ethType":-30516} | dl_type=0x88cc
            {"type":"VLAN_VID","vlanId":4096} | vlan_tci=0x1000/0x1000
            {"type":"METADATA","metadata":-1} | metadata=0xffffffffffffffff
            {"type":"ETH_DST_MASKED","macMask":"01:00:00:00:00:00","mac":"01:00:00:00:00:00"} | dl_dst=1:0:0:0:0:0/1:0:0:0:0:0
            """)
    void criteria(String criterion, String match) {
        assertRules(flow(criterion, ""), "priority=1," + match + " actions=drop");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"type":"OUTPUT","port":-3} | controller
            {"type":"OUTPUT","port":"[eth0](7)"} | output:7
            {"type":"GROUP","groupId":"GroupId{id=0x10}"} | group:16
            {"type":"TABLE","tableId":2},{"type":"METER","meterId":"1"} | meter:1,goto_table:2
            {"type":"L2MODIFICATION","subtype":"VLAN_PUSH","ethernetType":"qinq"} | push_vlan:0x88a8
            {"type":"L2MODIFICATION","subtype":"MPLS_PUSH","ethernetType":-30649} | push_mpls:0x8847
            {"type":"L3MODIFICATION","subtype":"IPV4_DST","ip":"10.0.0.1"} | mod_nw_dst:10.0.0.1
            """)
    void instructions(String instructions, String actions) {
        assertRules(flow("", instructions), "priority=1 actions=" + actions);
    }

    @Test
    void whatOnosLeftOutIsRefused() {
        assertRefused(flow("{\"type\":\"ARP_OP\"}", ""), "must have one value");
        assertRefused(flow("{\"type\":\"ETH_DST_MASKED\",\"mac\":\"01:00:00:00:00:00\"}", ""), "has no mask");
        assertRefused(flow("", "{\"type\":\"EXTENSION\"}"), "EXTENSION is not read");
        assertRefused("{\"code\":404,\"message\":\"Device is not found\"}", "neither");
    }

    private static String flow(String criteria, String instructions) {
        return "{\"flows\":[{\"priority\":1,\"selector\":{\"criteria\":[" + criteria
                + "]},\"treatment\":{\"instructions\":[" + instructions + "]}}]}";
    }
}
