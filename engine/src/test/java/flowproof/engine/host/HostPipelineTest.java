package flowproof.engine.host;

import static flowproof.engine.testing.SmallHosts.frames;
import static flowproof.engine.testing.SmallHosts.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.interpreter.Scenario;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** What the seeded test against Open vSwitch cannot see, or does not make. */
class HostPipelineTest {
    private static final String NORMAL = "actions=NORMAL\n";

    /** Ports are numbered from 1. */
    private static Bridge bridge(String name, String rules, Port... ports) {
        List<Port> numbered = new ArrayList<>();
        SortedMap<Long, String> names = new TreeMap<>();
        for (Port port : ports) {
            long number = numbered.size() + 1;
            numbered.add(new Port(number, port.name(), port.link(), port.vlans(), port.bundle(), port.isProtected()));
            names.put(number, port.name());
        }
        Ruleset ruleset = FlowSyntax.ruleset(name + ".flows", rules).withPorts(new PortListing(names, Set.of()));
        return new Bridge(name, ruleset, numbered, true, Bridge.USUAL_DATAPATH, false);
    }

    private static Host host(Bridge... bridges) {
        return new Host("host", List.of(bridges));
    }

    private static Port port(String name, Link link, String bundle) {
        return new Port(0, name, link, Vlans.ALL, bundle, false);
    }

    private static Port device(String name) {
        return port(name, Link.DEVICE, name);
    }

    private static Port patch(String name, String peer) {
        return port(name, new Link.Patch(peer), name);
    }

    @Test
    void onlyATunnelBringsTunnelFieldsAndNoneCrossAPatchPort() {
        Port tunnel = port("vx", new Link.Tunnel(FlowSyntax.match("tun_src=192.0.2.9")), "vx");
        Host host = host(
                bridge(
                        "br0",
                        "tun_id=7,tun_src=192.0.2.9 actions=output:2,output:3\n",
                        tunnel,
                        device("a"),
                        patch("x", "y"),
                        device("b")),
                bridge("br1", "tun_id=0,tun_src=0.0.0.0 actions=output:2\n", patch("y", "x"), device("c")));
        assertThat(frames(host, "vx", "arp,tun_id=7")).containsExactly("a", "c");
        assertThat(frames(host, "b", "arp,tun_id=7,tun_src=192.0.2.9")).isEmpty();
    }

    @Test
    void aBondGetsOneCopyAndNoneOfItsOwn() {
        Host host = host(
                bridge("br0", NORMAL, device("a"), port("e1", Link.DEVICE, "bond"), port("e2", Link.DEVICE, "bond")));
        assertThat(frames(host, "a", "arp")).hasSize(1).isSubsetOf("e1", "e2");
        assertThat(frames(host, "e2", "arp")).containsExactly("a");
        assertThat(host.ports("bond")).isEqualTo(host.ports("e?"));
    }

    @Test
    void aLoopAcrossBridgesEndsWithADoubt() {
        Host host = host(
                bridge("br0", NORMAL, device("a"), patch("x1", "y1"), patch("x2", "y2")),
                bridge("br1", NORMAL, device("b"), patch("y1", "x1"), patch("y2", "x2")));
        assertThat(frames(host, "a", "arp")).contains("a", "b");
        assertThat(trace(host, "a", "arp").doubts()).contains("a packet crosses more than 8 patch ports");
    }

    @Test
    void aLoopBehindAPatchPortUndoesNoOutput() {
        Host host = host(
                bridge("br0", "actions=output:3,output:2\n", device("a"), device("b"), patch("x", "y")),
                bridge("br1", "actions=resubmit(,0)\n", patch("y", "x")));
        assertThat(frames(host, "a", "arp")).containsExactly("b");
        assertThat(trace(host, "a", "arp").doubts()).containsExactly(Pipeline.LOOP_BEHIND_PATCH);
    }

    @Test
    void aMissingPortIsNeverLive() {
        Host host = host(bridge(
                "br0",
                "actions=group:1\ngroup_id=1,type=ff,bucket=watch_port:9,actions=output:9,bucket=watch_port:2,actions=output:2",
                device("a"),
                device("b")));
        assertThat(frames(host, "a", "arp")).containsExactly("b");
    }

    @Test
    void aReplyMeetsWhatAnyBridgeHasCommittedOrLearned() {
        Host host = host(
                bridge(
                        "br0",
                        "in_port=1,ip actions=ct(commit,zone=4),output:2\nin_port=2 actions=output:1\n",
                        device("a"),
                        patch("x", "y")),
                bridge("br1", """
                        in_port=1 actions=learn(table=2,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],output:NXM_OF_IN_PORT[]),output:2
                        in_port=2,ip actions=ct(zone=4,table=1)
                        table=1,ct_state=+trk+est actions=resubmit(,2)
                        """, patch("y", "x"), device("b")));
        Packet packet = FlowSyntax.packet("in_port=1,udp,dl_src=02:00:00:00:00:01,nw_src=10.0.0.1,nw_dst=10.0.0.2");
        Scenario.Exchange exchange =
                new Scenario(Set.of(), Match.ANY, List.of()).runWithReplies(Pipeline.of(host, Dialect.OVS), packet);
        assertThat(exchange.replies().get(0).effects()).anyMatch(effect -> effect.port()
                .equals(OptionalLong.of(host.port("a").number())));
    }

    @Test
    void aLoneRulesetHasThePortsThatItOrAQuestionNames() {
        Host host = Host.of(
                FlowSyntax.ruleset("flows", "in_port=1 actions=NORMAL\nin_port=2 actions=load:7->reg1,output:reg1\n"));
        assertThat(frames(host, "1", "arp,dl_vlan=3")).containsExactly("2.3", "7.3");
        assertThat(frames(host.including(List.of("9", "tap*")), "1", "arp")).containsExactly("2", "7", "9");
    }

    @Test
    void aPartOfAPipelineDropsNothingForCertain() {
        Host host = Host.of(FlowSyntax.ruleset("flows", "table=3,in_port=1 actions=output:2\n"));
        assertThat(trace(host, "1", "arp").doubts()).singleElement().asString().contains("only a part");
    }

    @Test
    void portsGoByNameNumberOrGlob() {
        Host host = host(
                bridge("br0", NORMAL, device("vm1"), device("vm2"), patch("x", "y")),
                bridge("br1", NORMAL, device("eth0"), patch("y", "x")));
        assertThat(host.ports("vm?")).extracting(OutsidePort::name).containsExactly("vm1", "vm2");
        assertThat(host.port("2").name()).isEqualTo("vm2");
        assertThat(host.port("br1:1")).isEqualTo(host.port("br1:*")).isEqualTo(host.port("eth0"));
        assertThat(host.text(FlowSyntax.packet("in_port=" + host.port("eth0").number() + ",arp")))
                .startsWith("in_port=1,arp");
        assertThatThrownBy(() -> host.ports("1")).hasMessageContaining("br0:1, br1:1");
        assertThatThrownBy(() -> host.ports("x")).hasMessageContaining("is a patch port");
        assertThatThrownBy(() -> host.ports("eth1")).hasMessageContaining("it has eth0, vm1");
        assertThatThrownBy(() -> host.port("vm*")).hasMessageContaining("several ports");
    }
}
