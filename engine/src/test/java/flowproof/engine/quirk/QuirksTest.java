package flowproof.engine.quirk;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.testing.Cases;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The cases of {@code quirks.txt}, each in both directions. */
class QuirksTest {
    static Stream<Arguments> cases() throws IOException {
        return Cases.of("/quirks.txt");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void theVerdictNamesTheQuirkAndNoOther(String name, String expected, String a, String b) {
        String[] words = expected.split(" ");
        for (List<String> sides : List.of(List.of(a, b), List.of(b, a))) {
            Verdict verdict =
                    Equivalence.compare(FlowSyntax.ruleset("a", sides.get(0)), FlowSyntax.ruleset("b", sides.get(1)));
            switch (words[0]) {
                case "equivalent" -> assertThat(verdict).isEqualTo(new Verdict.Equivalent(List.of()));
                case "assumed" ->
                    assertThat(verdict)
                            .isInstanceOfSatisfying(Verdict.Equivalent.class, proof -> assertThat(proof.assumptions())
                                    .singleElement()
                                    .asString()
                                    .startsWith(Quirk.valueOf(words[1]).assumption()));
                case "undecided" ->
                    assertThat(verdict).isInstanceOfSatisfying(Verdict.Undecided.class, undecided -> assertThat(
                                    undecided.reasons())
                            .anyMatch(reason ->
                                    reason.startsWith(Quirk.valueOf(words[1]).describe())));
                default -> assertThat(verdict).isInstanceOf(Verdict.Different.class);
            }
        }
    }

    @Test
    void everyQuirkHasACase() throws IOException {
        assertThat(cases().map(each -> ((String) each.get()[1]).replaceFirst("\\w+ ", "")))
                .containsAll(Arrays.stream(Quirk.values()).map(Quirk::name).toList());
    }

    @Test
    void aTraceIsNotCertainOnlyIfItsPacketMeetsTheQuirk() {
        Pipeline pipeline = Pipeline.of(FlowSyntax.ruleset("a", "actions=push_vlan:0x8100,output:2"), Dialect.OVS);
        assertThat(Interpreter.run(pipeline, FlowSyntax.packet("in_port=1,dl_vlan=5,dl_vlan1=6"), SwitchState.FRESH)
                        .doubts())
                .containsExactly(Quirk.THIRD_TAG.describe());
        assertThat(Interpreter.run(pipeline, FlowSyntax.packet("in_port=1,dl_vlan=5"), SwitchState.FRESH)
                        .doubts())
                .isEmpty();
    }
}
