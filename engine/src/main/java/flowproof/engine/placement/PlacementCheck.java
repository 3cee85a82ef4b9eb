package flowproof.engine.placement;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Checks a placement against the chip's own numbers. It shares no code with the search, so that a fault there shows
 * here.
 */
public final class PlacementCheck {
    private final Chip chip;
    private final Map<String, LogicalTable> tables = new LinkedHashMap<>();
    private final List<String> faults = new ArrayList<>();

    private PlacementCheck(Chip chip) {
        this.chip = chip;
    }

    /** None if the placement is valid. */
    public static List<String> faults(Placement placement) {
        PlacementCheck check = new PlacementCheck(placement.chip());
        placement.program().tables().forEach(table -> check.tables.put(table.name(), table));
        Map<String, List<Piece>> byTable = placement.pieces().stream().collect(Collectors.groupingBy(Piece::table));
        if (!byTable.keySet().equals(check.tables.keySet())) {
            return List.of("the placed tables are not those of the program");
        }
        byTable.forEach((name, pieces) -> check.need(
                pieces.stream().mapToLong(Piece::entries).sum()
                        >= check.table(name).entries(),
                name + " lacks entries"));
        for (Dependency each : placement.program().dependencies()) {
            int end = byTable.getOrDefault(each.from(), List.of()).stream()
                    .mapToInt(Piece::stage)
                    .max()
                    .orElseThrow();
            int start = byTable.getOrDefault(each.to(), List.of()).stream()
                    .mapToInt(Piece::stage)
                    .min()
                    .orElseThrow();
            check.need(
                    check.chip.separates(each.cause()) ? start > end : start >= end,
                    each.to() + " starts too early for " + each.from());
        }
        Map<StateArray, Integer> homes = new LinkedHashMap<>();
        for (Piece piece : placement.pieces()) {
            for (StateArray array : check.table(piece.table()).arrays()) {
                check.need(
                        homes.computeIfAbsent(array, unused -> piece.stage()) == piece.stage(),
                        array + " is used in several stages");
            }
        }
        placement.pieces().stream().collect(Collectors.groupingBy(Piece::stage)).forEach(check::stage);
        return check.faults;
    }

    private void stage(int stage, List<Piece> pieces) {
        String where = "stage " + stage + ": ";
        need(stage >= 1 && stage <= chip.stages(), where + "the chip has none");
        need(count(pieces, LogicalTable.Matching.CONDITIONAL) <= chip.conditionals(), where + "too many conditionals");
        need(count(pieces, LogicalTable.Matching.KEYLESS) <= chip.keylessTables(), where + "too many keyless tables");
        for (Piece piece : pieces) {
            LogicalTable table = table(piece.table());
            need(
                    !table.hasKey()
                            ? piece.memory().equals(Piece.NO_MEMORY)
                            : piece.entries() > 0
                                    && chip.memories().stream()
                                            .anyMatch(memory -> memory.stage() == stage
                                                    && memory.name().equals(piece.memory())
                                                    && memory.matches().contains(table.matching())),
                    where + table.name() + " cannot match in " + piece.memory());
        }
        if (chip instanceof Chip.Rmt rmt) {
            bank(
                    rmt,
                    where,
                    pieces,
                    Chip.Rmt.SRAM,
                    rmt.sram(),
                    pieces.stream().mapToInt(Piece::actionBlocks).sum() + arrayBlocks(rmt.sram(), pieces));
            bank(rmt, where, pieces, Chip.Rmt.TCAM, rmt.tcam(), 0);
            need(
                    pieces.stream()
                                    .map(Piece::table)
                                    .distinct()
                                    .mapToInt(name -> table(name).actionBits())
                                    .sum()
                            <= rmt.actionCrossbarBits(),
                    where + "the action crossbar is overfull");
        } else {
            chip.memories().stream()
                    .filter(memory -> memory.stage() == stage)
                    .forEach(memory -> shared(
                            (Chip.FlexPipe) chip,
                            where,
                            memory,
                            pieces.stream()
                                    .filter(piece -> piece.memory().equals(memory.name()))
                                    .toList()));
        }
    }

