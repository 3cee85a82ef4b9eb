package flowproof.formats.source;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.Ruleset;
import flowproof.formats.Rulesets;
import flowproof.formats.openflow.ReaderAssertions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people pack, save and paste them. */
class SourceTest {

    private static final String FIRST = "priority=2,ip actions=output:1\n";
    private static final String SECOND = "priority=1 actions=drop\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void encodings(String name) {
        String text = "# caf\u00e9\r\n\u00a0" + (FIRST + SECOND).replace("\n", "\r\n");
        assertRules(ReaderAssertions.read(text.getBytes(Charset.forName(name))), FIRST + SECOND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz"})
    void everyPackedMemberIsReadEvenFromAPipe(String kind) throws IOException {
        // Like a slow pipe, this stream has nothing available between the members.
        SequenceInputStream pipe = new SequenceInputStream(
                new ByteArrayInputStream(pack(kind, FIRST)), new ByteArrayInputStream(pack(kind, SECOND)));
        assertRules(ReaderAssertions.read(pipe), FIRST + SECOND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz"})
    void aPackedFileThatIsCutOrAppendedToIsRefused(String kind) throws IOException {
        byte[] packed = pack(kind, FIRST);
        for (int length = 0; length < packed.length; length++) {
            assertRefused(Arrays.copyOf(packed, length), "in");
        }
        assertRefused((new String(packed, ISO_8859_1) + SECOND).getBytes(ISO_8859_1), "cannot be read");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "root@host:~# ovs-ofctl dump-flows br0",
                "[me@host ~]$",
                "$ sudo ovs-ofctl dump-flows br0",
                "mininet> sh ovs-ofctl dump-flows s1",
                "PS C:\\> Get-Content flows",
                "```text",
                "\033[0m\033(B"
            })
    void promptsAreSkipped(String line) {
        assertRules(line + "\n" + FIRST + line + "\n", FIRST);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$ ovs-ofctl add-flow br0 action=drop", "$ ovs-ofctl del-flows br0", "> group_id=1,type=all",
                "> priority=1,ip", "% Unknown command", "root@host:~# ovs-ofctl del-flows br0"
            })
    void whatOnlyLooksLikeAPromptIsRefused(String line) {
        assertRefused(FIRST + line + "\n", "in:2:");
    }

    @Test
    void jsonMayHaveAPromptRightBehindIt() {
        Ruleset empty = Rulesets.parse("in", "// saved\nme@host:~$ curl $URL\n{\"flows\":[]}me@host:~$ ");
        assertThat(empty.flows()).isEmpty();
    }

    @Test
    void jsonMayBeOneVeryLongLine() {
        assertThat(Rulesets.parse("in", "{\"flows\":[" + " ".repeat(17 << 20) + "]}")
                        .flows())
                .isEmpty();
    }

    @Test
    void failedCapturesAreRefused() {
        assertRefused("", "the capture failed");
        assertRefused("\0\1\2\3\0\0", "binary data");
        assertRefused("{\"flows\":[{", "in:2:1: not valid JSON");
    }

    private static byte[] pack(String kind, String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
