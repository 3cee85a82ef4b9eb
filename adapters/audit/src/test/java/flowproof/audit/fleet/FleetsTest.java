package flowproof.audit.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FleetsTest {
    @TempDir
    Path folder;

    private void files(String... names) throws IOException {
        for (String name : names) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), "actions=drop\n");
        }
    }

    private Fleet read(Path path, String... excluded) {
        return Fleets.read(new LocalStorage(), path.toString(), List.of(), List.of(excluded));
    }

    private Fleet parse(String yaml) throws IOException {
        return read(Files.writeString(folder.resolve("f.yaml"), yaml));
    }

    private static List<String> names(Dump dump) {
        return dump.files().stream().map(Dump.Part::name).toList();
    }

    @Test
    void aFolderHasASwitchForEachDumpWithItsCompanions() throws IOException {
        files("a.flows", "a.groups", "rack/b.txt", ".hidden", "store/data");
        Fleet fleet = read(folder, folder.resolve("store").toString());
        assertThat(fleet.members()).extracting(Fleet.Member::name).containsExactly("a", "rack/b");
        assertThat(names(fleet.members().get(0).source())).containsExactly("a.groups", "a.flows");
    }

    @Test
    void anEmptyFolderIsAFailedCapture() {
        assertThatThrownBy(() -> read(folder)).isInstanceOf(BadInput.class).hasMessageContaining("has no files");
    }

    @Test
    void aSwitchTakesItsRolesSettingsUnlessItHasItsOwn() throws IOException {
        files("dumps/a", "dumps/b", "spine", "intent/a", "intent/b", "special");
        Fleet fleet = parse("""
        name: lab
        roles: {leaf: {intent: "intent/{name}"}}
        switches:
        - {source: "dumps/*", role: leaf}
        - {source: spine, role: leaf, intent: special}
        """);
        assertThat(fleet.name()).isEqualTo("lab");
        assertThat(fleet.members())
                .extracting(
                        member -> member.name() + " " + names(member.intent().orElseThrow()))
                .containsExactly("dumps/a [intent/a]", "dumps/b [intent/b]", "spine [special]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "switches: [{source: s, intend: x}] | f.yaml:1:12: 'intend' is not a key",
                "switches: [] | the fleet has no switches",
                "switches: [{source: s}, {source: s}] | two switches are named s",
                "switches: [{source: 'x*'}] | x* matches no file",
                "{roles: {leaf: {}}, switches: [{source: s, role: spine}]} | the role spine is not among the roles",
                "switches: [{source: s, headroom: 20}] | need a pipeline",
                "switches: [{source: s, pipeline: simple-dp, headroom: 100}] | a whole percentage below 100"
            })
    void refusesAFaultOfTheFleetFile(String yaml, String message) {
        assertThatThrownBy(() -> parse(yaml)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }
}
