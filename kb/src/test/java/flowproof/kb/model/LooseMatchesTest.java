package flowproof.kb.model;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.openflow.syntax.MatchParser;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LooseMatchesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tcp,tp_dst=22 | tcp,tp_dst=22",
                "nw_dst=10.0.0.1 | ip,nw_dst=10.0.0.1",
                "tcp_dst=22 | tcp,tp_dst=22 tcp6,tp_dst=22",
                "tp_dst=22 | tcp,tp_dst=22 tcp6,tp_dst=22 udp,tp_dst=22 udp6,tp_dst=22 sctp,tp_dst=22 sctp6,tp_dst=22"
            })
    void aFieldWithoutItsProtocolStandsForEachThatHasIt(String text, String expected) {
        assertThat(LooseMatches.read(text, new MatchParser()))
                .containsExactlyElementsOf(
                        Stream.of(expected.split(" ")).map(FlowSyntax::match).toList());
    }
}
