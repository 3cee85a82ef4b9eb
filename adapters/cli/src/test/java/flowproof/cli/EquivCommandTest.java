package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.formats.source.Json;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EquivCommandTest {
    @TempDir
    Path folder;

    private Run equiv(String a, String b, String... options) throws IOException {
        return Run.of(Stream.concat(
                        Stream.of("equiv", Run.file(folder, "a", a), Run.file(folder, "b", b)), Stream.of(options))
                .toArray());
    }

    @Test
    void jsonHasTheFixedKeys() throws IOException {
        Run run = equiv("ip actions=output:1", "ip actions=output:2", "--json");
        Node answer = (Node) Source.readText("out", run.out(), Json::documents).get(0);
        assertThat(answer.text("verdict")).isEqualTo("different");
        assertThat(answer.list("assumptions")).isEmpty();
        Node difference = (Node) answer.list("differences").get(0);
        assertThat(difference.keys()).contains("packet", "given", "replayable", "a", "b");
        assertThat(difference.text("packet")).startsWith("in_port=3,tcp,");
    }

    @Test
    void theFaultsOfBothFilesAreReportedInOneRun() throws IOException {
        Run run = equiv("ip actions=outptu:1\nnw_dst=1.2.3.4 actions=drop\n", "");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("a:1:12: 'outptu' is not an action", "a:2:1: nw_dst needs a match on ip", "b: has no flows");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void routesAgainstFlowsAreRefused() throws IOException {
        Run run = equiv("10.0.0.0/8 192.0.2.1\n", "ip actions=drop\n");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("a route names a next hop");
    }

    @Test
    void twoFormatsOfRoutesAreCompared() throws IOException {
        String ipRoute =
                "default via 192.0.2.1 dev eth0\n2001:db8::/32 via 2001:DB8:0::1 dev eth1 metric 5 pref medium\n";
        assertThat(equiv("0.0.0.0/1 192.0.2.1\n128.0.0.0/1 192.0.2.1\n2001:db8::/32 2001:db8::1\n", ipRoute)
                        .status())
                .isZero();
        assertThat(equiv("0.0.0.0/0 192.0.2.1\n", ipRoute).out()).contains("ipv6_dst=2001:db8::/32");
    }

    @Test
    void portNamesStayNames() throws IOException {
        assertThat(equiv("actions=output:\"eth0\"", "actions=output:eth1").out())
                .contains("port \"eth0\"", "port \"eth1\"");
    }

    @Test
    void wrongUsageIsStatusTwo() {
        assertThat(Run.of("equiv", "one").status()).isEqualTo(2);
        assertThat(Run.of().status()).isEqualTo(2);
    }
}