    private long arrayBlocks(Chip.Bank sram, List<Piece> pieces) {
        return pieces.stream()
                .flatMap(piece -> table(piece.table()).arrays().stream())
                .distinct()
                .mapToLong(array -> {
                    int wide = across(array.bits(), sram.width());
                    long rows = -Math.floorDiv(-array.cells(), wide * sram.width() / array.bits());
                    return wide * -Math.floorDiv(-rows, sram.rows());
                })
                .sum();
    }

    private void bank(Chip.Rmt rmt, String where, List<Piece> all, String name, Chip.Bank bank, long otherBlocks) {
        List<Piece> pieces =
                all.stream().filter(piece -> piece.memory().equals(name)).toList();
        int units = 0;
        for (Piece piece : pieces) {
            LogicalTable table = table(piece.table());
            long holds = name.equals(Chip.Rmt.SRAM)
                    ? packed(rmt, table.keyBits(), piece.blocks())
                    : piece.blocks() / across(table.keyBits(), bank.width()) * (long) bank.rows();
            need(piece.entries() <= holds, where + table.name() + " has too few blocks");
            int dataBits = table.actionBits() + table.directBits();
            if (dataBits > 0) {
                int unit = across(dataBits, rmt.sram().width());
                need(
                        piece.entries()
                                <= piece.actionBlocks()
                                        / unit
                                        * (long) (unit * rmt.sram().width() / dataBits)
                                        * rmt.sram().rows(),
                        where + table.name() + " has too few action blocks");
            }
            units += across(table.keyBits(), rmt.crossbarUnitBits());
        }
        need(
                pieces.stream().mapToInt(Piece::blocks).sum() + otherBlocks <= bank.blocks(),
                where + "too many blocks of " + name);
        need(
                pieces.size() <= bank.tables() && units <= bank.crossbarUnits(),
                where + "the crossbar of " + name + " is overfull");
    }

    /** The most entries that any mix of packing units holds. */
    private static long packed(Chip.Rmt rmt, int keyBits, int blocks) {
        long[] most = new long[blocks + 1];
        for (int total = 1; total <= blocks; total++) {
            for (int unit = 1;
                    unit
                            <= Math.min(
                                    total,
                                    Math.max(
                                            rmt.packingBlocks(),
                                            across(keyBits, rmt.sram().width())));
                    unit++) {
                most[total] = Math.max(
                        most[total],
                        most[total - unit]
                                + (long) (unit * rmt.sram().width() / keyBits)
                                        * rmt.sram().rows());
            }
        }
        return most[blocks];
    }

    private void shared(Chip.FlexPipe flexPipe, String where, Chip.Memory memory, List<Piece> pieces) {
        for (Piece piece : pieces) {
            need(
                    piece.blocks() * memory.width() >= table(piece.table()).keyBits()
                            && piece.firstBlock() >= 0
                            && piece.firstBlock() + piece.blocks() <= memory.blocks()
                            && piece.firstRow() >= 0
                            && piece.firstRow() + piece.entries() <= memory.rows(),
                    where + piece.table() + " does not lie within " + memory.name());
        }
        for (int block = 0; block < memory.blocks(); block++) {
            int own = block;
            List<Piece> inBlock = pieces.stream()
                    .filter(piece -> piece.firstBlock() <= own && own < piece.firstBlock() + piece.blocks())
                    .sorted(Comparator.comparingInt(Piece::firstRow))
                    .toList();
            need(
                    inBlock.stream().map(Piece::table).distinct().count() <= flexPipe.tablesPerBlock(),
                    where + "too many tables share a block of " + memory.name());
            for (int i = 1; i < inBlock.size(); i++) {
                need(
                        inBlock.get(i - 1).firstRow() + inBlock.get(i - 1).entries()
                                <= inBlock.get(i).firstRow(),
                        where + "two tables share a row of " + memory.name());
            }
        }
    }

    private long count(List<Piece> pieces, LogicalTable.Matching matching) {
        return pieces.stream()
                .filter(piece -> table(piece.table()).matching() == matching)
                .count();
    }

    private static int across(int bits, int width) {
        return (int) Math.ceil((double) bits / width);
    }

    private LogicalTable table(String name) {
        return requireNonNull(tables.get(name));
    }

    private void need(boolean holds, String otherwise) {
        if (!holds) {
            faults.add(otherwise);
        }
    }
}
