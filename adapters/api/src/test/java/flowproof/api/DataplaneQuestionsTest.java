package flowproof.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DataplaneQuestionsTest {
    private final List<String> warnings = new ArrayList<>();
    private final Flowproof flowproof = Flowproof.create().withWarnings(warnings::add);

    private Dataplane host() {
        return flowproof.read(Examples.path("host/compute-1"));
    }

    @Test
    void aCounterexampleHasItsPacketAndTheFlowsToBlame() {
        Dataplane before = flowproof.read(Examples.path("upgrade/before.flows"));
        Dataplane mistake = flowproof.read(Examples.path("upgrade/mistake.flows"));
        EquivAnswer answer = flowproof.equiv(before, mistake).ask();
        assertThat(answer.status()).isEqualTo(Answer.Status.NO);
        EquivAnswer.Counterexample example = answer.counterexamples().get(0);
        assertThat(example.packet().matches("ip,nw_src=10.0.9.128/25")).isTrue();
        assertThat(example.flowsOfA()).extracting(Flow::priority).containsExactly(90);
        Frame packet = example.packet();
        assertThat(flowproof.trace(before, packet).ask().request().outputs()).isEmpty();
        assertThat(flowproof.trace(mistake, packet).ask().request().outputs()).hasSize(1);
        assertThat(flowproof.equiv(before, mistake).match("arp").ask().status()).isEqualTo(Answer.Status.YES);
    }

    @Test
    void portsWithOnlyNamesKeepThemAndAreNeverConfused() {
        Dataplane a = flowproof.parse("a", "in_port=tap1 actions=output:eth0");
        EquivAnswer answer = flowproof
                .equiv(a, flowproof.parse("b", "in_port=tap1 actions=output:eth1"))
                .ask();
        assertThat(answer.counterexamples().get(0).packet().port()).isEqualTo("tap1");
        assertThat(flowproof
                        .equivFirstPackets(a, flowproof.parse("b", "in_port=tap1 actions=output:eth1"))
                        .ask()
                        .text())
                .contains("from tap1 to eth1", "in_port=tap1,")
                .doesNotContain("652");
        Frame leak = flowproof
                .check(a)
                .rules("p", "forbid(\"p\", \"tap1\", \"eth0\", \"tcp\").")
                .ask()
                .violations()
                .get(0)
                .packet()
                .orElseThrow();
        assertThat(flowproof.trace(a, leak).ask().request().outputs())
                .extracting(Frame::port)
                .containsExactly("eth0");
        Dataplane foreign = Flowproof.create().parse("b", "in_port=tap1 actions=output:eth1");
        assertThatThrownBy(() -> flowproof.equiv(a, foreign).ask()).hasMessageContaining("same Flowproof");
        assertThatThrownBy(() -> flowproof.equivFirstPackets(a, foreign).ask()).hasMessageContaining("same Flowproof");
    }

    @Test
    void aQuestionLeavesItsDataplaneAsItWas() {
        Dataplane named = flowproof.parse("named", "ip actions=output:eth0");
        Dataplane portless = flowproof.parse("portless", "ip actions=drop");
        flowproof.trace(portless, "in_port=7,ip").ask();
        assertThat(flowproof.equiv(portless, named).ask().status()).isEqualTo(Answer.Status.NO);
    }

    @Test
    void routesAreComparedAndLookedUp() {
        Dataplane a = flowproof.parse("a", "10.0.0.0/8 via 192.0.2.1 dev eth0\n");
        Dataplane b = flowproof.parse("b", "10.0.0.0/9 via 192.0.2.1 dev eth0\n");
        assertThat(flowproof.equiv(a, b).ask().counterexamples().get(0).packet().matches("ip,nw_dst=10.128.0.0/9"))
                .isTrue();
        assertThat(flowproof.route(a, "10.200.0.1").ask().nextHops())
                .containsEntry("main", List.of("via 192.0.2.1 dev eth0"));
        assertThat(flowproof.route(b, "10.200.0.1").ask().nextHops()).containsEntry("main", List.of());
        assertThatThrownBy(() -> flowproof.lint(a).ask()).isInstanceOf(BadInput.class);
    }

    @Test
    void aTraceAcrossBridgesHasTheFlowsAsTheyWereRead() {
        TraceAnswer answer = flowproof
                .trace(host(), "in_port=eth0,dl_vlan=100,tcp,nw_src=192.0.2.7,nw_dst=10.0.0.11,tp_dst=443,tcp_flags=2")
                .reply()
                .ask();
        PacketTrace request = answer.request();
        assertThat(request.packet().port()).isEqualTo("eth0");
        assertThat(request.packet().number("dl_vlan")).isEqualTo(100);
        assertThat(request.flows()).extracting(Flow::table).containsExactly(0, 0, 1, 2);
        assertThat(request.outputs()).extracting(Frame::port).containsExactly("web-1");
        assertThat(request.outputs().get(0).text("nw_dst")).isEqualTo("10.0.0.11");
        assertThat(request.outputs().get(0).number("dl_vlan")).isZero();
        assertThat(answer.replies().get(0).outputs()).extracting(Frame::port).containsExactly("eth0");
    }

    @Test
    void aFrameHasTheFieldsOfItsOwnProtocolOnly() {
        Dataplane any = flowproof.parse("any", "actions=CONTROLLER,FLOOD");
        PacketTrace trace =
                flowproof.trace(any, "in_port=1,udp,tp_dst=53").ask().request();
        assertThat(trace.outputs()).extracting(Frame::port).containsExactly("CONTROLLER", "FLOOD");
        assertThat(trace.packet().number("tp_dst")).isEqualTo(53);
        assertThat(trace.packet().number("udp_dst")).isEqualTo(53);
        assertThat(trace.packet().number("tcp_dst")).isZero();
        assertThat(trace.packet().toString()).startsWith("port 1: udp,");
        assertThatThrownBy(() -> trace.packet().number("tp_dts")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> trace.packet().matches("in_port=1")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void reachGivesEachPairAStatusAndEachConnectionAPacket() {
        ReachAnswer answer = flowproof
                .reach(host())
                .from("web-1")
                .from("app-1")
                .to("db-1")
                .match("tcp")
                .ask();
        assertThat(answer.pairs())
                .isEqualTo(Map.of(
                        new ReachAnswer.Pair("web-1", "db-1"),
                        Answer.Status.NO,
                        new ReachAnswer.Pair("app-1", "db-1"),
                        Answer.Status.YES));
        ReachAnswer.Connection connection = answer.connections().get(0);
        assertThat(connection.example().packet().number("tp_dst")).isEqualTo(5432);
        assertThat(connection.reply().orElseThrow().outputs())
                .extracting(Frame::port)
                .containsExactly("app-1");
        ReachAnswer closed =
                flowproof.reach(host()).from("web-1").to("db-1").match("tcp").ask();
        assertThat(closed.deadEnds()).isNotEmpty().allMatch(end -> end.outputs().stream()
                .noneMatch(frame -> frame.port().equals("db-1")));
    }

    @Test
    void aViolationHasItsPacketAndTheFlowThatLetsItThrough() {
        CheckAnswer answer = flowproof
                .check(host())
                .rules("private", "forbid(\"private\", \"eth0\", \"db-1\", \"ip\").")
                .rules("up", "require(\"up\", \"eth0\", \"web-.*\", \"tcp,tp_dst=443\").")
                .ask();
        assertThat(answer.policies()).isEqualTo(Map.of("private", Answer.Status.NO, "up", Answer.Status.YES));
        CheckAnswer.Violation violation = answer.violations().get(0);
        assertThat(violation.packet().orElseThrow().text("nw_src")).isEqualTo("10.0.0.21");
        assertThat(violation.flows()).extracting(Flow::table).containsExactly(1);
        assertThat(answer.junitXml()).contains("<failure");
    }

    @Test
    void aChangeOfDeliveryHasBothTraces() {
        Dataplane a = flowproof.parse("a", "in_port=1,tcp,tp_dst=80 actions=output:2");
        Dataplane b = flowproof.parse("b", "in_port=1,tcp actions=output:2");
        FirstPacketsAnswer.DeliveryChange change =
                flowproof.equivFirstPackets(a, b).ask().changes().get(0);
        assertThat(change.kind()).isEqualTo(FirstPacketsAnswer.Kind.NEWLY_DELIVERED);
        assertThat(change.before().outputs()).isEmpty();
        assertThat(change.after().outputs()).extracting(Frame::port).containsExactly("2");
    }

    @Test
    void aProblemOnASecondBridgeNamesThatBridgesPort() {
        Dataplane host = flowproof
                .host("hv")
                .bridge("br0")
                .port(1, "a")
                .port(2, "b")
                .flows("in_port=a actions=output:b")
                .bridge("br1")
                .port(1, "c")
                .port(2, "d")
                .flows("priority=5,in_port=c,ip actions=output:d\npriority=5,in_port=c,tcp actions=drop")
                .build();
        List<LintAnswer.Problem> problems =
                flowproof.lint(host).severity(LintAnswer.Severity.ERROR).ask().problems();
        assertThat(problems).extracting(LintAnswer.Problem::kind).containsOnly("ambiguous");
        assertThat(problems.get(0).flows()).hasSize(2);
        assertThat(problems.get(0).packet().orElseThrow().port()).isEqualTo("c");
    }

    @Test
    void aFlatTableCanBeAskedAboutInTurn() {
        Dataplane before = flowproof.read(Examples.path("upgrade/before.flows"));
        Ruleset flat = flowproof.flatten(before).ask().ruleset();
        assertThat(flat.flows()).extracting(Flow::table).containsOnly(0);
        assertThat(flowproof.equiv(before, flowproof.of(flat)).ask().status()).isEqualTo(Answer.Status.YES);
    }

    @Test
    void aReportHasNoControlCharactersAndItsPageNoMarkupOfTheInput() {
        Dataplane odd = flowproof.parse("<b>\033[2J", "priority=2,ip actions=1\npriority=1,tcp actions=2");
        LintAnswer answer = flowproof.lint(odd).ask();
        assertThat(answer.text()).contains("<b>?[2J").doesNotContain("\033");
        assertThat(answer.html()).contains("&lt;b&gt;").doesNotContain("<b>");
    }

    @Test
    void warningsGoToWhoeverAsks() {
        flowproof
                .trace(flowproof.parse("a", "actions=1"), "in_port=2,ip")
                .ctNext("trk,est")
                .ask();
        assertThat(warnings).anyMatch(warning -> warning.contains("--ct-next"));
    }

    @Test
    void firstPacketsOfTrafficThatHasNoneProveNothing() {
        Dataplane a = flowproof.parse("a", "ip actions=ct(table=1)\ntable=1,ip actions=2");
        Dataplane b = flowproof.parse("b", "ip actions=ct(table=1)\ntable=1,ip actions=3");
        assertThat(flowproof
                        .equivFirstPackets(a, b)
                        .match("icmp,icmp_type=0")
                        .ask()
                        .status())
                .isEqualTo(Answer.Status.UNDECIDED);
        assertThat(flowproof
                        .check(a)
                        .rules("p", "forbid(\"p\", \"1\", \"2\", \"icmp,icmp_type=0\").")
                        .ask()
                        .status())
                .isEqualTo(Answer.Status.UNDECIDED);
    }
}
