package flowproof.formats.capacity;

import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.testing.RouterPattern;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pipelines in YAML, and Table Type Patterns. */
class PipelineFilesTest {
    @Test
    void aPatternGivesItsTypesAndItsTables() throws IOException {
        Datapath read = PipelineFiles.parse(
                "router", Files.readString(Path.of("src/test/resources/router-pattern.json")), Optional.empty());

        assertThat(read.pattern()).contains(RouterPattern.PATTERN);
        assertThat(read.tables())
                .usingRecursiveComparison()
                .ignoringFields("place", "match.place", "match.size")
                .isEqualTo(RouterPattern.datapath().tables());
    }

    @Test
    void eachKeyOfATableIsRead() {
        Datapath read = PipelineFiles.parse("p.yaml", """
        tables:
        - {name: acl, match: [srcIP, dstPort], kind: ternary, register_bits: 3, max_rules: 2, next: [routes]}
        - {name: routes, number: 30, match: [dstIP], kind: lpm, reads: [acl], egress: true}
        """, Optional.empty());

        Datapath expected = pipeline(
                table("acl", "srcIP, dstPort")
                        .kind(Datapath.Matching.TERNARY)
                        .registerBits(3)
                        .maxRules(2)
                        .next("routes"),
                table("routes", "dstIP")
                        .number(30)
                        .kind(Datapath.Matching.LPM)
                        .reads("acl")
                        .egress());
        assertThat(read.tables())
                .usingRecursiveComparison()
                .ignoringFields("place", "match.place")
                .isEqualTo(expected.tables());
    }

    @Test
    void aLoopIsReadWithAStatedBound() {
        Datapath labels = PipelineFiles.parse("p", """
                {"flow_tables": [{"name": "MPLS", "flow_mod_types": [{"name": "Pop", "match_set": [{"field": "MPLS_LABEL"}],
                  "instruction_set": [{"instruction": "GOTO_TABLE", "table": "MPLS"}]}]}]}""", Optional.empty());
        assertThat(labels.tables().stream().map(Stage::name)).containsExactly("MPLS", "MPLS (pass 2)", "MPLS (pass 3)");
        assertThat(labels.assumptions()).anyMatch(line -> line.contains("loop of MPLS at most 3 times"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{name: t, next: [u]}, {name: u, next: [t]} | p.yaml:1:10: a packet could come back to t",
                "{name: t, next: [v]} | p.yaml:1:10: t names the table v",
                "{name: t, match: [zz], egress: true} | p.yaml:1:10: zz is neither a header nor a field",
                "{name: t, reads: [u], next: [u]}, {name: u} | p.yaml:1:10: t reads the register of u, which no path",
                "{name: t, name: u} | p.yaml:1:20: the key name is given twice"
            })
    void aBadPipelineIsLocated(String tables, String message) {
        assertThatThrownBy(() -> Fitting.decide(
                        new ComputationalLoad(
                                RouteFiles.parse("p.route", "def f(srcIP):\n    return Drop()"), Budget.standard()),
                        PipelineFiles.parse("p.yaml", "tables: [" + tables + "]", Optional.empty()),
                        Theory.embedded()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSlipInAPatternIsLocatedOrNoted() throws IOException {
        String text = Files.readString(Path.of("src/test/resources/router-pattern.json"));

        assertThatThrownBy(() -> PipelineFiles.parse("p", text.replace("all_or_exact", "some"), Optional.empty()))
                .hasMessageContaining("p:17:22: 'some' is no match_type");
        assertThat(PipelineFiles.parse("p", text.replace("all_or_exact", " all_or_exact "), Optional.empty())
                        .pattern())
                .contains(RouterPattern.PATTERN);
        assertThat(PipelineFiles.parse("p", text.replace("\"VLAN\": 10,", ""), Optional.empty())
                        .assumptions())
                .contains("VLAN is table 1, since the table_map gives it no number");
    }
}
