package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReachCommandTest {
    private static final Path HOST = Run.ROOT.resolve("examples/host/compute-1");

    @Test
    void jsonHasAPathForEachPairWithAPacketThatTraceTakesThere() throws IOException {
        Run run = Run.of("reach", HOST, "--from", "web-*", "--to", "app-1", "--to", "db-1", "--match", "tcp", "--json");

        JsonNode answer = new ObjectMapper().readTree(run.out());
        assertThat(run.status()).isZero();
        assertThat(answer.get("paths").findValuesAsText("from")).containsExactly("web-1", "web-2");
        for (JsonNode path : answer.get("paths")) {
            assertThat(path.get("matches").get(0).asText()).contains("tp_dst=8080");
            assertThat(Run.of(
                                    "trace",
                                    HOST,
                                    "--bridge",
                                    "br-int",
                                    path.get("packet").asText())
                            .out())
                    .contains("Result: port 4 (app-1)");
        }
    }

    @Test
    void underADefaultDenyTheEndIsThatOfAPacketForTheReceiver() {
        Run run = Run.of("reach", HOST, "--from", "web-1", "--to", "db-1", "--match", "tcp,tp_dst=5432");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out())
                .containsSubsequence(
                        "unreachable", "table=1,priority=0 actions=drop", "nw_dst=10.0.0.31", "table=0,priority=0");
    }

    @Test
    void withoutAListingAPortThatNoRuleNamesSendsToo(@TempDir Path folder) throws IOException {
        Path flows = Run.file(folder, "flows", "priority=9,in_port=1 actions=drop\npriority=1 actions=output:2\n");

        Run run = Run.of("reach", flows, "--to", "2");

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("3 -> 2", "nothing: 1 -> 2");
    }

    @Test
    void aMisspeltPortOrAnIngressPortInTheMatchIsRefused() {
        assertThat(Run.of("reach", HOST, "--from", "wbe-1").status()).isEqualTo(2);
        assertThat(Run.of("reach", HOST, "--match", "in_port=2").err()).contains("--from");
    }

    @Test
    void equivSuggestsFirstPacketsOnlyWhereTheFramesAreTheSame(@TempDir Path folder) throws IOException {
        Path before = Run.file(folder, "before", "ip actions=ct(commit,zone=1),output:2\n");
        Path rezoned = Run.file(folder, "rezoned", "ip actions=ct(commit,zone=2),output:2\n");
        Path moved = Run.file(folder, "moved", "ip actions=ct(commit,zone=1),output:3\n");

        assertThat(Run.of("equiv", before, rezoned).out()).contains("--first-packets");
        assertThat(Run.of("equiv", before, moved).out()).doesNotContain("--first-packets");
        assertThat(Run.of("equiv", before, rezoned, "--first-packets").status()).isZero();
        assertThat(Run.of("equiv", before, moved, "--first-packets").out())
                .contains("newly delivered: ip", "no longer delivered: ip");
    }
}
