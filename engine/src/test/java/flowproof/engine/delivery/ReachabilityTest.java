package flowproof.engine.delivery;

import static flowproof.engine.testing.SmallHosts.host;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReachabilityTest {
    /** Semicolons part the lines. */
    private static Reach oneToTwo(String lines, String match, boolean isAnyState) {
        Host host = host(lines);
        return new Reachability(host, Dialect.OVS, isAnyState, Budget.standard())
                .between(host.port("1"), host.port("2"), FlowSyntax.match(match));
    }

    private static Route route(String lines, String match) {
        return ((Reach.Reachable) oneToTwo(lines, match, false)).route();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
            any bucket # Reachable # Reachable # group_id=1,type=select,bucket=output:3,bucket=output:2;actions=group:1
            only the first live bucket # Unreachable # Reachable # group_id=1,type=ff,bucket=watch_port:3,output:3,bucket=watch_port:2,output:2;actions=group:1
            either way of a tie # Reachable # Reachable # priority=1,ip actions=drop;priority=1,tcp actions=output:2
            a first packet is new # Unreachable # Reachable # ip actions=ct(table=1);table=1,ct_state=+est+trk actions=output:2
            a lookup sees the commit # Reachable # Reachable # ip actions=ct(commit,zone=1,exec(set_field:5->ct_mark)),ct(table=1,zone=1);table=1,ct_mark=5 actions=output:2
            but not in another zone # Unreachable # Reachable # ip actions=ct(commit,zone=1,exec(set_field:5->ct_mark)),ct(table=1,zone=2);table=1,ct_mark=5 actions=output:2
            any address of a pool # Reachable # Reachable # ip actions=ct(commit,table=1,nat(dst=10.0.0.1-10.0.0.4));table=1,ip,nw_dst=10.0.0.3 actions=output:2
            and none beyond it # Unreachable # Reachable # tcp actions=ct(commit,table=1,nat(dst=10.0.0.1-10.0.0.4));table=1,ip,nw_dst=10.0.0.5 actions=output:2
            SYN with FIN is no first packet # Unreachable # Reachable # tcp,tcp_flags=+syn+fin actions=ct(table=1);table=1 actions=output:2
            nothing has been learned # Unreachable # Reachable # actions=learn(table=1,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],output:NXM_OF_IN_PORT[]),resubmit(,1)
            a pause ends the packet # Unreachable # Unreachable # actions=controller(pause),output:2
            a loop undoes the outputs # Unreachable # Unreachable # actions=output:2,resubmit(,0)
            a long packet # Reachable # Reachable # actions=check_pkt_larger(1500)->NXM_NX_REG0[0],resubmit(,1);table=1,reg0=1 actions=output:2
            a port from a field # Reachable # Reachable # tcp actions=move:NXM_OF_TCP_DST[]->NXM_NX_REG0[0..15],output:NXM_NX_REG0[0..15]
            a cleared action set # Unreachable # Unreachable # actions=write_actions(output:2),goto_table:1;table=1 actions=clear_actions
            an action without a model # Undecided # Undecided # actions=encap(nsh),output:2
            """)
    void whatIsAskedDependsOnTheState(String name, String whenFresh, String inAnyState, String lines) {
        assertThat(oneToTwo(lines, "", false).getClass().getSimpleName()).isEqualTo(whenFresh);
        assertThat(oneToTwo(lines, "", true).getClass().getSimpleName()).isEqualTo(inAnyState);
    }

    @Test
    void onlyInPortSendsAPacketBack() {
        for (String action : List.of("output:1", "IN_PORT")) {
            Host host = host("actions=" + action);
            Reach reach = new Reachability(host, Dialect.OVS, Budget.standard())
                    .between(host.port("1"), host.port("1"), Match.ANY);
            assertThat(reach instanceof Reach.Reachable).isEqualTo(action.equals("IN_PORT"));
        }
    }

    @Test
    void trafficHasRangesAndExceptions() {
        Route route = route(
                "priority=9,tcp,nw_dst=10.0.0.7 actions=drop;"
                        + "priority=5,tcp,nw_dst=10.0.0.0/24,tp_dst=8000/0xffc0 actions=output:2;"
                        + "priority=5,tcp,nw_dst=10.0.0.0/24,tp_dst=8064/0xfff0 actions=output:2",
                "");

        assertThat(route.traffic().matches())
                .containsExactly("tcp,nw_frag=no,nw_dst=10.0.0.0-10.0.0.6|10.0.0.8-10.0.0.255,tp_dst=8000-8079");
        assertThat(route.traffic().isComplete()).isTrue();
    }

    @Test
    void aReplyMeetsTheConnectionThatItsRequestHasCommitted() {
        String firewall =
                "ip actions=ct(table=1);table=1,in_port=2,ct_state=+trk+est actions=output:1;table=1,in_port=1,ip actions=%soutput:2";

        assertThat(route(firewall.formatted("ct(commit),"), "tcp").isReplyDelivered())
                .isTrue();
        assertThat(route(firewall.formatted(""), "tcp").isReplyDelivered()).isFalse();
    }

    @Test
    void aWitnessInAnyStateSaysWhichStateItNeeds() {
        Reach reach = oneToTwo("ip actions=ct(table=1);table=1,ct_state=+est+trk actions=output:2", "tcp", true);

        assertThat(((Reach.Reachable) reach).route().witness().conditions()).hasSize(1);
    }

    @Test
    void theFurthestEndOfTheReceiversOwnTrafficComesFirst() {
        Host host = host("priority=9,ip,nw_src=10.9.0.0/16 actions=drop;priority=1,ip actions=goto_table:1;"
                + "table=1,ip,nw_dst=10.0.0.2 actions=load:2->NXM_NX_REG0[],goto_table:2;"
                + "table=1,ip,nw_dst=10.0.0.3 actions=load:3->NXM_NX_REG0[],goto_table:2;"
                + "table=2,priority=9,reg0=3,tcp actions=drop;table=2,priority=9,reg0=2,tcp actions=drop;"
                + "table=2,priority=1 actions=output:NXM_NX_REG0[]");

        List<DeadEnd> ends = new Reachability(host, Dialect.OVS, Budget.standard())
                .deadEnds(host.port("1"), host.port("2"), FlowSyntax.match("tcp"));

        assertThat(ends)
                .map(end ->
                        end.witness().trace().rules().get(end.step()).origin().line())
                .containsExactly(6, 1);
        assertThat(ends).allMatch(end -> end.witness().packet().number(Slots.IPV4_DST) == 0x0a000002);
    }

    @Test
    void aTunnelChoosesTheNetworkAndThePort() {
        String lines = "in_port=1 actions=move:NXM_NX_TUN_ID[0..23]->OXM_OF_METADATA[0..23],"
                + "move:NXM_NX_TUN_METADATA0[0..15]->NXM_NX_REG15[0..15],resubmit(,1);"
                + "table=1,metadata=7,reg15=1 actions=output:3;table=1,metadata=7,reg15=2 actions=output:2;"
                + "table=1,metadata=8,reg15=2 actions=output:3";

        assertThat(route(lines, "").traffic().matches())
                .containsExactly("tun_id=0x7/0xffffff,tun_metadata0=0x2/0xffff");
    }

    @Test
    void portsOfOneRoleShareARowHoweverManyNetworksThereAre() {
        List<String> lines = new ArrayList<>();
        for (int port = 1; port <= 120; port++) {
            int network = (port - 1) / 4;
            lines.add("in_port=%d actions=load:%d->OXM_OF_METADATA[],load:%d->NXM_NX_REG0[],goto_table:1"
                    .formatted(port, network, port % 2));
            lines.add("table=1,arp,metadata=%d,arp_tpa=10.0.0.%d actions=output:%2$d".formatted(network, port));
            if (port % 2 == 0) {
                lines.add("table=1,tcp,reg0=1,nw_dst=10.0.0.%d,tp_dst=5432 actions=output:%1$d".formatted(port));
            }
        }
        Host host = host(String.join(";", lines));
        List<OutsidePort> ports = host.ports();

        Overview overview = Overview.of(
                new Reachability(host, Dialect.OVS, Budget.standard()), ports, ports, Match.ANY, stage -> {});

        assertThat(overview.classes()).map(List::size).containsExactly(60, 60);
        assertThat(overview.matrix().orElseThrow().twins()).hasSize(60);
        assertThat(overview.blocks().get(1).entries())
                .map(entry -> entry.cell().pairs() + " " + entry.cell().services())
                .containsExactly("3480 [tcp,tp_dst=5432]", "120 [tcp,tp_dst=5432, arp]");
    }

    @Test
    void aSpentBudgetIsUndecided() {
        Host host = host("ip actions=output:2");
        boolean[] isSpent = {false};
        Reachability engine =
                new Reachability(host, Dialect.OVS, Budget.standard().withCancellation(() -> isSpent[0]));
        isSpent[0] = true;

        assertThat(Overview.of(engine, host.ports(), host.ports(), Match.ANY, stage -> {})
                        .verdict())
                .isEqualTo(Overview.Verdict.UNDECIDED);
    }
}
