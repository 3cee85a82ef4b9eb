package flowproof.audit.job;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.LocalStorage;
import flowproof.audit.fleet.RuleTexts;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.openflow.Dialect;
import flowproof.formats.text.VerdictText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonCodecTest {
    @TempDir
    Path folder;

    private Dump dump(String name, String flows) throws IOException {
        Path file = Files.writeString(folder.resolve(name), flows + "\n");
        return new Dump(List.of(new Dump.Part(name, file.toString(), "", 0, "")), "", "", "")
                .measured(new LocalStorage());
    }

    private Job.Compare comparison(String actions) throws IOException {
        return new Job.Compare(
                dump("a", "in_port=\"web\" actions=output:\"db\""),
                dump("b", "in_port=\"web\" actions=" + actions),
                new RuleTexts(List.of(), new TreeMap<>()),
                false,
                Dialect.OVS);
    }

    @ParameterizedTest
    @CsvSource({
        "'output:\"db\"', equivalent",
        "'output:\"uplink\"', different",
        "'encap(ethernet),output:\"db\"', undecided"
    })
    void aJobAndItsVerdictTravelWithoutLoss(String actions, String word) throws IOException {
        Job.Compare job = comparison(actions);
        assertThat(JsonCodec.read(JsonCodec.write(job), Job.class)).isEqualTo(job);

        NamedVerdict direct = job.run(new LocalStorage(), Budget.standard());
        NamedVerdict returned = JsonCodec.read(JsonCodec.write(direct), NamedVerdict.class);
        assertThat(returned.word()).isEqualTo(word);
        assertThat(returned.reasons()).isEqualTo(direct.reasons());
        assertThat(VerdictText.lines(returned)).isEqualTo(VerdictText.lines(direct));
        assertThat(JsonCodec.write(returned)).isEqualTo(JsonCodec.write(direct));
    }

    @Test
    void aDifferenceHasTheKeysOfTheReport() throws IOException {
        var json = JsonCodec.tree(comparison("output:\"uplink\"").run(new LocalStorage(), Budget.standard()));
        assertThat(json.fieldNames())
                .toIterable()
                .containsExactly("verdict", "a", "b", "assumptions", "reasons", "complete", "differences", "ports");
        assertThat(json.at("/differences/0/b/outputs/0/to").asText()).isEqualTo("port \"uplink\"");
        assertThat(json.at("/differences/0/b/rules/0/cause").asBoolean()).isTrue();
    }

    /** Stores keep dumps in this form, so a key may be added only with a default. */
    @Test
    void aStoredDumpOpensAndGainsNoKey() {
        String part = "{\"name\":\"a\",\"path\":\"\",\"digest\":\"d\",\"size\":1,\"content\":\"c\"}";
        String stored = "{\"files\":[" + part + "],\"entry_table\":\"\"";
        assertThat(JsonCodec.write(JsonCodec.read(stored + "}", Dump.class)))
                .isEqualTo(stored + ",\"bridge\":\"\",\"host\":\"\"}");
    }

    @Test
    void aFileThatChangesDuringTheAuditMakesItsSwitchUnreadable() throws IOException {
        String job = JsonCodec.write(comparison("drop"));
        Files.writeString(folder.resolve("b"), "actions=flood\n");
        Worker.Result result = JsonCodec.read(
                new Worker(new LocalStorage(), Duration.ofMinutes(5), () -> false).run(job), Worker.Result.class);
        assertThat(result.status()).isEqualTo("unreadable");
        assertThat(result.cause()).isEqualTo("b: changed while the audit was running");
    }
}
