package flowproof.engine.placement.search;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.StateArray;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One instance of the placement problem: a program and a chip, with the bounds and the reduced dependencies that every
 * method uses.
 */
final class Problem {
    private final TableGraph program;
    private final Chip chip;
    private final ChipModel chipModel;
    private final List<SortedMap<Integer, Dependency>> incoming;
    private final Bounds forwards;
    private final Bounds backwards;

    /** The program must have no {@link #misfit}. */
    Problem(TableGraph program, Chip chip) {
        this.program = program;
        this.chip = chip;
        chipModel = ChipModel.of(chip);
        TableGraph reduced = program.reduced();
        incoming = reduced.incoming();
        forwards = new Bounds(reduced, chip, chipModel);
        backwards = new Bounds(reduced.reversed(), chip, chipModel);
    }

    /** Why a table does not fit the chip even alone. */
    static Optional<String> misfit(LogicalTable table, Chip chip) {
        ChipModel chipModel = ChipModel.of(chip);
        LongSummaryStatistics room = IntStream.rangeClosed(1, chip.stages())
                .mapToLong(stage -> table.hasKey()
                        ? chipModel.most(table, stage)
                        : chipModel.shelf(stage).take(table, 0, false).size())
                .summaryStatistics();
        if (!table.arrays().isEmpty() && room.getMax() < Math.max(1, table.entries())) {
            return misfit(table.withState(table.directBits(), List.of()), chip)
                    .or(() -> Optional.of("it must lie in one stage with "
                            + table.arrays().stream().map(StateArray::toString).collect(Collectors.joining(" and "))
                            + (room.getMax() == 0
                                    ? ", and no stage has room for that"
                                    : ", where " + room.getMax() + " of its " + table.entries() + " entries fit")));
        }
        long most = room.getSum();
        return most == 0
                ? Optional.of(
                        table.hasKey() ? chipModel.misfit(table) : "its action data is wider than the action crossbar")
                : Optional.of("it has " + table.entries() + " entries, and the whole chip holds " + most)
                        .filter(unused -> most < table.entries());
    }

    TableGraph program() {
        return program;
    }

    Chip chip() {
        return chip;
    }

    ChipModel chipModel() {
        return chipModel;
    }

    Bounds bounds() {
        return forwards;
    }

    int size() {
        return incoming.size();
    }

    LogicalTable table(int place) {
        return program.tables().get(place);
    }

    /** The dependencies of a table that no others imply, by the place of the table that it waits for. */
    SortedMap<Integer, Dependency> incoming(int table) {
        return incoming.get(table);
    }

    int gap(Dependency dependency) {
        return chip.separates(dependency.cause()) ? 1 : 0;
    }

    long delay(Dependency dependency) {
        return gap(dependency) == 0
                ? 0
                : Math.max(chip.cycles().stage(), chip.cycles().after(dependency.cause()));
    }

    long span(int table) {
        return chipModel.span(table(table));
    }

    /** How many stages must follow a table's last. */
    int tail(int table) {
        return backwards.start(size() - 1 - table) - 1;
    }

    /** How many stages there must be from a table's first on: the length of its critical path. */
    int height(int table) {
        return backwards.end(size() - 1 - table);
    }

    long fewestStages() {
        return Math.max(forwards.whole().stage(), backwards.whole().stage());
    }

    /** The longest chain in cycles, or as many stages as are needed one after another. */
    long fewestCycles() {
        Chip.Cycles cycles = chip.cycles();
        long[] ends = new long[size()];
        for (int table = 0; table < ends.length; table++) {
            long start = incoming(table).entrySet().stream()
                    .mapToLong(before -> ends[before.getKey()] + delay(before.getValue()))
                    .max()
                    .orElse(0);

            ends[table] =
                    Math.max(start + (span(table) - 1) * cycles.stage(), (forwards.end(table) - 1L) * cycles.stage());
        }
        return Math.max(Arrays.stream(ends).max().orElse(0), (fewestStages() - 1) * cycles.stage()) + cycles.last();
    }

    /** With the entries that a search has given beyond a table's size taken away again, unless it is the one to grow. */
    Placement placement(List<Piece> pieces, Optional<String> growing) {
        Map<String, Long> left =
                program.tables().stream().collect(Collectors.toMap(LogicalTable::name, LogicalTable::entries));
        growing.ifPresent(name -> left.put(name, Long.MAX_VALUE));
        // RMT's stages are all alike, so an empty one can be left out.
        List<Integer> used =
                pieces.stream().map(Piece::stage).distinct().sorted().toList();
        IntUnaryOperator closedUp = stage -> chip instanceof Chip.Rmt ? used.indexOf(stage) + 1 : stage;
        List<Piece> kept = new ArrayList<>();
        for (Piece piece :
                pieces.stream().sorted(Comparator.comparingInt(Piece::stage)).toList()) {
            long entries = Math.min(piece.entries(), left.getOrDefault(piece.table(), 0L));
            left.merge(piece.table(), -entries, Long::sum);
            if (entries > 0 || piece.memory().equals(Piece.NO_MEMORY)) {
                kept.add(new Piece(
                        piece.table(),
                        closedUp.applyAsInt(piece.stage()),
                        piece.memory(),
                        entries,
                        piece.blocks(),
                        piece.actionBlocks(),
                        piece.firstBlock(),
                        piece.firstRow()));
            }
        }
        return new Placement(program, chip, kept);
    }
}
