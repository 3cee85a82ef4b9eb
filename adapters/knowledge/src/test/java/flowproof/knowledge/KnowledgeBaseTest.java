package flowproof.knowledge;

import static flowproof.knowledge.Questions.EXAMPLES;
import static flowproof.knowledge.Questions.loaded;
import static flowproof.knowledge.Questions.rows;
import static flowproof.knowledge.Questions.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Explanation;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.SourceInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnowledgeBaseTest {
    @TempDir
    Path folder;

    private static KnowledgeBase rack() {
        return loaded(Questions::unexpected, EXAMPLES.resolve("knowledge/rack"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "flow('tor-1', F, _, _, 'tcp,in_port=bastion,nw_dst=10.0.0.3,tp_dst=22', _, _) | 1",
                "within('tor-1', F, 'tcp_dst=22') | 1 4",
                "overlaps('tor-1', F, 'udp') | 3 5",
                "cookie('tor-1', F, '176/0xf0') | 2 5",
                "hits('tor-1', F, 'tp_dst=22') | 1 3 5",
                "hits('tor-1', F, 'tcp,in_port=db,nw_dst=10.0.0.3,tp_dst=22') | 3",
                "misses('tor-1', T, 'arp') | 0",
                "reaches('tor-1', '1', '3', M) | tcp,tp_dst=5432",
                "delivers_alike('tor-2', S) | tor-1 tor-2",
                "shut(M) :- (M = 'tcp,tp_dst=22' ; M = 'tcp,tp_dst=5432'), !reaches('tor-1', '1', '3', M). | tcp,tp_dst=22",
                "own('tcp,tp_dst=22'). own('udp'). open(M) :- own(M), reaches('tor-1', '2', '3', M). | tcp,tp_dst=22",
                "reaches(A, B) :- port('tor-1', A, B), A = '1'. | 1,uplink"
            })
    void answers(String query, String expected) {
        assertThat(rows(rack(), query)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "reaches(S, F, 'dbb', 'tcp') | no port dbb",
                "hits('tor-1', F, 'tcp,tp_dts=22') | tp_dts",
                "hits('tor-1', F, 'reg0=1') | zero in every arriving packet"
            })
    void refuses(String query, String message) {
        KnowledgeBase rack = rack();
        assertThatThrownBy(() -> rows(rack, query)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }

    @Test
    void aShippedPipelineNeedsNoFileAndItsFieldsMatchInAnySpelling() {
        assertThat(rows(loaded(Questions::unexpected, "simple-dp"), "table(_, T, _, _, _), !matches(_, T, 'ipv4_dst')"))
                .isEqualTo("t1");
    }

    @Test
    void aClosureIsDerivedFromWhatTablesMatchAndRead() {
        KnowledgeBase knowledge = loaded(Questions::unexpected, EXAMPLES.resolve("knowledge/pairs.yaml"));
        Explanation proof = knowledge
                .explain(text("closure('pairs', 'routes', 'srcIP, dstIP')"), Budget.standard())
                .get(0);
        assertThat(String.join("\n", proof.lines()))
                .contains("[rules/kappa.dl:", "reads(\"routes\", \"sources\")  [given]");
    }

    @Test
    void aFolderGivesItsSwitchesAndWarnsOfOtherFiles() throws IOException {
        Files.writeString(folder.resolve("a.flows"), "actions=group:1");
        Files.writeString(folder.resolve("a.groups"), "group_id=1,type=all,bucket=output:4");
        Files.writeString(folder.resolve("notes.txt"), "rebooted on Monday");
        List<String> warnings = new ArrayList<>();
        assertThat(rows(loaded(warnings::add, folder), "outputs(S, _, P)")).isEqualTo("a,4");
        assertThat(warnings).singleElement().asString().contains("notes.txt was left out");
    }

    @Test
    void aCheckoutIsTheFileItselfUntilThatChanges() throws IOException {
        Path file = Files.writeString(folder.resolve("a.flows"), "actions=output:1");
        List<String> warnings = new ArrayList<>();
        KnowledgeBase knowledge = loaded(warnings::add, file);
        SourceInfo source = knowledge.sources().get(0);
        Path copy;
        try (Checkout checkout = knowledge.checkout()) {
            assertThat(checkout.locate(source).path()).isEqualTo(file);
            assertThat(warnings).isEmpty();
            Files.writeString(file, "actions=drop");
            copy = checkout.locate(source).path();
            assertThat(copy).hasContent("actions=output:1");
            assertThat(warnings).singleElement().asString().contains("is not as it was read");
        }
        assertThat(copy).doesNotExist();
    }
}
