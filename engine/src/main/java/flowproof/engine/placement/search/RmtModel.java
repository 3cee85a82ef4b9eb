package flowproof.engine.placement.search;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Chip.Bank;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Rounding;
import flowproof.engine.placement.StateArray;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** RMT: packing units in SRAM, whole rows of blocks in TCAM, action data beside the entries, and three crossbars. */
final class RmtModel implements ChipModel {
    private final Chip.Rmt chip;
    private final Map<List<Object>, Option> options = new HashMap<>();

    /**
     * One way to hold a table's entries.
     *
     * @param holds for each number of blocks, how many entries
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Option(String memory, Bank bank, Packing packing, long[] holds) {
        int blocksFor(long entries) {
            return IntStream.range(0, holds.length)
                    .filter(blocks -> holds[blocks] >= entries)
                    .findFirst()
                    .orElseThrow();
        }
    }

    RmtModel(Chip.Rmt chip) {
        this.chip = chip;
    }

    private List<Option> options(LogicalTable table) {
        Option tcam = option(Chip.Rmt.TCAM, chip.tcam(), table.keyBits(), 1);
        return table.matching() == LogicalTable.Matching.EXACT
                ? List.of(option(Chip.Rmt.SRAM, chip.sram(), table.keyBits(), chip.packingBlocks()), tcam)
                : List.of(tcam);
    }

    private Option option(String memory, Bank bank, int bits, int mostBlocks) {
        return options.computeIfAbsent(List.of(memory, bits, mostBlocks), unused -> {
            // TCAM holds one word in a row, however narrow.
            Packing packing = Packing.of(
                    memory.equals(Chip.Rmt.TCAM) ? Math.max(bits, bank.width()) : bits, bank.width(), mostBlocks);
            return new Option(
                    memory,
                    bank,
                    packing,
                    Arrays.stream(packing.words(bank.blocks()))
                            .mapToLong(words -> (long) words * bank.rows())
                            .toArray());
        });
    }

    private Optional<Option> actionData(LogicalTable table) {
        int bits = table.actionBits() + table.directBits();
        return bits == 0 ? Optional.empty() : Optional.of(option(Chip.Rmt.SRAM, chip.sram(), bits, 1));
    }

    private int crossbarUnits(LogicalTable table) {
        return (int) Rounding.ceiling(table.keyBits(), chip.crossbarUnitBits());
    }

    private Piece piece(LogicalTable table, int stage, Option option, long entries) {
        return new Piece(
                table.name(),
                stage,
                option.memory(),
                entries,
                option.blocksFor(entries),
                actionData(table).map(data -> data.blocksFor(entries)).orElse(0),
                0,
                0);
    }

    @Override
    public int grain() {
        return BigInteger.valueOf(chip.sram().rows())
                .gcd(BigInteger.valueOf(chip.tcam().rows()))
                .intValue();
    }

    @Override
    public long most(LogicalTable table, int stage) {
        return most(table);
    }

    @Override
    public long most(LogicalTable table) {
        // The two memories compete only for action data, so each alone bounds its share.
        long inBoth = options(table).stream()
                .mapToLong(option -> new RmtShelf(1).room(table, option))
                .sum();
        return Math.min(
                inBoth,
                actionData(table)
                        .map(data -> data.holds()[chip.sram().blocks()])
                        .orElse(inBoth));
    }

    @Override
    public List<Resource> resources() {
        Predicate<LogicalTable> needsTcam = table -> table.hasKey() && table.matching() != LogicalTable.Matching.EXACT;
        ToLongFunction<LogicalTable> span = this::span;
        ToLongFunction<LogicalTable> units = table -> crossbarUnits(table) * span.applyAsLong(table);
        ToLongFunction<LogicalTable> actionBlocks = table -> table.hasKey()
                ? actionData(table).map(data -> fewestBlocks(table, data)).orElse(0L)
                : 0;
        ToLongFunction<LogicalTable> matchBlocks = table -> table.hasKey()
                ? options(table).stream()
                        .mapToLong(option -> fewestBlocks(table, option))
                        .min()
                        .orElseThrow()
                : 0;
        return List.of(
                new Resource(
                        "TCAM blocks",
                        chip.tcam().blocks(),
                        table -> needsTcam.test(table)
                                ? Rounding.ceiling(table.keyBits(), chip.tcam().width())
                                        * Rounding.ceiling(
                                                table.entries(), chip.tcam().rows())
                                : 0),
                new Resource(
                        "blocks of SRAM and TCAM",
                        (long) chip.sram().blocks() + chip.tcam().blocks(),
                        table -> matchBlocks.applyAsLong(table) + actionBlocks.applyAsLong(table)),
                new Resource("SRAM blocks for action data", chip.sram().blocks(), actionBlocks),
                new Resource(
                        "units of the TCAM crossbar",
                        chip.tcam().crossbarUnits(),
                        table -> needsTcam.test(table) ? units.applyAsLong(table) : 0),
                new Resource(
                        "places on the TCAM crossbar",
                        chip.tcam().tables(),
                        table -> needsTcam.test(table) ? span.applyAsLong(table) : 0),
                new Resource(
                        "units of the match crossbars",
                        (long) chip.sram().crossbarUnits() + chip.tcam().crossbarUnits(),
                        units),
                new Resource(
                        "places on the match crossbars",
                        (long) chip.sram().tables() + chip.tcam().tables(),
                        table -> table.hasKey() ? span.applyAsLong(table) : 0),
                new Resource(
                        "bits of the action crossbar",
                        chip.actionCrossbarBits(),
                        table -> table.actionBits() * span.applyAsLong(table)));
    }

    private static long fewestBlocks(LogicalTable table, Option option) {
        return option.packing().units().stream()
                .mapToLong(unit -> Rounding.ceiling(
                        table.entries() * unit.blocks(),
                        (long) unit.words() * option.bank().rows()))
                .min()
                .orElseThrow();
    }

    @Override
    public String misfit(LogicalTable table) {
        int widest = options(table).stream()
                .mapToInt(option -> Math.min(
                        option.bank().crossbarUnits() * chip.crossbarUnitBits(),
                        option.bank().blocks() * option.bank().width()))
                .max()
                .orElseThrow();
        return table.keyBits() > widest
                ? "its key has " + table.keyBits() + " bits, and no stage can match more than " + widest
                : table.actionBits() > chip.actionCrossbarBits()
                        ? "its action data has " + table.actionBits() + " bits, and the action crossbar has "
                                + chip.actionCrossbarBits()
                        : "no stage has the blocks for its key and its action data together";
    }

    @Override
    public Map<String, Chip> relaxations() {
        UnaryOperator<Bank> blocks =
                bank -> new Bank(2 * bank.blocks(), bank.rows(), bank.width(), bank.tables(), bank.crossbarUnits());
        UnaryOperator<Bank> crossbar =
                bank -> new Bank(bank.blocks(), bank.rows(), bank.width(), 2 * bank.tables(), 2 * bank.crossbarUnits());
        return new TreeMap<>(Map.of(
                "SRAM blocks", with(blocks.apply(chip.sram()), chip.tcam(), chip.actionCrossbarBits()),
                "TCAM blocks", with(chip.sram(), blocks.apply(chip.tcam()), chip.actionCrossbarBits()),
                "the match crossbars",
                        with(crossbar.apply(chip.sram()), crossbar.apply(chip.tcam()), chip.actionCrossbarBits()),
                "the action crossbar", with(chip.sram(), chip.tcam(), 2 * chip.actionCrossbarBits())));
    }

    private Chip with(Bank sram, Bank tcam, int actionBits) {
        return new Chip.Rmt(
                chip.stages(),
                chip.conditionals(),
                chip.keylessTables(),
                sram,
                tcam,
                chip.packingBlocks(),
                chip.crossbarUnitBits(),
                actionBits,
                chip.cycles());
    }

    @Override
    public Shelf shelf(int stage) {
        return new RmtShelf(stage);
    }

    @Override
    public Encoding encode(CpModel model, int stage) {
        return new RmtEncoding(model, stage);
    }

    private final class RmtShelf implements Shelf {
        private final int stage;
        private final Map<String, Integer> blocks = new HashMap<>();
        private final Map<String, Integer> units = new HashMap<>();
        private final Map<String, Integer> tables = new HashMap<>();
        private final Set<StateArray> arrays = new HashSet<>();
        private int actionBits;

        RmtShelf(int stage) {
            this.stage = stage;
        }

        @Override
        public List<Piece> take(LogicalTable table, long entries, boolean isThrifty) {
            List<Piece> pieces = new ArrayList<>();
            if (!table.hasKey()
                    && actionBits + table.actionBits() <= chip.actionCrossbarBits()
                    && freeSram(table) >= 0) {
                pieces.add(Piece.keyless(table, stage));
                admitArrays(table);
            }
            long left = entries;
            for (Option option : table.hasKey() ? options(table) : List.<Option>of()) {
                long taken = Math.min(left, room(table, option));
                boolean isScarce = isThrifty
                        && table.matching() == LogicalTable.Matching.EXACT
                        && option.memory().equals(Chip.Rmt.TCAM);
                if (taken > 0 && !(isScarce && taken < left)) {
                    Piece piece = piece(table, stage, option, taken);
                    admitArrays(table);
                    blocks.merge(option.memory(), piece.blocks(), Integer::sum);
                    blocks.merge(Chip.Rmt.SRAM, piece.actionBlocks(), Integer::sum);
                    units.merge(option.memory(), crossbarUnits(table), Integer::sum);
                    tables.merge(option.memory(), 1, Integer::sum);
                    pieces.add(piece);
                    left -= taken;
                }
            }
            actionBits += pieces.isEmpty() ? 0 : table.actionBits();
            return pieces;
        }

        private void admitArrays(LogicalTable table) {
            blocks.put(Chip.Rmt.SRAM, chip.sram().blocks() - (int) freeSram(table));
            arrays.addAll(table.arrays());
        }

        /** What is left once the table's arrays are here; below 0 if they do not fit. */
        private long freeSram(LogicalTable table) {
            long free = (long) chip.sram().blocks() - blocks.getOrDefault(Chip.Rmt.SRAM, 0);
            for (StateArray array : table.arrays()) {
                free -= arrays.contains(array) ? 0 : array.blocks(chip.sram());
            }
            return free;
        }

