package flowproof.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import java.util.List;
import org.junit.jupiter.api.Test;

class HostBuilderTest {
    private final Flowproof flowproof = Flowproof.create();

    private List<String> receivers(Dataplane host, String packet) {
        return flowproof.trace(host, packet).ask().request().outputs().stream()
                .map(Frame::port)
                .toList();
    }

    @Test
    void packetsCrossPatchPortsAndKeepToTheirVlans() {
        Dataplane host = flowproof
                .host("hv")
                .bridge("br-int")
                .accessPort(1, "red", 10)
                .accessPort(2, "blue", 20)
                .patchPort(3, "to-ex", "to-int")
                .flows("actions=NORMAL")
                .bridge("br-ex")
                .port(1, "eth0")
                .patchPort(2, "to-int", "to-ex")
                .flows("in_port=to-int actions=output:eth0")
                .build();
        assertThat(host.bridges()).containsOnlyKeys("br-int", "br-ex");
        assertThat(host.ports()).containsExactly("red", "blue", "br-int", "eth0", "br-ex");
        assertThat(receivers(host, "in_port=red,arp,dl_src=02:00:00:00:00:01,dl_dst=ff:ff:ff:ff:ff:ff"))
                .containsExactlyInAnyOrder("eth0", "br-int");
    }

    @Test
    void onlyATunnelCarriesAKey() {
        Dataplane host = flowproof
                .host("hv")
                .bridge("br0")
                .port(1, "eth0")
                .tunnelPort(2, "geneve")
                .port(3, "vm")
                .flows("tun_id=7 actions=output:vm")
                .build();
        assertThat(flowproof.reach(host).to("vm").ask().connections())
                .extracting(each -> each.pair().from())
                .containsExactly("geneve");
    }

    @Test
    void aBridgeWithoutFlowsDropsEverything() {
        Dataplane host =
                flowproof.host("hv").bridge("br0").port(1, "a").port(2, "b").build();
        assertThat(flowproof.reach(host).ask().status()).isEqualTo(Answer.Status.NO);
    }

    @Test
    void longNamesThatStartAlikeStayApart() {
        Dataplane host = flowproof
                .host("hv")
                .bridge("br0")
                .port(1, "tenant-blue-machine-1")
                .port(2, "tenant-blue-machine-2")
                .flows("in_port=tenant-blue-machine-1 actions=output:tenant-blue-machine-2")
                .build();
        assertThat(receivers(host, "in_port=1,ip")).containsExactly("tenant-blue-machine-2");
    }

    @Test
    void mistakesAreRefusedWithTheirPlace() {
        assertThatThrownBy(() -> flowproof
                        .host("hv")
                        .bridge("br0")
                        .port(1, "a")
                        .flows("ip actions=drop")
                        .flows("in_port=b actions=drop")
                        .build())
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll("br0:2", "no port b");
        assertThatThrownBy(() ->
                        flowproof.host("hv").bridge("br0").flows("not a flow").build())
                .isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> flowproof
                        .host("hv")
                        .bridge("br0")
                        .flows("ip actions=drop\nip,nw_dst=10.0.0.1")
                        .build())
                .isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> flowproof
                        .host("hv")
                        .bridge("br0")
                        .patchPort(1, "a", "b")
                        .build())
                .hasMessageContaining("no patch port b");
        assertThatThrownBy(() -> flowproof.host("hv").bridge("br0").port(1, "a").port(1, "b"))
                .hasMessageContaining("number 1");
        assertThatThrownBy(() -> flowproof.host("hv").bridge("br0").port(1, "a").port(2, "a"))
                .hasMessageContaining("named a");
        assertThatThrownBy(() -> flowproof.host("hv").bridge("br0").port(0, "a"))
                .isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> flowproof.host("hv").port(1, "a")).isInstanceOf(IllegalStateException.class);
    }

    private Dataplane withVlan(int vlan, String flows) {
        return flowproof
                .host("hv")
                .bridge("br0")
                .accessPort(1, "a", 10)
                .accessPort(2, "b", vlan)
                .flows(flows)
                .bridge("br1")
                .build()
                .bridge("br0");
    }

    @Test
    void equalFlowsAreNoProofWhereNormalSeesOtherVlans() {
        assertThat(flowproof
                        .equiv(withVlan(10, "actions=NORMAL"), withVlan(10, "actions=NORMAL"))
                        .ask()
                        .status())
                .isEqualTo(Answer.Status.YES);
        assertThat(flowproof
                        .equiv(withVlan(10, "actions=output:b"), withVlan(20, "actions=output:b"))
                        .ask()
                        .status())
                .isEqualTo(Answer.Status.YES);
        EquivAnswer retagged = flowproof
                .equiv(withVlan(10, "actions=NORMAL"), withVlan(20, "actions=NORMAL"))
                .ask();
        assertThat(retagged.status()).isEqualTo(Answer.Status.UNDECIDED);
        assertThat(retagged.text()).contains("b is an access port of VLAN 10 in the first");
    }
}
