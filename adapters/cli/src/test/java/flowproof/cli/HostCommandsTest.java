package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostCommandsTest {
    private static final Path HOST = Run.ROOT.resolve("examples/host/compute-1");

    @Test
    void aTraceNamesPortsAndBridges() {
        Run run = Run.of("trace", HOST, "in_port=web-1,arp,dl_dst=ff:ff:ff:ff:ff:ff");
        assertThat(run.out())
                .containsSubsequence(
                        "in_port=web-1,arp",
                        "\n  br-int\n",
                        "NORMAL floods VLAN 10",
                        "\n  br-ex\n",
                        "arrives on ex-to-int, from int-to-ex of br-int",
                        "Result: port eth0 with dl_vlan=100; port web-2; port app-1; port db-1\n");
    }

    @Test
    void oneBridgeOfAHostIsARuleset() {
        assertThat(Run.of("trace", HOST, "in_port=eth0,arp,dl_vlan=100", "--bridge", "br-ex")
                        .out())
                .contains("Result: port 2 (ex-to-int) with dl_vlan=10");
        assertThat(Run.of("flatten", HOST).err()).contains("choose with --bridge among br-ex, br-int");
    }

    @Test
    void lintFindsAPatchPortWithoutPeer(@TempDir Path folder) throws IOException {
        copyHost(folder, "peer=ex-to-int", "peer=ex-to-nit");
        Run run = Run.of("lint", folder, "--severity", "error");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out())
                .contains(
                        "int-to-ex of br-int leads nowhere, since no bridge has a patch port ex-to-nit",
                        "ex-to-int of br-ex leads nowhere, since its peer int-to-ex does not name it in turn");
    }

    @Test
    void lintFindsALoopAcrossBridgesWithAPacketThatTraceFollows(@TempDir Path folder) throws IOException {
        copyHost(folder, "priority=10,arp actions=NORMAL", "priority=10,arp actions=NORMAL,IN_PORT");
        assertThat(Run.of("lint", folder, "--severity", "error").status()).isZero();
        Run.file(folder, "br-ex.flows", "in_port=2,arp,arp_op=2 actions=IN_PORT\n");
        Run run = Run.of("lint", folder, "--severity", "error");
        assertThat(run.out()).contains("error: loop: ", "br-ex.flows:1", "br-int.flows:8", "arp_op=2", "1 finding");
        String packet = run.out().replaceAll("(?s).*for example (\\S+).*", "$1");
        assertThat(Run.of("trace", folder, packet).out()).contains("is taken to loop");
    }

    private static void copyHost(Path folder, String old, String fresh) throws IOException {
        try (Stream<Path> files = Files.list(HOST)) {
            for (Path file : files.toList()) {
                Run.file(
                        folder,
                        file.getFileName().toString(),
                        Files.readString(file).replace(old, fresh));
            }
        }
    }
}
