package flowproof.formats.openflow.controller;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers of Ryu's ofctl_rest. */
class OfctlRestTest {

    @Test
    void openFlow13() {
        assertRules("""
                {"1": [{"table_id": 1, "priority": 5, "length": 88, "flags": 0,
                  "match": {"in_port": "LOCAL", "dl_vlan": "5", "dl_type": 2048, "nw_dst": "10.0.0.0/255.0.0.0"},
                  "actions": ["GOTO_TABLE:2", "WRITE_METADATA:0x1/0xf", {"WRITE_ACTIONS": ["GROUP:1"]},
                              "SET_FIELD: {vlan_vid:4102}", "OUTPUT:4294967293", "METER:1"]}]}
                {"1": [{"type": "ALL", "group_id": 1, "buckets": [
                  {"weight": 0, "watch_port": 4294967295, "watch_group": 4294967295, "actions": ["OUTPUT:3"]}]}]}
                """, """
                table=1,priority=5,in_port=LOCAL,dl_vlan=5,ip,nw_dst=10.0.0.0/8 actions=meter:1,\
                set_field:4102->vlan_vid,controller,write_actions(group:1),write_metadata:1/0xf,goto_table:2
                group_id=1,type=all,bucket=weight:0,output:3
                """);
    }

    @Test
    void openFlow10HasShortPortsAndPushesTags() {
        assertRules(
                flow("{\"in_port\": 65534}", "\"SET_VLAN_VID:5\", \"SET_DL_SRC:0a:00:00:00:00:01\", \"OUTPUT:65533\""),
                "priority=1,in_port=LOCAL actions=mod_vlan_vid:5,mod_dl_src:0a:00:00:00:00:01,controller");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"in_port": null} | "OUTPUT:1" | in:1:8: 'in_port' is missing
            {} | "UNKNOWN" | UNKNOWN is not read
            {} | "WRITE_METADATA:0x1" | needs its mask
            {} | {"WRITE_ACTIONS": ["GOTO_TABLE:1"]} | cannot stand in write_actions
            """)
    void faultsAreRefused(String match, String actions, String message) {
        assertRefused(flow(match, actions), message);
    }

    @Test
    void twoSwitchesAreRefused() {
        assertRefused("{\"1\": [], \"2\": []}", "several switches");
    }

    @Test
    void requests() {
        String text = """
                $ curl -X POST -d '{
                    "dpid": 1, "match": {"dl_vlan": 5},
                    "actions": [{"type": "GOTO_TABLE", "table_id": 1}, {"type": "POP_VLAN"}, {"type": "GROUP", "group_id": 2}]
                 }' http://localhost:8080/stats/flowentry/add
                {"dpid": "1", "group_id": 2, "buckets": [{"actions": [{"type": "OUTPUT", "port": "FLOOD"}]}]}
                """;
        assertRules(text, """
                priority=0,dl_vlan=5 actions=pop_vlan,group:2,goto_table:1
                group_id=2,type=all,bucket=weight:0,FLOOD
                """);
        assertRefused(text.replace("entry/add", "entry/delete"), "changes a ruleset");
        assertRefused(text.replace("dl_vlan", "reg0"), "does not know the field reg0");
    }

    private static String flow(String match, String actions) {
        return "{\"1\": [{\"table_id\": 0, \"priority\": 1, \"match\": " + match + ", \"actions\": [" + actions
                + "]}]}";
    }
}
