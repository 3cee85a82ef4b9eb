package flowproof.formats.placement;

import static flowproof.engine.testing.Chips.RMT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.placement.search.Mapper;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs in YAML and in the JSON of BMv2, and what their tables and state then take of a chip. */
class TableFilesTest {
    private static final String BMV2 = """
            {"header_types": [{"name": "m_t", "fields": [["a", 8], ["b", 16], ["c", 4]]}], "headers": [{"name": "m", "id": 0, "header_type": "m_t"}],
             "actions": [
              {"name": "set_a", "id": 0, "runtime_data": [{"bitwidth": 8}], "primitives": [{"op": "assign", "parameters": [{"type": "field", "value": ["m", "a"]}, {"type": "runtime_data", "value": 0}]}]},
              {"name": "set_b", "id": 1, "primitives": [{"op": "assign", "parameters": [{"type": "field", "value": ["m", "b"]}, {"type": "hexstr", "value": "0x1"}]}]}],
             "pipelines": [{"name": "ingress", "conditionals": [{"name": "if", "expression": {"type": "field", "value": ["m", "a"]}, "true_next": "left", "false_next": "right"}], "tables": [
              {"name": "first", "key": [{"match_type": "lpm", "target": ["m", "b"], "mask": "0xff00"}], "max_size": 10, "actions": ["set_a"], "next_tables": {"set_a": "if"}, "base_default_next": "if"},
              {"name": "left", "key": [], "actions": ["set_b"], "next_tables": {"set_b": "last"}},
              {"name": "right", "key": [], "actions": ["set_b"], "next_tables": {"set_b": "last"}},
              {"name": "last", "key": [{"match_type": "exact", "target": ["m", "c"]}], "max_size": 4, "actions": ["set_b"], "next_tables": {"set_b": null}}]}]}
            """;

    @TempDir
    Path folder;

    private TableGraph read(String text) throws IOException {
        return TableFiles.read(
                        Files.writeString(folder.resolve("t"), text).toString(), Theory.embedded(), warning -> {})
                .program();
    }

    private static Mapping map(TableGraph program, Chip chip, Objective objective) {
        return Mapper.map(program, chip, objective, Budget.standard());
    }

    @Test
    void aListedTableHasItsSizes() throws IOException {
        assertThat(read("tables: [{name: dmac, match: ternary, key_bits: 48, entries: 5_000, action_bits: 9}]")
                        .tables())
                .containsExactly(new LogicalTable("dmac", LogicalTable.Matching.TERNARY, 48, 5000, 9));
    }

    @Test
    void dependenciesFollowFromReadsWritesAndControl() throws IOException {
        TableGraph program = read(BMV2);
        assertThat(program.table("first")).contains(new LogicalTable("first", LogicalTable.Matching.LPM, 8, 10, 8));
        assertThat(program.dependencies().stream().map(each -> each.from() + " " + each.to() + " " + each.reason()))
                .containsExactlyInAnyOrder(
                        "first if match dependency on m.a",
                        "first left reverse-match dependency on m.b",
                        "first right reverse-match dependency on m.b",
                        "first last reverse-match dependency on m.b",
                        "if left successor dependency",
                        "if right successor dependency",
                        "left last action dependency on m.b",
                        "right last action dependency on m.b");
        Mapping.Placed placed =
                (Mapping.Placed) map(program, RMT, new Objective(Objective.Aim.LATENCY, Optional.empty()));
        assertThat(List.of(placed.placement().stages(), (int) placed.value())).containsExactly(3, 12 + 3 + 12);
    }

