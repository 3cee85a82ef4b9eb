package flowproof.engine.placement.search;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Chip.Memory;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** FlexPipe: a piece is a run of rows across neighbouring blocks, and a table has at most one that starts in each block. */
final class FlexPipeModel implements ChipModel {
    private final Chip.FlexPipe chip;

    FlexPipeModel(Chip.FlexPipe chip) {
        this.chip = chip;
    }

    private List<Memory> memories(LogicalTable table, int stage) {
        return chip.memories().stream()
                .filter(memory ->
                        memory.stage() == stage && memory.matches().contains(table.matching()) && table.hasKey())
                .toList();
    }

    private static int across(LogicalTable table, Memory memory) {
        return (int) Rounding.ceiling(table.keyBits(), memory.width());
    }

    @Override
    public int grain() {
        return 1;
    }

    @Override
    public long most(LogicalTable table, int stage) {
        return memories(table, stage).stream()
                .mapToLong(memory -> (long) (memory.blocks() / across(table, memory)) * memory.rows())
                .sum();
    }

    @Override
    public long most(LogicalTable table) {
        return IntStream.rangeClosed(1, chip.stages())
                .mapToLong(stage -> most(table, stage))
                .max()
                .orElse(0);
    }

    @Override
    public List<Resource> resources() {
        return List.of();
    }

    @Override
    public String misfit(LogicalTable table) {
        int widest = chip.memories().stream()
                .filter(memory -> memory.matches().contains(table.matching()))
                .mapToInt(memory -> memory.blocks() * memory.width())
                .max()
                .orElse(0);
        return "its " + table.matching() + " key has " + table.keyBits() + " bits, and no stage can match more than "
                + widest;
    }

    @Override
    public Map<String, Chip> relaxations() {
        Map<String, Chip> chips = new TreeMap<>(Map.of(
                "the tables in a block",
                new Chip.FlexPipe(
                        chip.conditionals(), chip.keylessTables(), 2 * chip.tablesPerBlock(), chip.memories())));
        chip.memories()
                .forEach(doubled -> chips.put(
                        doubled.name() + " blocks",
                        new Chip.FlexPipe(
                                chip.conditionals(),
                                chip.keylessTables(),
                                chip.tablesPerBlock(),
                                chip.memories().stream()
                                        .map(each -> new Memory(
                                                each.name(),
                                                each.stage(),
                                                each.blocks() * (each.name().equals(doubled.name()) ? 2 : 1),
                                                each.rows(),
                                                each.width(),
                                                each.matches()))
                                        .toList())));
        return chips;
    }

    @Override
    public Shelf shelf(int stage) {
        Map<Memory, int[]> tops = new HashMap<>();
        Map<List<Object>, Set<String>> tenants = new HashMap<>();
        return (table, entries, isThrifty) -> {
            List<Piece> pieces = new ArrayList<>(table.hasKey() ? List.of() : List.of(Piece.keyless(table, stage)));
            long left = entries;
            Comparator<Memory> order = Comparator.comparingInt(
                    memory -> isThrifty ? memory.matches().size() : 0);
            for (Memory memory : memories(table, stage).stream().sorted(order).toList()) {
                int[] top = tops.computeIfAbsent(memory, unused -> new int[memory.blocks()]);
                int width = across(table, memory);
                for (int first = 0; first + width <= memory.blocks() && left > 0; first++) {
                    List<Set<String>> blocks = IntStream.range(first, first + width)
                            .mapToObj(
                                    block -> tenants.computeIfAbsent(List.of(memory, block), unused -> new HashSet<>()))
                            .toList();
                    int row = Arrays.stream(top, first, first + width).max().orElseThrow();
                    int taken = (int) Math.min(left, memory.rows() - row);
                    if (taken > 0
                            && blocks.stream()
                                    .allMatch(names ->
                                            names.contains(table.name()) || names.size() < chip.tablesPerBlock())) {
                        blocks.forEach(names -> names.add(table.name()));
                        Arrays.fill(top, first, first + width, row + taken);
                        pieces.add(new Piece(table.name(), stage, memory.name(), taken, width, 0, first, row));
                        left -= taken;
                    }
                }
            }
            return pieces;
        };
    }

    @Override
    public Encoding encode(CpModel model, int stage) {
        return new FlexPipeEncoding(model, stage);
    }

    /** What may lie in one block. */
    private record Block(List<IntervalVar> runs, LinearExprBuilder rows, Map<String, BoolVar> tables) {}

    private final class FlexPipeEncoding implements Encoding {
        private final CpModel model;
        private final int stage;
        private final Map<Memory, List<Block>> blocks = new LinkedHashMap<>();
        private final List<Function<CpSolver, Piece>> readers = new ArrayList<>();

        FlexPipeEncoding(CpModel model, int stage) {
            this.model = model;
            this.stage = stage;
        }

        @Override
        public LinearExpr add(LogicalTable table, long most, BoolVar isHere) {
            LinearExprBuilder all = LinearExpr.newBuilder();
            for (Memory memory : memories(table, stage)) {
                List<Block> own = blocks.computeIfAbsent(memory, unused -> Stream.generate(
                                () -> new Block(new ArrayList<>(), LinearExpr.newBuilder(), new LinkedHashMap<>()))
                        .limit(memory.blocks())
                        .toList());
                int width = across(table, memory);
                long room = Math.min(most, memory.rows());
                for (int first :
                        IntStream.rangeClosed(0, memory.blocks() - width).toArray()) {
                    BoolVar exists = model.newBoolVar("");
                    IntVar rows = model.newIntVar(0, room, "");
                    IntVar start = model.newIntVar(0, memory.rows(), "");
                    IntervalVar run = model.newOptionalIntervalVar(
                            start, rows, model.newIntVar(0, memory.rows(), ""), exists, "");
                    model.addLessOrEqual(rows, LinearExpr.term(exists, room));
                    model.addLessOrEqual(exists, rows);
                    model.addImplication(exists, isHere);
                    for (Block block : own.subList(first, first + width)) {
                        block.runs().add(run);
                        block.rows().add(rows);
                        model.addImplication(
                                exists, block.tables().computeIfAbsent(table.name(), unused -> model.newBoolVar("")));
                    }
                    all.add(rows);
                    readers.add(solved ->
                            new Piece(table.name(), stage, memory.name(), solved.value(rows), width, 0, first, (int)
                                    solved.value(start)));
                }
            }
            return all.build();
        }

        @Override
        public Map<Memory, LinearExpr> finish() {
            Map<Memory, LinearExpr> used = new LinkedHashMap<>();
            blocks.forEach((memory, all) -> {
                LinearExprBuilder count = LinearExpr.newBuilder();
                for (Block block : all) {
                    BoolVar isUsed = model.newBoolVar("");
                    model.addNoOverlap(block.runs());
                    model.addLessOrEqual(block.rows(), LinearExpr.term(isUsed, memory.rows()));
                    model.addLessOrEqual(
                            LinearExpr.sum(block.tables().values().toArray(BoolVar[]::new)),
                            LinearExpr.term(isUsed, chip.tablesPerBlock()));
                    count.add(isUsed);
                }
                used.put(memory, count.build());
            });
            return used;
        }

        @Override
        public List<Piece> pieces(CpSolver solved) {
            return readers.stream()
                    .map(reader -> reader.apply(solved))
                    .filter(piece -> piece.entries() > 0)
                    .toList();
        }
    }
}
