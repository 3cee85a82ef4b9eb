package flowproof.formats.openflow.controller;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;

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

    @Test
    void aPrintedMeterIsInHex() {
        String sent = flow("", "{\"type\":\"METER\",\"meterId\":\"10\"}");
        assertRules(sent, "priority=1 actions=meter:10");
        assertRules(sent.replace("\"priority", "\"state\":\"ADDED\",\"priority"), "priority=1 actions=meter:16");
    }

    @Test
    void metadataThatNothingSeemsToWriteIsRefused() {
        assertRefused(
                flow("{\"type\":\"METADATA\",\"metadata\":5}", "")
                        .replace("\"priority", "\"id\":\"1\",\"tableId\":1,\"priority"),
                "leaves write_metadata out");
    }

    @Test
    void noActionVoidsItsList() {
        assertRules(flow("", "{\"type\":\"OUTPUT\",\"port\":1},{\"type\":\"NOACTION\"}"), "priority=1 actions=drop");
    }

    @Test
    void theCommandLine() {
        String text = """
                onos> flows
                deviceId=of:0000000000000001, flowRuleCount=2
                    id=1a, state=ADDED, bytes=0, packets=0, duration=4, liveType=UNKNOWN, priority=10, tableId=0, appId=a.b, \
                selector=[ETH_TYPE:ipv4, IP_DSCP:10, IP_PROTO:6, TCP_DST:80, VLAN_VID:None], treatment=DefaultTrafficTreatment{\
                immediate=[VLAN_PUSH:vlan, VLAN_ID:10, IP_DSCP:10, TUNNEL_ID:10, TCP_DST{port=81}, QUEUE{queueId=3}], \
                deferred=[GROUP:0x10], transition=TABLE:1, meter=[METER:10], cleared=true, StatTrigger=null, metadata=METADATA:10/ff}
                    ADDED, bytes=0, packets=0, table=1, priority=5, selector=[METADATA:10, ETH_TYPE:lldp], \
                treatment=[immediate=[OUTPUT:CONTROLLER], clearDeferred]
                onos> groups
                deviceId=of:0000000000000001, groupCount=1
                   id=0x10, state=ADDED, type=SELECT, bytes=0, packets=0, appId=a.b, referenceCount=1
                       id=0x10, bucket=1, bytes=0, packets=0, weight=2, actions=[OUTPUT:[eth0](7)]
                """;
        assertRules(text, """
                priority=10,tcp,ip_dscp=16,tp_dst=80,vlan_vid=0 actions=meter:10,push_vlan:0x8100,set_field:10->vlan_vid,\
                set_field:10->ip_dscp,set_field:16->tun_id,set_field:81->tcp_dst,set_queue:3,clear_actions,\
                write_actions(group:16),write_metadata:0x10/0xff,goto_table:1
                table=1,priority=5,metadata=16,dl_type=0x88cc actions=controller,clear_actions
                group_id=16,type=select,bucket=weight:2,output:7
                """);
        assertRefused(text.replace("flowRuleCount=2", "flowRuleCount=3"), "ONOS counts 3");
        assertRefused(text.replace("SELECT", "FAILOVER"), "groups -j");
    }

    private static String flow(String criteria, String instructions) {
        return "{\"flows\":[{\"priority\":1,\"selector\":{\"criteria\":[" + criteria
                + "]},\"treatment\":{\"instructions\":[" + instructions + "]}}]}";
    }
}
