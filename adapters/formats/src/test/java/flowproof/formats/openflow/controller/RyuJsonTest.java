package flowproof.formats.openflow.controller;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;

import flowproof.formats.openflow.ReaderAssertions;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Ryu's {@code to_jsondict} gives. */
class RyuJsonTest {

    @Test
    void itGivesTheSameRulesAsAPickle() throws IOException {
        assertRules(
                ReaderAssertions.read(ReaderAssertions.resource("/ryu/jsondict.json")), ReaderAssertions.RYU_SAMPLE);
    }

    @Test
    void openFlow15HasMetersAmongActionsAndBucketsWithProperties() {
        assertRules("""
                [{"OFPFlowDesc": {"table_id": 0, "priority": 1, "match": {"OFPMatch": {"oxm_fields": []}},
                  "instructions": [{"OFPInstructionActions": {"type": 4, "actions": [
                    {"OFPActionGroup": {"group_id": 1}}, {"OFPActionMeter": {"meter_id": 2}}]}}]}},
                 {"OFPGroupDescStats": {"type": 1, "group_id": 1, "properties": [], "buckets": [
                  {"OFPBucket": {"bucket_id": 0, "actions": [{"OFPActionOutput": {"port": 5, "max_len": 0}}],
                   "properties": [{"OFPGroupBucketPropWeight": {"type": 0, "weight": 3}},
                                  {"OFPGroupBucketPropWatch": {"type": 1, "watch": 5}}]}}]}}]
                """, """
                priority=1 actions=group:1,meter:2
                group_id=1,type=select,bucket=weight:3,watch_port:5,output:5
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"OFPFlowStatsReply": {"flags": 1, "body": []}} | cut off
            [{"OFPFlowStatsReply": {"flags": 1, "body": []}}, {"OFPGroupDescStatsReply": {"body": []}}] | cut off
            {"OFPFlowMonitorReply": {"body": []}} | neither a flow nor a group
            {"OFPFlowMod": {"command": 3}} | changes or deletes
            [] | the capture failed
            """)
    void faultsAreRefused(String json, String message) {
        assertRefused(json, message);
    }
}
