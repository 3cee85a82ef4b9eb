package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.text.Digests;
import flowproof.formats.Rulesets;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.FactStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BehaviourQueriesTest {
    private static final Path EXAMPLES = Run.ROOT.resolve("examples");
    private static final Path RACK = EXAMPLES.resolve("knowledge/rack");

    @TempDir
    Path folder;

    private static String rows(Run run) {
        assertThat(run.err()).isEmpty();
        return run.out().lines().skip(1).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flow('tor-1', F, _, _, 'tcp,tcp_dst=5432,ip_dst=10.0.0.3/32', _, _) | 2",
                "flow('tor-1', F, _, _, 'tcp,in_port=bastion,nw_dst=10.0.0.3,tp_dst=22', _, _) | 1",
                "within('tor-1', F, 'tcp_dst=22') | 1 4",
                "overlaps('tor-1', F, 'udp') | 3 5",
                "cookie('tor-1', F, '176/0xf0') | 2 5",
                "hits('tor-1', F, 'tp_dst=22') | 1 3 5",
                "hits('tor-1', F, 'tcp,in_port=db,nw_dst=10.0.0.3,tp_dst=22') | 3",
                "misses('tor-1', T, 'arp') | 0",
                "reaches('tor-1', '1', '3', M) | 'tcp,tp_dst=5432'",
                "delivers_alike('tor-2', S) | tor-1 tor-2",
                "shut(M) :- (M = 'tcp,tp_dst=22' ; M = 'tcp,tp_dst=5432'), !reaches('tor-1', '1', '3', M). | 'tcp,tp_dst=22'",
                "own('tcp,tp_dst=22'). own('udp'). open(M) :- own(M), reaches('tor-1', '2', '3', M). | 'tcp,tp_dst=22'",
                "reaches(A, B) :- port('tor-1', A, B), A = '1'. | 1,uplink"
            },
            quoteCharacter = '`')
    void answers(String query, String expected) {
        assertThat(rows(Run.of("query", query.replace('\'', '"'), RACK, "--csv")))
                .isEqualTo(expected.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "reaches(S, F, 'dbb', 'tcp') | no port dbb",
                "hits('tor-1', F, 'tcp,tp_dts=22') | tp_dts",
                "hits('tor-1', F, 'reg0=1') | zero in every arriving packet",
                "can(M) :- reaches(_, _, _, M). | needs its match"
            },
            quoteCharacter = '`')
    void refuses(String query, String message) {
        Run run = Run.of("query", query.replace('\'', '"'), RACK);
        assertThat(run.err()).contains(message);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void sizesCompareAsNumbers() throws IOException {
        Path pipeline = Run.file(folder, "p.yaml", """
                tables:
                - {name: small, match: [a], max_rules: 9, next: [large]}
                - {name: large, match: [b], max_rules: 10000000000, next: [open]}
                - {name: open, match: [c], egress: true}
                """);
        assertThat(rows(Run.of("query", "big(T) :- table(_, T, _, N, _), N > 10.", pipeline, "--csv")))
                .isEqualTo("large open");
        assertThat(rows(Run.of("query", "table(_, T, _, 9, _)", pipeline, "--csv")))
                .isEqualTo("small");
    }

    @Test
    void aClosureIsDerivedFromWhatTablesMatchAndRead() throws IOException {
        Path script = Run.file(folder, "script", "why closure(\"pairs\", \"routes\", \"srcIP, dstIP\")");
        assertThat(Run.of("shell", EXAMPLES.resolve("knowledge/pairs.yaml"), "--script", script)
                        .out())
                .contains("[rules/kappa.dl:", "reads(\"routes\", \"sources\")  [given]");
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
    void aSwitchThatWasStoredWithoutItsFileGainsWhatItsFactsAllow() throws IOException {
        Path store = folder.resolve("store");
        Path file = Run.file(folder, "old.flows", "cookie=7,in_port=1 actions=output:2");
        Facts facts = Facts.of(new SourceInfo("old", "switch", file.toString(), Digests.of(Files.readAllBytes(file))));
        ModelFacts.state(Rulesets.read(file), Long::toString, facts);
        FactStore.using(store, true, open -> {
            open.change(List.of(), List.of(facts));
            return open;
        });
        Path away = Files.move(file, folder.resolve("away"));
        assertThat(rows(Run.of("query", "reaches(S, F, T, \"ip\")", "--store", store, "--csv")))
                .isEqualTo("old,1,2");
        assertThat(Run.of("query", "cookie(S, F, C)", "--store", store).status())
                .isEqualTo(3);
        Files.move(away, file);
        assertThat(rows(Run.of("query", "cookie(S, F, C)", "--store", store, "--csv")))
                .isEqualTo("old,1,0x7");
    }
}
