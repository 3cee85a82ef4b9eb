package flowproof.engine.equivalence;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.syntax.FlowSyntax;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarrationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            true  # ip actions=ct(commit),output:2            # ip actions=output:2
            true  # ip actions=ct(zone=1),output:2            # ip actions=output:2
            true  # ip actions=learn(table=1,ip_src),output:2 # ip actions=output:2
            false # ip actions=ct(commit),output:2            # ip actions=NORMAL
            false # ip actions=controller,output:2            # ip actions=output:2
            """)
    void differencesInStateAreToldFromThoseInWhatIsSent(boolean isInState, String a, String b) {
        Verdict verdict = Equivalence.compare(FlowSyntax.ruleset("a", a), FlowSyntax.ruleset("b", b));
        assertThat(Narration.differOnlyInState((Verdict.Different) verdict)).isEqualTo(isInState);
    }
}
