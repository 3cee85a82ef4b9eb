package flowproof.formats.host;

import static flowproof.formats.host.Dumps.frames;
import static flowproof.formats.host.Dumps.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Scenario;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.formats.Rulesets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the seeded test against Open vSwitch cannot see, or does not make. */
class HostPipelineTest {
    private static final String NORMAL = "actions=NORMAL\n";
    private static final String TUNNEL = "vx;Interface vx;type: vxlan;options: {key=flow, remote_ip=\"192.0.2.9\"}";

    @TempDir
    Path folder;

    @Test
    void onlyATunnelBringsTunnelFieldsAndNoneCrossAPatchPort() throws IOException {
        Host host = new Dumps()
                .bridge("br0", "tun_id=7,tun_src=192.0.2.9 actions=output:2,output:3\n", TUNNEL, "a", "x>y", "b")
                .bridge("br1", "tun_id=0,tun_src=0.0.0.0 actions=output:2\n", "y>x", "c")
                .read(folder);
        assertThat(frames(host, "vx", "arp,tun_id=7")).containsExactly("a", "c");
        assertThat(frames(host, "b", "arp,tun_id=7,tun_src=192.0.2.9")).isEmpty();
    }

    @Test
    void aBondGetsOneCopyAndNoneOfItsOwn() throws IOException {
        Host host = new Dumps()
                .bridge("br0", NORMAL, "a", "bond;Interface e1;Interface e2")
                .file("br0.ports", Dumps.listing(List.of("a", "e1", "e2")))
                .read(folder);
        assertThat(frames(host, "a", "arp")).hasSize(1).isSubsetOf("e1", "e2");
        assertThat(frames(host, "e2", "arp")).containsExactly("a");
        assertThat(host.ports("bond")).isEqualTo(host.ports("e?"));
    }

    @Test
    void aLoopAcrossBridgesEndsWithADoubt() throws IOException {
        Host host = new Dumps()
                .bridge("br0", NORMAL, "a", "x1>y1", "x2>y2")
                .bridge("br1", NORMAL, "b", "y1>x1", "y2>x2")
                .read(folder);
        assertThat(frames(host, "a", "arp")).contains("a", "b");
        assertThat(trace(host, "a", "arp").doubts()).contains("a packet crosses more than 8 patch ports");
    }

    @Test
    void aLoopBehindAPatchPortUndoesNoOutput() throws IOException {
        Host host = new Dumps()
                .bridge("br0", "actions=output:3,output:2\n", "a", "b", "x>y")
                .bridge("br1", "actions=resubmit(,0)\n", "y>x")
                .read(folder);
        assertThat(frames(host, "a", "arp")).containsExactly("b");
        assertThat(trace(host, "a", "arp").doubts()).containsExactly(Pipeline.LOOP_BEHIND_PATCH);
    }

    @Test
    void aMissingPortIsNeverLive() throws IOException {
        Host host = new Dumps()
                .bridge("br0", "actions=group:1\n", "a", "b")
                .file(
                        "br0.groups",
                        "group_id=1,type=ff,bucket=watch_port:9,actions=output:9,bucket=watch_port:2,actions=output:2\n")
                .read(folder);
        assertThat(frames(host, "a", "arp")).containsExactly("b");
    }

    @Test
    void aReplyMeetsWhatAnyBridgeHasCommittedOrLearned() throws IOException {
        Host host = new Dumps()
                .bridge(
                        "br0",
                        "in_port=1,ip actions=ct(commit,zone=4),output:2\nin_port=2 actions=output:1\n",
                        "a",
                        "x>y")
                .bridge("br1", """
                        in_port=1 actions=learn(table=2,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],output:NXM_OF_IN_PORT[]),output:2
                        in_port=2,ip actions=ct(zone=4,table=1)
                        table=1,ct_state=+trk+est actions=resubmit(,2)
                        """, "y>x", "b")
                .read(folder);
        Packet packet = Rulesets.packet("in_port=1,udp,dl_src=02:00:00:00:00:01,nw_src=10.0.0.1,nw_dst=10.0.0.2");
        Scenario.Exchange exchange =
                new Scenario(Set.of(), Match.ANY, List.of()).runWithReplies(Pipeline.of(host, Dialect.OVS), packet);
        assertThat(exchange.replies().get(0).effects()).anyMatch(effect -> effect.port()
                .equals(OptionalLong.of(host.port("a").number())));
    }

    @Test
    void aLoneRulesetHasThePortsThatItOrAQuestionNames() {
        Host host = Host.of(
                Rulesets.parse("flows", "in_port=1 actions=NORMAL\nin_port=2 actions=load:7->reg1,output:reg1\n"));
        assertThat(frames(host, "1", "arp,dl_vlan=3")).containsExactly("2.3", "7.3");
        assertThat(frames(host.including(List.of("9", "tap*")), "1", "arp")).containsExactly("2", "7", "9");
    }

    @Test
    void aPartOfAPipelineDropsNothingForCertain() {
        Host host = Host.of(Rulesets.parse("flows", "table=3,in_port=1 actions=output:2\n"));
        assertThat(trace(host, "1", "arp").doubts()).singleElement().asString().contains("only a part");
    }

    @Test
    void portsGoByNameNumberOrGlob() throws IOException {
        Host host = new Dumps()
                .bridge("br0", NORMAL, "vm1", "vm2", "x>y")
                .bridge("br1", NORMAL, "eth0", "y>x")
                .read(folder);
        assertThat(host.ports("vm?")).extracting(OutsidePort::name).containsExactly("vm1", "vm2");
        assertThat(host.port("2").name()).isEqualTo("vm2");
        assertThat(host.port("br1:1")).isEqualTo(host.port("br1:*")).isEqualTo(host.port("eth0"));
        assertThat(host.text(Rulesets.packet("in_port=" + host.port("eth0").number() + ",arp")))
                .startsWith("in_port=1,arp");
        assertThatThrownBy(() -> host.ports("1")).hasMessageContaining("br0:1, br1:1");
        assertThatThrownBy(() -> host.ports("x")).hasMessageContaining("is a patch port");
        assertThatThrownBy(() -> host.ports("eth1")).hasMessageContaining("it has eth0, vm1");
        assertThatThrownBy(() -> host.port("vm*")).hasMessageContaining("several ports");
    }
}
