package flowproof.engine.placement.search;

import static flowproof.engine.testing.Chips.RMT;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.StateArray;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.testing.Chips;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlacementTest {
    private static TableGraph independent(LogicalTable... tables) {
        return TableGraph.of("t", List.of(tables), List.of());
    }

    private static Mapping map(TableGraph program, Chip chip, Objective objective) {
        return Mapper.map(program, chip, objective, Budget.standard());
    }

    static List<Chip> tinyChips() {
        return List.of(Chips.TINY_RMT, Chips.TINY_FLEXPIPE);
    }

    /** Jose et al.: five words of 48 bits lie across three blocks of 80. */
    @Test
    void fiveMacAddressesPackIntoThreeBlocks() {
        TableGraph program = independent(new LogicalTable("dmac", LogicalTable.Matching.EXACT, 48, 5000, 0));
        Mapping.Placed placed =
                (Mapping.Placed) map(program, RMT, new Objective(Objective.Aim.MEMORY, Optional.empty()));
        assertThat(placed.placement().pieces()).containsExactly(new Piece("dmac", 1, "sram", 5000, 3, 0, 0, 0));
        assertThat(PlacementCheck.faults(
                        new Placement(program, RMT, List.of(new Piece("dmac", 1, "sram", 5001, 3, 0, 0, 0)))))
                .containsExactly("stage 1: dmac has too few blocks");
    }

    @ParameterizedTest
    @MethodSource("tinyChips")
    void eachObjectiveAgreesWithBruteForce(Chip chip) {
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
    void aRefusalNamesFewTablesAndASizeThatFits() {
        TableGraph program = independent(
                new LogicalTable("a", LogicalTable.Matching.TERNARY, 40, 700000, 0),
                new LogicalTable("b", LogicalTable.Matching.LPM, 40, 400000, 0),
                new LogicalTable("c", LogicalTable.Matching.EXACT, 8, 9, 0));
        Mapping.Refused refused = (Mapping.Refused) map(program, RMT, Objective.STAGES);
        assertThat(refused.conflict()).containsExactly("a", "b");
        assertThat(refused.reasons()).singleElement().asString().contains("550 TCAM blocks");
        assertThat(refused.remedies()).contains("it fits with --size a=624000, down from 700000");
        assertThat(((Mapping.Refused) map(
                                independent(new LogicalTable("w", LogicalTable.Matching.TERNARY, 641, 1, 0)),
                                RMT,
                                Objective.STAGES))
                        .reason())
                .contains("641 bits, and no stage can match more than 640");
    }
}
