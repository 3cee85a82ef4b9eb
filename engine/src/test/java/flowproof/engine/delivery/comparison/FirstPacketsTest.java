package flowproof.engine.delivery.comparison;

import static flowproof.engine.testing.Listings.listing;
import static flowproof.engine.testing.SmallHosts.host;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirstPacketsTest {

    private static Host listed(int web, int db, String flows) {
        return Host.of(FlowSyntax.ruleset("flows", flows).withPorts(listing(web + "(web)", db + "(db)")));
    }

    private static FirstPackets.Result compare(String before, String after) {
        return compare(host(before), host(after));
    }

    private static FirstPackets.Result compare(Host before, Host after) {
        return FirstPackets.compare(before, after, Match.ANY, Dialect.OVS, Budget.standard(), stage -> {});
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
            zones and marks # equivalent # ip actions=ct(commit,zone=1),output:2 # ip actions=ct(commit,zone=2,exec(set_field:1->ct_mark)),output:2
            later packets # equivalent # ip actions=ct(table=1);table=1,ct_state=+new+trk actions=output:2 # ip actions=ct(table=7);table=7 actions=output:2
            queues and the controller # equivalent # actions=set_queue:1,output:2,controller # actions=output:2
            a write of what is there # equivalent # ip,nw_dst=10.0.0.1 actions=mod_nw_dst:10.0.0.1,output:2 # ip,nw_dst=10.0.0.1 actions=output:2
            buckets and weights # equivalent # group_id=1,type=select,bucket=weight:1,output:2,bucket=weight:9,output:3;actions=group:1 # group_id=2,type=select,bucket=output:3,bucket=output:2;actions=group:2
            IN_PORT by its number # equivalent # in_port=1 actions=IN_PORT # in_port=1 actions=load:0->NXM_OF_IN_PORT[],output:1
            an output to the ingress port # different # in_port=1 actions=IN_PORT # in_port=1 actions=output:1
            a second copy # different # actions=output:2 # actions=output:2,output:2
            one bucket or all # different # group_id=1,type=select,bucket=output:2,bucket=output:3;actions=group:1 # group_id=1,type=all,bucket=output:2,bucket=output:3;actions=group:1
            a bucket less # different # group_id=1,type=select,bucket=output:2,bucket=output:3;actions=group:1 # actions=output:2
            a new tie # different # priority=2,ip actions=output:2;priority=1,tcp actions=drop # priority=1,ip actions=output:2;priority=1,tcp actions=drop
            another translation # different # ip actions=ct(commit,table=1,nat(src=10.0.0.1));table=1 actions=output:2 # ip actions=ct(commit,table=1,nat(src=10.0.0.1-10.0.0.2));table=1 actions=output:2
            a copied address # different # ip actions=move:NXM_OF_IP_SRC[]->NXM_OF_IP_DST[],output:2 # ip actions=output:2
            a port that no rule names # different # actions=output:2 # in_port=1 actions=output:2;in_port=3 actions=output:2;in_port=4 actions=output:2
            an action without a model # undecided # actions=encap(nsh),output:2 # actions=encap(nsh),output:2
            """)
    void onlyFramesCount(String name, String verdict, String before, String after) {
        assertThat(compare(before, after).verdict()).isEqualTo(verdict);
        assertThat(compare(after, before).verdict()).isEqualTo(verdict);
    }

    @Test
    void portsAreTheSameIfTheirNamesAre() {
        Host before = listed(1, 2, "in_port=1 actions=output:2");

        assertThat(compare(before, listed(2, 7, "in_port=2 actions=output:7")).verdict())
                .isEqualTo("equivalent");
        assertThat(compare(before, listed(2, 1, "in_port=1 actions=output:2")).changes())
                .map(change -> change.kind() + " " + change.pairs())
                .containsExactly("newly delivered {db=[web]}", "no longer delivered {web=[db]}");
    }

    @Test
    void changesAreGatheredByKindAndService() {
        FirstPackets.Result result = compare(
                "in_port=1,tcp,tp_dst=22 actions=output:2,output:3;in_port=1,udp actions=output:2",
                "in_port=1,tcp,tp_dst=443 actions=output:2;in_port=1,udp actions=mod_nw_ttl:9,output:2");

        assertThat(result.changes())
                .map(change -> List.of(change.kind(), change.fields(), change.services(), change.pairs()))
                .containsExactly(
                        List.of(
                                Change.Kind.NEWLY_DELIVERED,
                                List.of(),
                                List.of("tcp,tp_dst=443"),
                                Map.of("1", List.of("2"))),
                        List.of(
                                Change.Kind.NO_LONGER_DELIVERED,
                                List.of(),
                                List.of("tcp,tp_dst=22"),
                                Map.of("1", List.of("2", "3"))),
                        List.of(
                                Change.Kind.DELIVERED_OTHERWISE,
                                List.of("nw_ttl"),
                                List.of("udp"),
                                Map.of("1", List.of("2"))));
        assertThat(result.changes()).allMatch(change -> change.example().isReplayable());
    }

    @Test
    void itIsSaidWhenOnlyOneSideShowsInvalidPacketsToConntrack() {
        FirstPackets.Result result = compare(
                "icmp6 actions=output:2", "icmp6 actions=ct(table=1);table=1,ct_state=+new+trk actions=output:2");

        assertThat(result.verdict()).isEqualTo("equivalent");
        assertThat(result.assumptions()).anyMatch(assumption -> assumption.contains("where they are invalid"));
    }

    @Test
    void aGroupThatHashesEqualValuesTwiceTakesOneBucket() {
        String group = "group_id=1,type=select,bucket=output:2,bucket=output:3;";
        // The write changes nothing for these packets, but gives the second hash another symbolic key.
        FirstPackets.Result result = compare(
                group + "in_port=1,ip,nw_dst=10.0.0.1 actions=group:1,mod_nw_dst:10.0.0.1,group:1",
                group + "in_port=1,ip,nw_dst=10.0.0.1 actions=group:1,group:1");
        assertThat(result.verdict()).isEqualTo("equivalent");
    }
}
