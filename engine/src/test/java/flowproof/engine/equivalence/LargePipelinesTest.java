package flowproof.engine.equivalence;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host too large to run whole: each port is classified, may pause, and is filtered on the way out. */
class LargePipelinesTest {
    private static final int PORTS = 300;
    private static final String WEB = "table=3,priority=9,tcp,reg15=7,tp_dst=443 actions=";

    private static String host() {
        return host(PORTS);
    }

    private static String host(int ports) {
        StringBuilder flows = new StringBuilder("""
                table=1,priority=9,udp,tp_dst=67 actions=controller(userdata=01,pause),resubmit(,2)
                table=1,priority=1,ip actions=ct(table=2,zone=NXM_NX_REG14[0..15])
                table=3,priority=1,udp actions=resubmit(,4)
                table=4 actions=output:NXM_NX_REG15[0..15]
                """ + WEB + "resubmit(,4)\n");
        for (int port = 1; port <= ports; port++) {
            flows.append("in_port=%d actions=load:%1$d->NXM_NX_REG14[],resubmit(,1)%n".formatted(port));
            flows.append("table=2,ip,nw_dst=10.0.%d.%d actions=load:%d->NXM_NX_REG15[],resubmit(,3)%n"
                    .formatted(port / 256, port % 256, port));
        }
        return flows.toString();
    }

    private static Verdict against(String changed) {
        return Equivalence.compare(FlowSyntax.ruleset("a", host()), FlowSyntax.ruleset("b", changed));
    }

    @Test
    void aChangedPortIsFoundWithPacketsThatReplay() {
        Verdict.Different verdict = (Verdict.Different) against(host().replace("tp_dst=443", "tp_dst=8443"));
        assertThat(verdict.differences())
                .extracting(Difference::match)
                .containsExactlyInAnyOrder("tcp,tp_dst=443", "tcp,tp_dst=8443");
        assertThat(verdict.differences())
                .allMatch(difference ->
                        difference.replayable() && difference.packet().contains("nw_dst=10.0.0.7"));
    }

    @Test
    void aChangeThatOnlyAnEstablishedConnectionSeesIsFound() {
        Verdict.Different verdict =
                (Verdict.Different) against(host() + "table=3,priority=20,ct_state=+est,reg15=9 actions=output:1");
        assertThat(verdict.differences().get(0).given()).anyMatch(given -> given.contains("est"));
    }

    /** One port's packets take more lookups than a short try has, and only those from a known address get anywhere. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "priority=65000,in_port=3999 actions=drop | in_port=3999,",
                "priority=65000,in_port=3999,udp,tp_dst=53 actions=drop | udp_dst=53",
                "priority=65000,in_port=5000 actions=output:1 | in_port=5000,"
            })
    void aChangeAtOneIngressPortOfManyIsFound(String rule, String inPacket) {
        String guarded = host(4000).replace("resubmit(,1)", "resubmit(,9)")
                + "table=9,dl_src=0a:00:00:00:00:07 actions=resubmit(,1)\n";
        Verdict.Different verdict = (Verdict.Different)
                Equivalence.compare(FlowSyntax.ruleset("a", guarded), FlowSyntax.ruleset("b", guarded + rule));
        assertThat(verdict.differences().get(0).packet()).contains(inPacket);
    }

    @Test
    void aShadowedOrMovedRuleIsNoDifference() {
        assertThat(against(host() + WEB.replace("priority=9", "priority=8") + "drop"))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(against(host() + WEB + "resubmit(,90)\ntable=90 actions=resubmit(,4)"))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(against(host() + WEB + "resubmit(,90)\ntable=90,in_port=1 actions=resubmit(,4)"))
                .isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aMovedRuleMayTieWithAnother() {
        String tied = host() + "table=3,priority=9,tcp,reg15=7,tp_src=1 actions=drop\n";
        Function<String, Verdict> movedTo = rule -> Equivalence.compare(
                FlowSyntax.ruleset("a", tied), FlowSyntax.ruleset("b", tied + WEB + "resubmit(,90)\ntable=90," + rule));
        assertThat(movedTo.apply("tcp actions=resubmit(,4)")).isInstanceOf(Verdict.Equivalent.class);
        assertThat(movedTo.apply("tcp,tp_src=0/1 actions=resubmit(,4)")).isInstanceOf(Verdict.Different.class);
    }

    /** Only the rules near a change get diagrams, so each kind of neighbour must still count. */
    @Test
    void aChangeInALargeTableMeetsTheRulesAroundIt() {
        StringBuilder table = new StringBuilder("priority=30,ip,nw_dst=10.1.0.0/16 actions=drop\n");
        table.append(
                "priority=20,tcp,tp_dst=22 actions=conjunction(1,1/2)\npriority=20,ip,nw_dst=10.2.0.7 actions=conjunction(1,2/2)\npriority=20,conj_id=1 actions=output:3\n");
        IntStream.range(0, 600)
                .forEach(host -> table.append(
                        "priority=9,ip,nw_dst=10.0.%d.%d actions=output:2%n".formatted(host / 256, host % 256)));
        Function<String, Verdict> with = rule ->
                Equivalence.compare(FlowSyntax.ruleset("a", table.toString()), FlowSyntax.ruleset("b", table + rule));
        assertThat(with.apply("priority=10,ip,nw_dst=10.1.0.7 actions=output:1"))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(with.apply("priority=10,tcp,nw_dst=10.0.0.7 actions=output:2"))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(with.apply("priority=10,tcp,nw_dst=10.2.0.7,tp_dst=22 actions=output:1"))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(with.apply("priority=25,tcp,nw_dst=10.2.0.7,tp_dst=22 actions=drop"))
                .isInstanceOf(Verdict.Different.class);
        assertThat(with.apply("priority=10,tcp,nw_dst=10.0.0.7 actions=drop")).isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aMovedRuleNoLongerSeesThePortOfAResubmit() {
        String asPortTwo = host() + WEB + "resubmit(2,5)\n";
        String before = asPortTwo + "table=5,in_port=2 actions=resubmit(,4)";
        String after = asPortTwo + "table=5 actions=resubmit(,90)\ntable=90,in_port=2 actions=resubmit(,4)";
        assertThat(Equivalence.compare(FlowSyntax.ruleset("a", before), FlowSyntax.ruleset("b", after)))
                .isInstanceOf(Verdict.Different.class);
    }
}
