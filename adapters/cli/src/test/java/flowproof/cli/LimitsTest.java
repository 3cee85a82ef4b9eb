package flowproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input past each limit ends with its cause and without a verdict, in a process with a small heap. */
class LimitsTest {
    private static final String DROP = "actions=drop\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"equiv, ''", "equiv, '# a comment'", "equiv, 10.0.0.0/8 eth0", "capacity, ''", "datalog, ''"})
    void aCompressionBomb(String command, String line) throws Exception {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(member)) {
            out.write((line + "\n").repeat((16 << 20) / (line.length() + 1)).getBytes(UTF_8));
        }
        Path bomb = folder.resolve("bomb");
        try (OutputStream out = Files.newOutputStream(bomb)) {
            for (int i = 0; i < 200; i++) {
                member.writeTo(out);
            }
        }
        Run run = command.equals("equiv") ? run(command, bomb, bomb) : run(command, bomb);
        assertEnds(run, 2, "bomb: cannot be read: it unpacks to more than 250 times its size");
    }

    @Test
    void deepNesting() throws Exception {
        int levels = 200_000;
        String actions = "actions=" + "clone(".repeat(levels) + "drop" + ")".repeat(levels);
        assertEnds(run("lint", file("deep.flows", actions)), 2, "deep.flows:1:", "100");
        assertEnds(run("lint", file("deep.json", "{\"flows\":" + "[".repeat(levels))), 2, "deep.json:1:", "1000");
        assertEnds(run("capacity", file("deep.yaml", "tables: " + "[".repeat(levels))), 2, "deep.yaml:1:", "100 deep");
        String program = "def f(dstIP):\n    return " + "(".repeat(levels) + "Drop()" + ")".repeat(levels);
        assertEnds(run("capacity", file("deep.route", program)), 2, "deep.route:2:", "100 deep");
        String rule = ".decl r(x: number)\nr(" + "(".repeat(levels) + "1" + ")".repeat(levels) + ").";
        assertEnds(run("datalog", file("deep.dl", rule)), 2, "deep.dl:2:", "100 deep");
    }

    @Test
    void yamlAliasesThatMultiply() throws Exception {
        StringBuilder text = new StringBuilder("a0: &a0 [x, x]\n");
        for (int i = 1; i < 24; i++) {
            text.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
        }
        assertEnds(run("capacity", file("laughs.yaml", text + "tables: *a23")), 2, "laughs.yaml:", "aliases");
    }

    @Test
    void aCycleOfGroups() throws Exception {
        Path cycle = file("cycle.flows", """
                group_id=1,type=all,bucket=actions=group:2,bucket=actions=group:2
                group_id=2,type=all,bucket=actions=group:1,bucket=actions=group:1
                actions=group:1""");
        assertEnds(run("equiv", cycle, file("drop.flows", DROP)), 3, "cycle.flows:", "form a cycle");
    }

    /** Each rule ties a bit of one address to a bit of another, which no order of whole fields keeps small. */
    @Test
    void aDiagramThatExplodes() throws Exception {
        Path first = file("first.flows", pairsOfBits(0));
        assertEnds(run("equiv", first, file("second.flows", pairsOfBits(1))), 3, "the diagrams outgrew their limit");
    }

    private static String pairsOfBits(int table) {
        StringBuilder flows = new StringBuilder(table == 0 ? "" : "priority=0 actions=goto_table:1\n");
        for (int bit = 0; bit < 48; bit++) {
            String value = String.join(":", "%012x".formatted(1L << bit).split("(?<=\\G..)(?!$)"));
            flows.append("table=%d,priority=%d,dl_src=%s/%s,dl_dst=%s/%s actions=output:1\n"
                    .formatted(bit % 2 * table, 1 + bit, value, value, value, value));
        }
        return flows.toString();
    }

    private Path file(String name, String text) throws IOException {
        return Run.file(folder, name, text + "\n");
    }

    private static void assertEnds(Run run, int status, String... words) {
        assertThat(run.out() + run.err()).contains(words).doesNotContain("\tat ");
        assertThat(run.status()).as("%s", run).isEqualTo(status);
    }

    private Run run(Object... arguments) throws IOException, InterruptedException {
        return Run.inOwnProcess(folder, List.of("-Xmx256m", "-Xmn96m", "-XX:+UseSerialGC"), arguments);
    }
}
