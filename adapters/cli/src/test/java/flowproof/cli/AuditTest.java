package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditTest {

    @TempDir
    Path folder;

    private Path fleet(String... namesAndFlows) throws IOException {
        Path fleet = Files.createDirectories(folder.resolve("fleet"));
        for (int i = 0; i < namesAndFlows.length; i += 2) {
            Run.file(fleet, namesAndFlows[i], namesAndFlows[i + 1] + "\n");
        }
        return fleet;
    }

    @Test
    void theOptionsReachTheAudit() throws IOException {
        Path fleet = fleet("a", "ip actions=output:2", "b", "ip actions=output:3");
        assertThat(Run.of("audit", fleet, "--jobs", 1, "--rules", Run.file(folder, "r.dl", "same_port(\"2\", \"3\")."))
                        .out())
                .startsWith("2 switches in 1 group");
        assertThat(Run.of("audit", fleet, "--timeout", "0.000001").status()).isEqualTo(3);
    }

    @Test
    void theStoreCanBeAskedWhatHasDrifted() throws IOException {
        Path store = folder.resolve("store");
        Path fleet = fleet("a", "ip actions=output:1", "b", "ip actions=output:1");
        Run.of("audit", fleet, "--store", store);
        fleet("b", "ip actions=output:2");
        Run next = Run.of("audit", fleet, "--store", store);
        assertThat(next.err()).contains("reused 1 stored result");
        assertThat(next.out()).containsPattern("b: changed: since .* can no longer reach 1 on ip");
        assertThat(Run.of("query", "drifted(_, Switch, Run, _)", "--store", store, "--csv")
                        .out())
                .isEqualTo("Switch,Run\r\nb,2\r\n");
    }

    @Test
    void namesStayTextInEveryReport() throws Exception {
        Path fleet = fleet("=cmd|' <script>\u0001&.flows", "ovs-ofctl: failed");
        Run.of("audit", fleet, "--csv", folder.resolve("r.csv"), "--junit", folder.resolve("r.xml"));
        assertThat(Files.readAllLines(folder.resolve("r.csv")).get(1)).startsWith("'=cmd");
        var cases = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("r.xml").toFile())
                .getElementsByTagName("error");
        assertThat(cases.item(0)
                        .getParentNode()
                        .getAttributes()
                        .getNamedItem("name")
                        .getNodeValue())
                .isEqualTo("=cmd|' <script>?&");
    }

    @Test
    void anAuditNamesWhatItsGroupsAssume(@TempDir Path fleet) throws IOException {
        Run.file(fleet, "misses.flows", "in_port=2 actions=output:1");
        Run.file(fleet, "drops.flows", "in_port=2 actions=output:1\npriority=0 actions=drop");
        assertThat(Run.of("audit", fleet).out())
                .contains("1 group", "assuming that no controller hears of table misses");
    }
}
