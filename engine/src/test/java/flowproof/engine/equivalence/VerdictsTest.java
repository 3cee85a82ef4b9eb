package flowproof.engine.equivalence;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.testing.Cases;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The cases of {@code verdicts.txt}, each in both directions. */
class VerdictsTest {
    static Stream<Arguments> cases() throws IOException {
        return Cases.of("/verdicts.txt");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void theVerdictIsRight(String name, String expected, String a, String b) {
        Equivalence.Options options = Equivalence.Options.defaults()
                .budget(Budget.standard().withMaxNodes(2_000_000))
                .dialect(expected.endsWith(" spec") ? Dialect.SPEC : Dialect.OVS);
        for (List<String> sides : List.of(List.of(a, b), List.of(b, a))) {
            Verdict verdict = Equivalence.compare(
                    FlowSyntax.ruleset("a", sides.get(0)), FlowSyntax.ruleset("b", sides.get(1)), options);
            assertThat(verdict.getClass().getSimpleName())
                    .as("%s", verdict)
                    .isEqualToIgnoringCase(expected.split(" ")[0]);
        }
    }

    @Test
    void oneMoreLookupAtTheEndOfEachWayCanPassTheLimit() {
        String fan =
                "ip actions=ct(table=9)\ntable=9,ip,ct_state=+est actions=output:2" + ",clone(resubmit(,1))".repeat(50)
                        + "\ntable=1 actions=note:01" + ",clone(resubmit(,2))".repeat(50) + "\ntable=2 actions=";
        assertThat(Equivalence.compare(
                        FlowSyntax.ruleset("a", fan + "resubmit(,3)"), FlowSyntax.ruleset("b", fan + "drop")))
                .isInstanceOf(Verdict.Different.class);
    }

    @Test
    void oneChangedRuleIsToldOnceWithItsLine() {
        String front = "in_port=1 actions=goto_table:1\nin_port=2,tcp actions=goto_table:1\n";
        Verdict verdict = Equivalence.compare(
                FlowSyntax.ruleset("a", front + "table=1,ip,nw_dst=10.0.0.0/8 actions=output:3"),
                FlowSyntax.ruleset("b", front + "table=1,ip,nw_dst=10.0.0.0/8 actions=output:4"));
        assertThat(((Verdict.Different) verdict).differences()).singleElement().satisfies(difference -> {
            assertThat(difference.match()).isEqualTo("ip,nw_dst=10.0.0.0/8");
            assertThat(difference.packet()).contains("tcp", "nw_ttl=64");
            assertThat(difference.replayable()).isTrue();
            assertThat(difference.b().causes()).extracting(Origin::place).containsExactly("b:3");
            assertThat(difference.b().outputs()).hasToString("[port 4]");
        });
    }

    @Test
    void aSharedTieIsAnAssumption() {
        Ruleset tied = FlowSyntax.ruleset("a", "priority=1,ip actions=output:1\npriority=1,in_port=3 actions=output:2");
        assertThat(Equivalence.compare(tied, tied).assumptions())
                .singleElement()
                .asString()
                .contains("a:1 and a:2");
    }

    @Test
    void aFullDiagramIsUndecided() {
        Equivalence.Options tight =
                Equivalence.Options.defaults().budget(Budget.standard().withMaxNodes(50));
        Verdict verdict = Equivalence.compare(
                FlowSyntax.ruleset("a", "ip actions=output:1"), FlowSyntax.ruleset("b", "actions=output:1"), tight);
        assertThat(((Verdict.Undecided) verdict).reasons())
                .singleElement()
                .asString()
                .contains("50 nodes");
    }
}