    @Test
    void aliasesAndUnionsLinkFieldsOfOtherNames() throws IOException {
        String setB =
                "{\"op\": \"assign\", \"parameters\": [{\"type\": \"field\", \"value\": [\"m\", \"b\"]}, {\"type\": \"hexstr\", \"value\": \"0x1\"}]}";
        String aliased = BMV2.replace(setB, "{\"op\": \"drop\"}")
                .replace(
                        "\"headers\":",
                        "\"field_aliases\": [[\"standard_metadata.egress_spec\", [\"m\", \"c\"]]], \"headers\":");
        assertThat(read(aliased).dependencies())
                .contains(new Dependency("left", "last", Dependency.Cause.MATCH, List.of("m.c")));
        String union = BMV2.replace(
                        setB, "{\"op\": \"add_header\", \"parameters\": [{\"type\": \"header\", \"value\": \"u\"}]}")
                .replace("[\"m\", \"c\"]", "[\"m\", \"$valid$\"]")
                .replace(
                        "\"headers\": [",
                        "\"header_unions\": [{\"header_ids\": [0, 1]}], \"headers\": [{\"name\": \"u\", \"id\": 1, \"header_type\": \"m_t\"}, ");
        assertThat(read(union).dependencies())
                .contains(new Dependency("left", "last", Dependency.Cause.MATCH, List.of("m.$valid$")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{from: a, to: b, kind: match}, {from: b, to: a, kind: successor} | cycle through a, b",
                "{from: a, to: x, kind: match} | t:2:16: there is no table named x",
                "{from: a, to: b, kind: later} | kind is match, action"
            })
    void aBadDependencyIsNamed(String dependencies, String message) {
        assertThatThrownBy(() -> read("tables: [{name: a, key_bits: 0}, {name: b, key_bits: 0}]\ndependencies: ["
                        + dependencies + "]"))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    /** The actions with these names count in one array. */
    private TableGraph counting(long cells, String... actions) throws IOException {
        String text = BMV2.replace(
                "\"actions\": [\n",
                "\"counter_arrays\": [{\"name\": \"seen\", \"size\": " + cells + "}], \"actions\": [\n");
        for (String action : actions) {
            text = text.replaceFirst(
                    "(\"name\": \"" + action + "\".*?\"primitives\": \\[)",
                    "$1{\"op\": \"count\", \"parameters\": [{\"type\": \"counter_array\", \"value\": \"seen\"}]}, ");
        }
        return read(text);
    }

    @Test
    void anArrayTakesTheSramOfOneStage() throws IOException {
        Placement placement = ((Mapping.Placed) map(counting(105_000, "set_a"), RMT, Objective.STAGES)).placement();
        assertThat(placement.blocksIn(RMT.memories().get(0))).isEqualTo(106);
        assertThat(PlacementCheck.faults(new Placement(counting(105_001, "set_a"), RMT, placement.pieces())))
                .containsExactly("stage 1: too many blocks of sram");
        assertThat(PlacementCheck.faults(new Placement(counting(1, "set_b"), RMT, placement.pieces())))
                .contains("counter seen is used in several stages");
        assertThat(((Mapping.Refused) map(counting(106_000, "set_a"), RMT, Objective.STAGES)).reason())
                .contains("must lie in one stage with counter seen");
        assertThat(((Mapping.Refused) map(counting(107_000, "set_a"), RMT, Objective.STAGES)).reason())
                .contains("counter seen needs 107 blocks");
        assertThat(((Mapping.Refused) map(counting(1, "set_b"), RMT, Objective.STAGES)).reason())
                .contains("counter seen lies in one stage, but left and last");
    }

    @Test
    void aDirectCounterLiesBesideEachEntry() throws IOException {
        TableGraph program = read(BMV2.replace("\"max_size\": 4,", "\"max_size\": 4000, \"with_counters\": true,"));
        assertThat(((Mapping.Placed) map(program, RMT, Objective.STAGES))
                        .placement()
                        .pieces())
                .filteredOn(piece -> piece.table().equals("last"))
                .extracting(Piece::actionBlocks)
                .containsExactly(4);
    }

    @Test
    void p4SourceIsNamed() {
        assertThatThrownBy(() -> read("#include <v1model.p4>\n"))
                .hasMessageContaining("p4c --target bmv2 --arch v1model");
        assertThatThrownBy(() -> read("header_type h_t {\n}\n")).hasMessageContaining("--std p4-14");
    }

    @Test
    void otherJsonIsNamed() {
        assertThatThrownBy(() -> read("{\"flows\": []}")).hasMessageContaining("is JSON, but not BMv2's");
        assertThatThrownBy(() -> read(BMV2.replace("\"true_next\": \"left\"", "\"true_next\": \"lft\"")))
                .hasMessageContaining("t:5:")
                .hasMessageContaining("lft, which is no table");
    }
}
