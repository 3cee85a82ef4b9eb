package flowproof.formats;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.LogicalTable.Matching;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Every placement of a few tiny tables that the checker accepts. It knows nothing of bounds or of the solver. */
final class BruteForce {
    private final TableGraph program;
    private final Chip chip;
    private final Objective objective;
    private OptionalLong best = OptionalLong.empty();

    private BruteForce(TableGraph program, Chip chip, Objective objective) {
        this.program = program;
        this.chip = chip;
        this.objective = objective;
    }

    static OptionalLong best(TableGraph program, Chip chip, Objective objective) {
        if (objective.table().isPresent()) {
            String name = objective.table().get();
            return LongStream.iterate(
                            program.table(name).orElseThrow().entries(),
                            size -> best(program.sized(name, size), chip, Objective.STAGES)
                                    .isPresent(),
                            size -> size + 1)
                    .max();
        }
        BruteForce search = new BruteForce(program, chip, objective);
        search.place(0, List.of());
        return search.best;
    }

    private void place(int count, List<Piece> pieces) {
        List<LogicalTable> placed = program.tables().subList(0, count);
        Set<String> names = placed.stream().map(LogicalTable::name).collect(Collectors.toSet());
        Placement placement = new Placement(
                new TableGraph(
                        placed,
                        program.dependencies().stream()
                                .filter(each -> names.contains(each.to()))
                                .toList()),
                chip,
                pieces);
        if (!PlacementCheck.faults(placement).isEmpty()) {
            return;
        }
        if (count == program.tables().size()) {
            LongStream values = LongStream.concat(best.stream(), LongStream.of(placement.value(objective)));
            best = objective.isMaximised() ? values.max() : values.min();
            return;
        }
        LogicalTable table = program.tables().get(count);
        if (table.hasKey()) {
            spread(count, table, table.entries(), 0, pieces);
        } else {
            IntStream.rangeClosed(1, chip.stages())
                    .forEach(stage -> place(
                            count + 1, with(pieces, new Piece(table.name(), stage, Piece.NO_MEMORY, 0, 0, 0, 0, 0))));
        }
    }

    /** A spot is a memory, and on FlexPipe also one of its two first blocks. */
    private void spread(int count, LogicalTable table, long left, int spot, List<Piece> pieces) {
        if (left == 0) {
            place(count + 1, pieces);
        } else if (spot < 2 * chip.memories().size()) {
            spread(count, table, left, spot + 1, pieces);
            Chip.Memory memory = chip.memories().get(spot / 2);
            for (long entries = 1; entries <= left && memory.matches().contains(table.matching()); entries++) {
                for (Piece piece : pieces(table, memory, spot % 2, entries)) {
                    spread(count, table, left - entries, spot + 1, with(pieces, piece));
                }
            }
        }
    }

    private List<Piece> pieces(LogicalTable table, Chip.Memory memory, int first, long entries) {
        Predicate<Piece> isValid = piece -> PlacementCheck.faults(
                        new Placement(new TableGraph(List.of(table.sized(entries)), List.of()), chip, List.of(piece)))
                .isEmpty();
        if (chip instanceof Chip.FlexPipe) {
            int blocks = (table.keyBits() + memory.width() - 1) / memory.width();
            return IntStream.range(0, memory.rows())
                    .mapToObj(row ->
                            new Piece(table.name(), memory.stage(), memory.name(), entries, blocks, 0, first, row))
                    .filter(isValid)
                    .toList();
        }
        // The first that is valid has the fewest blocks of both kinds.
        return IntStream.range(0, first == 0 ? 36 : 0)
                .mapToObj(i -> new Piece(table.name(), memory.stage(), memory.name(), entries, i / 6, i % 6, 0, 0))
                .filter(isValid)
                .limit(1)
                .toList();
    }

    private static List<Piece> with(List<Piece> pieces, Piece piece) {
        return Stream.concat(pieces.stream(), Stream.of(piece)).toList();
    }

    static TableGraph randomProgram(Random random) {
        List<LogicalTable> tables = new ArrayList<>();
        List<Dependency> dependencies = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Matching matching = List.of(
                            Matching.EXACT, Matching.EXACT, Matching.LPM, Matching.TERNARY, Matching.CONDITIONAL)
                    .get(random.nextInt(i == 0 ? 4 : 5));
            tables.add(
                    matching == Matching.CONDITIONAL
                            ? new LogicalTable("t" + i, matching, 0, 0, 0)
                            : new LogicalTable(
                                    "t" + i,
                                    matching,
                                    3 + random.nextInt(9),
                                    1 + random.nextInt(3),
                                    4 * random.nextInt(3)));
            for (int earlier = 0; earlier < i; earlier++) {
                if (random.nextInt(5) < 2) {
                    dependencies.add(new Dependency(
                            "t" + earlier, "t" + i, Dependency.Cause.values()[random.nextInt(4)], List.of()));
                }
            }
        }
        return new TableGraph(tables, dependencies);
    }
}