        long room(LogicalTable table, Option option) {
            if (freeSram(table) < 0
                    || actionBits + table.actionBits() > chip.actionCrossbarBits()
                    || tables.getOrDefault(option.memory(), 0) >= option.bank().tables()
                    || units.getOrDefault(option.memory(), 0) + crossbarUnits(table)
                            > option.bank().crossbarUnits()) {
                return 0;
            }
            int freeSram = (int) freeSram(table);
            int free = option.memory().equals(Chip.Rmt.SRAM)
                    ? freeSram
                    : option.bank().blocks() - blocks.getOrDefault(option.memory(), 0);
            return actionData(table)
                    .map(data -> option.memory().equals(Chip.Rmt.TCAM)
                            ? Math.min(option.holds()[free], data.holds()[freeSram])
                            : IntStream.rangeClosed(0, free)
                                    .mapToLong(own -> Math.min(option.holds()[own], data.holds()[free - own]))
                                    .max()
                                    .orElse(0))
                    .orElse(option.holds()[free]);
        }
    }

    private final class RmtEncoding implements Encoding {
        private final CpModel model;
        private final int stage;
        private final Map<String, LinearExprBuilder> sums = new HashMap<>();
        private final Map<StateArray, BoolVar> arrays = new HashMap<>();
        private final List<Function<CpSolver, Optional<Piece>>> readers = new ArrayList<>();

        RmtEncoding(CpModel model, int stage) {
            this.model = model;
            this.stage = stage;
        }

        @Override
        public LinearExpr add(LogicalTable table, long most, BoolVar isHere) {
            sum("action bits").addTerm(isHere, table.actionBits());
            table.arrays().forEach(array -> model.addImplication(isHere, arrays.computeIfAbsent(array, this::reserve)));
            LinearExprBuilder all = LinearExpr.newBuilder();
            for (Option option : table.hasKey() ? options(table) : List.<Option>of()) {
                long room = Math.min(most, new RmtShelf(stage).room(table, option) / grain());
                IntVar entries = model.newIntVar(0, room, "");
                BoolVar matches = options(table).size() == 1 ? isHere : model.newBoolVar("");
                model.addImplication(matches, isHere);
                model.addLessOrEqual(entries, LinearExpr.term(matches, room));
                hold(entries, room, option);
                actionData(table).ifPresent(data -> hold(entries, room, data));
                sum(option.memory() + " tables").add(matches);
                sum(option.memory() + " units").addTerm(matches, crossbarUnits(table));
                all.add(entries);
                readers.add(solved -> Optional.of(solved.value(entries) * grain())
                        .filter(count -> count > 0)
                        .map(count -> piece(table, stage, option, count)));
            }
            return all.build();
        }

        private BoolVar reserve(StateArray array) {
            BoolVar isHere = model.newBoolVar("");
            sum(Chip.Rmt.SRAM).addTerm(isHere, array.blocks(chip.sram()));
            return isHere;
        }

        /** Takes enough packing units for the entries. */
        private void hold(IntVar entries, long most, Option option) {
            LinearExprBuilder held = LinearExpr.newBuilder();
            for (Packing.Unit unit : option.packing().units()) {
                long each = Math.min(
                        Math.max(most, 1), (long) unit.words() * option.bank().rows() / grain());
                IntVar count = model.newIntVar(
                        0, Math.min(option.bank().blocks() / unit.blocks(), Rounding.ceiling(most, each)), "");
                held.addTerm(count, each);
                sum(option.memory()).addTerm(count, unit.blocks());
            }
            model.addLessOrEqual(entries, held);
        }

        @Override
        public Map<Chip.Memory, LinearExpr> finish() {
            model.addLessOrEqual(sum("action bits"), chip.actionCrossbarBits());
            Map<Chip.Memory, LinearExpr> used = new LinkedHashMap<>();
            for (Chip.Memory memory : chip.memories().stream()
                    .filter(each -> each.stage() == stage)
                    .toList()) {
                Bank bank = memory.name().equals(Chip.Rmt.SRAM) ? chip.sram() : chip.tcam();
                model.addLessOrEqual(sum(memory.name()), bank.blocks());
                model.addLessOrEqual(sum(memory.name() + " tables"), bank.tables());
                model.addLessOrEqual(sum(memory.name() + " units"), bank.crossbarUnits());
                used.put(memory, sum(memory.name()).build());
            }
            return used;
        }

        @Override
        public List<Piece> pieces(CpSolver solved) {
            return readers.stream()
                    .flatMap(reader -> reader.apply(solved).stream())
                    .toList();
        }

        private LinearExprBuilder sum(String name) {
            return sums.computeIfAbsent(name, unused -> LinearExpr.newBuilder());
        }
    }
}
