package flowproof.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import flowproof.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasedStoreTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String PROMPT = "flowproof> ";

    @TempDir
    Path folder;

    /** The steps share one copy, since an empty database is 200 MB. Those that write to it come last. */
    @ParameterizedTest
    @MethodSource("flowproof.release.Release#all")
    void aReleasedStoreOpensWhole(Release release) throws IOException {
        unpack(release.folder().resolve("store.zip.gz"));
        Path store = folder.resolve("store");
        List<String> export = statements(Files.readString(folder.resolve("export.trig")));

        assertThat(statements(output("kb", "export", "--store", store))).isEqualTo(export);
        assertThat(JSON.readTree(output("kb", "list", "--store", store, "--json")))
                .isEqualTo(JSON.readTree(folder.resolve("list.json").toFile()));

        Path imported = folder.resolve("imported");
        output("kb", "import", folder.resolve("export.trig"), "--store", imported);
        assertThat(statements(output("kb", "export", "--store", imported))).isEqualTo(export);

        answersAsItDid(store, release.lines("store-session.txt"));
        continuesItsHistory(store);
    }

    private void answersAsItDid(Path store, List<String> session) throws IOException {
        Path script = Files.write(
                folder.resolve("script"),
                session.stream()
                        .filter(line -> line.startsWith(PROMPT))
                        .map(line -> line.substring(PROMPT.length()))
                        .toList());
        assertThat(output("shell", "--store", store, "--script", script, "--echo")
                        .lines())
                .containsExactlyElementsOf(session);
    }

    /** In the release's last audit, s1 sent to port 1 and s2 to port 2. */
    private void continuesItsHistory(Path store) throws IOException {
        Files.writeString(folder.resolve("both.flows"), "ip actions=output:2\n");
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                "name: pair\nswitches: [{name: s1, source: both.flows}, {name: s2, source: both.flows}]\n");
        JsonNode switches = JSON.readTree(output("audit", fleet, "--store", store, "--json"))
                .get("switches");
        assertThat(switches.at("/0/change/verdict").asText()).isEqualTo("different");
        assertThat(output("query", "drifted(_, Switch, Run, _)", "--store", store, "--csv")
                        .lines())
                .containsExactly("Switch,Run", "s1,3", "s2,2");
    }

    private static String output(Object... arguments) {
        Run run = Run.of(arguments);
        assertThat(run.status()).as("%s", run).isZero();
        return run.out();
    }

    /** A later vocabulary declares more prefixes. */
    private static List<String> statements(String trig) {
        return trig.lines().filter(line -> !line.startsWith("PREFIX ")).toList();
    }

    private void unpack(Path archive) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.createDirectories(folder.resolve(entry.getName()).getParent());
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
    }
}
