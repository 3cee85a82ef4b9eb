package flowproof.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.openflow.Ruleset;
import flowproof.formats.Rulesets;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadlineTest {
    private static final String HEAD = """
            OFPST_PORT_DESC reply (xid=0x2):
             1(uplink): addr:02:00:00:00:01:01
             2(web): addr:02:00:00:00:01:02
             3(db): addr:02:00:00:00:01:03
            in_port=1,tcp,nw_src=10.0.0.1,nw_dst=10.0.0.2,tp_dst=22 actions=""";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "drop | 2 | was dropped, now leaves on web",
                "2 | controller | left on web, now goes to the controller",
                "drop | controller | was dropped, now goes to the controller",
                "controller(userdata=01.02.03.04.05.06.07.08.09.0a.0b.0c) | controller(userdata=01.02.03.04.05.06.07.08.09.0a.0b.ff) | no frame leaves either way, but the controller gets other user data",
                "2 | 3 | left on web, now leaves on db",
                "2 | 2,3 | now also leaves on db",
                "2,3 | 3 | no longer leaves on web",
                "2 | mod_nw_dst:10.0.0.9,2 | left on web with its own nw_dst, now with nw_dst=10.0.0.9",
                "2 | ct(commit,zone=5,exec(set_field:4/4->ct_mark)),2 | the same frames leave, but now also commit in zone 5 storing ct_mark=0x4/0x4",
                "drop | learn(table=9,NXM_OF_IP_DST[]=NXM_OF_IP_SRC[]) | no frame leaves either way, but now also a flow in learned table #1 (nw_dst=10.0.0.1)",
                "2 | 2,controller(userdata=01.02.03.04.05.06.07.08.09.0a.0b.0c) | the same frames leave, but now also controller(userdata=01.02.03.04.05.06.07.08...)"
            })
    void saysWhatHappensToTheTraffic(String before, String after, String expected) {
        Ruleset a = Rulesets.parse("a", HEAD + before + "\n");
        Ruleset b = Rulesets.parse("b", HEAD + after + "\n");
        NamedVerdict comparison =
                NamedVerdict.of("a", "b", Equivalence.compare(a, b), UnaryOperator.identity(), Narration.ports(a, b));
        assertThat(Headline.of(comparison, comparison.differences().get(0)))
                .isEqualTo("tcp to 10.0.0.2 port 22 from 10.0.0.1: " + expected);
    }
}
