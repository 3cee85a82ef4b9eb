package flowproof.formats.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.formats.Rulesets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PacketFilesTest {
    @Test
    void aCaptureGivesItsPackets(@TempDir Path folder) throws IOException {
        String frame = "020000000002020000000001" + "0800" + "460000200000000040110000" + "0a0000010a000002"
                + "01010101" + "0035004400080000";
        String pcap =
                "d4c3b2a102000400" + "00".repeat(8) + "ffff000001000000" + "00".repeat(8) + "2e0000002e000000" + frame;
        String next = "0a0d0d0a0000001c1a2b3c4d00010000" + "ff".repeat(8) + "0000001c" + "000000010000001400010000"
                + "0000ffff00000014" + "0000000600000050" + "00".repeat(12) + "0000002e0000002e" + frame
                + "000000000050";
        for (String capture : List.of(pcap, next)) {
            Path file = Files.write(folder.resolve("c"), HexFormat.of().parseHex(capture));
            assertThat(PacketFiles.read(file.toString(), 3).values())
                    .containsExactly(
                            Rulesets.packet(
                                    "in_port=3,udp,dl_src=02:00:00:00:00:01,dl_dst=02:00:00:00:00:02,nw_src=10.0.0.1,nw_dst=10.0.0.2,nw_ttl=64,udp_src=53,udp_dst=68"));
            Files.write(file, HexFormat.of().parseHex(capture.substring(0, capture.length() - 20)));
            assertThatThrownBy(() -> PacketFiles.read(file.toString(), 3))
                    .hasMessageContaining("is cut off in packet 1");
        }
    }
}
