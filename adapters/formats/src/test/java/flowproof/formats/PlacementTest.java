package flowproof.formats;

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
import flowproof.engine.placement.StateArray;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.placement.search.Mapper;
import flowproof.engine.text.BadInput;
import flowproof.formats.placement.ChipFiles;
import flowproof.formats.placement.TableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlacementTest {
    private static final Chip RMT = ChipFiles.read("rmt");
    private static final Map<String, String> TINY = Map.of(
            "rmt", """
                    {family: rmt, stages: 3, conditionals: 1, keyless_tables: 1, packing_blocks: 2, crossbar_unit_bits: 8, action_crossbar_bits: 12,
                     sram: {blocks: 3, rows: 1, width: 8, tables: 2, crossbar_units: 2}, tcam: {blocks: 2, rows: 1, width: 6, tables: 1, crossbar_units: 2},
                     cycles: {stage: 1, action: 3, match: 5, last: 5}}
                    """,
            "flexpipe", """
                    {family: flexpipe, conditionals: 1, keyless_tables: 1, tables_per_block: 2, memories: [
                     {name: ffu, step: 1, blocks: 2, rows: 2, width: 6}, {name: bst, step: 2, blocks: 1, rows: 3, width: 12, matches: [exact, lpm]},
                     {name: ffu, step: 3, blocks: 2, rows: 1, width: 7}]}
                    """);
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

    /** Jose et al.: five words of 48 bits lie across three blocks of 80. */
    @Test
    void fiveMacAddressesPackIntoThreeBlocks() throws IOException {
        TableGraph program = read("tables: [{name: dmac, match: exact, key_bits: 48, entries: 5000}]");
        Mapping.Placed placed =
                (Mapping.Placed) map(program, RMT, new Objective(Objective.Aim.MEMORY, Optional.empty()));
        assertThat(placed.placement().pieces()).containsExactly(new Piece("dmac", 1, "sram", 5000, 3, 0, 0, 0));
        assertThat(PlacementCheck.faults(
                        new Placement(program, RMT, List.of(new Piece("dmac", 1, "sram", 5001, 3, 0, 0, 0)))))
                .containsExactly("stage 1: dmac has too few blocks");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rmt", "flexpipe"})
    void eachObjectiveAgreesWithBruteForce(String family) {
        Chip chip = ChipFiles.parse(family, TINY.get(family));
        List<Objective> objectives = Stream.concat(
                        Stream.of(Objective.Aim.values()).map(aim -> new Objective(aim, Optional.empty())),
                        Stream.of(new Objective(Objective.Aim.SPARE, Optional.of("t0"))))
                .toList();
        Set<Class<?>> kinds = new HashSet<>();
        Random random = new Random(7);
        for (int round = 0; round < Integer.getInteger("flowproof.placements", 25); round++) {
            TableGraph plain = BruteForce.randomProgram(random);
            List<StateArray> register = List.of(new StateArray("r", "register", 1 + round % 3, 4));
            Random users = new Random(round * 7919L);
            TableGraph program = round % 2 == 0
                    ? plain
                    : plain.with(table -> users.nextBoolean() ? table.withState(0, register) : table);
            List<Placement> all = BruteForce.all(program, chip).toList();
            for (Objective objective : objectives) {
                LongStream values = all.stream().mapToLong(placement -> placement.value(objective));
                OptionalLong best = objective.table().isPresent()
                        ? BruteForce.mostEntries(program, chip, "t0")
                        : objective.isMaximised() ? values.max() : values.min();
                Mapping mapping = map(program, chip, objective);
                kinds.add(mapping.getClass());
                assertThat(
                                mapping instanceof Mapping.Placed placed && placed.isOptimal()
                                        ? OptionalLong.of(placed.value())
                                        : OptionalLong.empty())
                        .as("%s, %s: %s", program, objective, mapping)
                        .isEqualTo(best);
            }
        }
        assertThat(kinds).containsExactlyInAnyOrder(Mapping.Placed.class, Mapping.Refused.class);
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

    @Test
    void aRefusalNamesFewTablesAndASizeThatFits() throws IOException {
        TableGraph program = read(
                "tables: [{name: a, match: ternary, key_bits: 40, entries: 700000}, {name: b, match: lpm, key_bits: 40, entries: 400000}, {name: c, match: exact, key_bits: 8, entries: 9}]");
        Mapping.Refused refused = (Mapping.Refused) map(program, RMT, Objective.STAGES);
        assertThat(refused.conflict()).containsExactly("a", "b");
        assertThat(refused.reasons()).singleElement().asString().contains("550 TCAM blocks");
        assertThat(refused.remedies()).contains("it fits with --size a=624000, down from 700000");
        assertThat(((Mapping.Refused) map(
                                read("tables: [{name: w, match: ternary, key_bits: 641, entries: 1}]"),
                                RMT,
                                Objective.STAGES))
                        .reason())
                .contains("641 bits, and no stage can match more than 640");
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
