package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnowledgeTest {
    private static final Path EXAMPLES = Run.ROOT.resolve("examples");

    @TempDir
    Path folder;

    private Run kb(Object... arguments) {
        return Run.of(Stream.concat(Stream.of("kb", "--store", folder.resolve("store")), Stream.of(arguments))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"capacity/onPkt.route", "knowledge/rack"})
    void theTutorialIsTrue(String loaded) throws IOException {
        String page = Files.readString(Run.ROOT.resolve("docs/knowledge.md"));
        String transcript = page.substring(page.indexOf("flowproof> load examples/" + loaded))
                .split("```", 2)[0];
        String script = transcript
                .lines()
                .filter(line -> line.startsWith("flowproof> ") || line.startsWith("       ... "))
                .map(line -> line.substring(11) + "\n")
                .collect(Collectors.joining());
        Path file = Run.file(folder, "script", script.replace("examples/", EXAMPLES + "/"));
        Run run = Run.of("shell", "--echo", "--script", file);
        assertThat(run.err()).isEmpty();
        assertThat(run.out()
                        .replace(EXAMPLES + "/", "examples/")
                        .replaceAll("\\[" + Pattern.quote(file.toString()) + ":\\d+", "[input:1"))
                .isEqualTo(transcript);
    }

    @Test
    void kbSaysWhatItDidAndQueryKeepsNamesText() throws IOException {
        Path file = Run.file(folder, "=odd.flows", "actions=output:7");
        assertThat(kb("add", file).out()).startsWith("added  switch  =odd");
        assertThat(kb("add", file).out()).startsWith("unchanged");
        assertThat(Run.of("query", "switch(S, _)", "--store", folder.resolve("store"), "--csv")
                        .out())
                .isEqualTo("S\r\n'=odd\r\n");
        assertThat(kb("remove", "other").status()).isEqualTo(2);
        assertThat(kb("remove", file).out()).startsWith("removed");
        assertThat(kb("list").out()).isEmpty();
    }

    @Test
    void anUndecidedFactIsNoAnswer() throws IOException {
        Path program = Run.file(folder, "p.route", "def f(a: values(2)):\n    return Forward(a + 1)");
        Path pipeline = Run.file(folder, "q.yaml", "tables:\n- {name: t, match: [b], egress: true}");
        Run run = Run.of("query", "fits(\"p\", \"q\")", program, pipeline);
        assertThat(run.out()).isEqualTo("undecided\n");
        assertThat(run.status()).isEqualTo(3);
    }

    @Test
    void aStoreAnswersAndRunsCommandsWhenItsFilesAreGone() throws IOException {
        Path store = folder.resolve("store");
        Path file = Run.file(folder, "edge.flows", "group_id=1,type=all,bucket=output:2\nin_port=1 actions=group:1");
        Run.of(
                "kb",
                "add",
                file,
                Run.file(folder, "plain.flows", "in_port=1 actions=output:2"),
                EXAMPLES.resolve("host/compute-1"),
                "--store",
                store);
        Files.writeString(file, "actions=drop");
        Path script = Run.file(folder, "script", """
                reaches("compute-1", "eth0", "web-1", "tcp,tp_dst=443")
                equivalent("edge", "plain")
                equiv edge plain
                """);
        Run run = Run.of("shell", "--store", store, "--script", script);
        assertThat(run.out()).startsWith("yes\nyes\nequivalent");
        assertThat(run.err()).contains("edge stands for what was read then");
        assertThat(Run.of("kb", "export", "--store", store).out()).contains("reaches:traffic", "equivalent:other");
    }

    @Test
    void aScriptGoesOnAfterAnError() throws IOException {
        Run run = Run.of(
                "shell",
                "simple-dp",
                "--script",
                Run.file(
                        folder,
                        "s",
                        "# a comment\nnothing(X)\nbad(X) :- egress(_, Y).\negress(\"simple-dp\", \"t2\")\n"));
        assertThat(run.err()).contains("s:2:1: the relation nothing is not declared", "s:3:5: nothing gives X a value");
        assertThat(run.out()).isEqualTo("yes\n");
        assertThat(run.status()).isEqualTo(2);
    }
}
