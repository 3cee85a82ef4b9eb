package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.cli.common.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RouteTraceTest {
    private static final String ROUTES = """
            10.0.0.0/8 via 192.0.2.1 dev a
            11.0.0.0/8 dev a
            11.0.0.0/8 dev b
            10.1.0.0/16 dev c table 7
            local 10.0.0.5 dev a table local
            """;

    @TempDir
    Path folder;

    private Run trace(String address, boolean json) throws IOException {
        Path file = Run.file(folder, "r", ROUTES);
        return json ? Run.of("trace", file, address, "--json") : Run.of("trace", file, address);
    }

    @Test
    void anAddressHasARouteInEachTable() throws IOException {
        assertThat(trace("10.2.0.1", false).out())
                .contains("r:1", "table main: via 192.0.2.1 dev a", "table 7: no route");
        assertThat(trace("tcp,nw_dst=10.1.0.1", true).out()).contains("\"10.1.0.0/16\"", "\"dev c\"");
        assertThat(trace("10.0.0.5", false).out())
                .contains("table local: local")
                .doesNotContain("192.0.2.1");
        assertThat(trace("11.0.0.1", false).status()).isEqualTo(Status.UNDECIDED);
    }

    @Test
    void oneTableCanBeComparedAlone() throws IOException {
        Path all = Run.file(folder, "all", ROUTES);
        Path seven = Run.file(folder, "seven", "10.1.0.0/16 dev c\n");
        assertThat(Run.of("equiv", all, seven).status()).isEqualTo(Status.NO);
        assertThat(Run.of("equiv", all, seven, "--table", "7").status()).isEqualTo(Status.YES);
        assertThat(Run.of("equiv", all, seven, "--table", "8").err()).contains("has no table 8; it has main, 7, local");
    }
}
