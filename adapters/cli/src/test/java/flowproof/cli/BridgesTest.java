package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that hold several switches. */
class BridgesTest {
    private static final String BOTH = "*** s1 -----\n actions=output:1\n*** s2 -----\n actions=output:%d\n";

    @TempDir
    Path folder;

    @Test
    void aCommandReadsTheOneThatIsPicked() throws IOException {
        Path a = Run.file(folder, "a", BOTH.formatted(2));
        Path b = Run.file(folder, "b", BOTH.formatted(3));
        assertThat(Run.of("equiv", a, b).err()).contains("s1, s2", "--bridge");
        assertThat(Run.of("equiv", a, b, "--bridge", "s1").status()).isZero();
        assertThat(Run.of("equiv", a, b, "--bridge", "s2").status()).isOne();
    }

    @Test
    void anAuditTakesEachAndKeepsItsHistory() throws IOException {
        Path dump = Run.file(folder, "all.txt", BOTH.formatted(2));
        Run.of("audit", dump, "--store", folder.resolve("store"));
        Run.file(folder, "all.txt", BOTH.formatted(3));
        assertThat(Run.of("audit", dump, "--store", folder.resolve("store"), "--json")
                        .out())
                .contains("\"s1\"", "\"s2\"", "all.txt (s2)");
    }

    @Test
    void anIntentIsTakenBridgeByBridge() throws IOException {
        Run.file(folder, "now", BOTH.formatted(2));
        Run.file(folder, "wanted", BOTH.formatted(3));
        Path fleet = Run.file(folder, "fleet.yaml", """
                switches:
                  - {source: now, intent: wanted}
                  - {source: now, name: first, bridge: s1, intent: wanted}
                """);
        assertThat(Run.of("audit", fleet, "--json").out()).contains("now/s2", "\"different\": 1", "\"ok\": 2");
    }
}
