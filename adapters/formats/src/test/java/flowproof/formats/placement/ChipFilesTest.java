package flowproof.formats.placement;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.testing.Chips;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChipFilesTest {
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

    @Test
    void theShippedRmtIsThatOfThePaper() {
        assertThat(ChipFiles.read("rmt")).isEqualTo(Chips.RMT);
    }

    @Test
    void eachKeyOfEachFamilyIsRead() {
        assertThat(ChipFiles.parse("in", TINY.get("rmt"))).isEqualTo(Chips.TINY_RMT);
        assertThat(ChipFiles.parse("in", TINY.get("flexpipe"))).isEqualTo(Chips.TINY_FLEXPIPE);
    }
}
