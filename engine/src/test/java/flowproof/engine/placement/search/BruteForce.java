package flowproof.engine.placement.search;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.LogicalTable.Matching;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final Map<List<Object>, List<Piece>> pieces = new HashMap<>();

    private BruteForce(TableGraph program, Chip chip) {
        this.program = program;
        this.chip = chip;
    }

    static Stream<Placement> all(TableGraph program, Chip chip) {
        BruteForce search = new BruteForce(program, chip);
        Stream<List<Piece>> all = Stream.of(List.of());
        for (LogicalTable table : program.tables()) {
            all = all.flatMap(placed -> table.hasKey()
                    ? search.spread(table, table.entries(), 0, placed)
                    : IntStream.rangeClosed(1, chip.stages())
                            .mapToObj(stage ->
                                    with(placed, new Piece(table.name(), stage, Piece.NO_MEMORY, 0, 0, 0, 0, 0)))
                            .filter(search::isValid));
        }
        return all.map(placed -> new Placement(program, chip, placed));
    }

    static OptionalLong mostEntries(TableGraph program, Chip chip, String name) {
        return LongStream.iterate(
                        program.table(name).orElseThrow().entries(),
                        size -> all(program.sized(name, size), chip).findAny().isPresent(),
                        size -> size + 1)
                .max();
    }

    /** A spot is a memory, and on FlexPipe also one of its two first blocks. */
    private Stream<List<Piece>> spread(LogicalTable table, long left, int from, List<Piece> placed) {
        if (left == 0) {
            return Stream.of(placed);
        }
        return IntStream.range(from, 2 * chip.memories().size())
                .boxed()
                .flatMap(spot -> LongStream.rangeClosed(1, left).boxed().flatMap(entries -> pieces
                        .computeIfAbsent(
                                List.of(table, spot, entries),
                                unused -> pieces(table, chip.memories().get(spot / 2), spot % 2, entries))
                        .stream()
                        .map(piece -> with(placed, piece))
                        .filter(this::isValid)
                        .flatMap(more -> spread(table, left - entries, spot + 1, more))));
    }

    private List<Piece> pieces(LogicalTable table, Chip.Memory memory, int first, long entries) {
        Predicate<Piece> isValid = piece -> isValid(List.of(piece));
        if (chip instanceof Chip.FlexPipe) {
            int blocks = (table.keyBits() + memory.width() - 1) / memory.width();
            return IntStream.range(0, memory.rows())
                    .mapToObj(row ->
                            new Piece(table.name(), memory.stage(), memory.name(), entries, blocks, 0, first, row))
                    .filter(isValid)
                    .toList();
        }
        // The first that is valid has the fewest blocks of both kinds.
        return IntStream.range(0, first == 0 ? 25 : 0)
                .mapToObj(i -> new Piece(table.name(), memory.stage(), memory.name(), entries, i / 5, i % 5, 0, 0))
                .filter(isValid)
                .limit(1)
                .toList();
    }

    /** As a placement of the tables that have a piece so far, whatever their sizes. */
    private boolean isValid(List<Piece> placed) {
        Set<String> names = placed.stream().map(Piece::table).collect(Collectors.toSet());
        TableGraph part = new TableGraph(
                program.tables().stream()
                        .filter(table -> names.contains(table.name()))
                        .map(table -> table.sized(0))
                        .toList(),
                program.dependencies().stream()
                        .filter(each -> names.contains(each.from()) && names.contains(each.to()))
                        .toList());
        return PlacementCheck.faults(new Placement(part, chip, placed)).isEmpty();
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
                                    5 + random.nextInt(7),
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
