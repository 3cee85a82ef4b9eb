package flowproof.engine.capacity;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What the tables of a pipeline hold. For each table and each values of the registers it reads, a diagram over its fields. */
public final class Contents {
    private static final int PROBES = 100;

    private final ProgramSpace space;
    private final Datapath pipeline;
    private final Map<String, Map<List<Object>, Integer>> cells = new HashMap<>();
    private final Map<String, Move> misses = new HashMap<>();

    /** What an entry does. */
    public sealed interface Move {}

    /** Writes the table's register and goes on. */
    public record Jump(int write, String next) implements Move {}

    /** Gives the packet its action. */
    public record Act(Object action) implements Move {}

    /** The values that start here and differ only in so many low bits. */
    public record Block(BigInteger start, int freeBits) {
        /** The fewest blocks that make up the values from one to before another. */
        public static List<Block> covering(BigInteger from, BigInteger end) {
            List<Block> blocks = new ArrayList<>();
            for (BigInteger start = from; start.compareTo(end) < 0; ) {
                int free = Math.min(
                        end.subtract(start).bitLength() - 1,
                        start.signum() == 0 ? Integer.MAX_VALUE : start.getLowestSetBit());
                blocks.add(new Block(start, free));
                start = start.add(BigInteger.ONE.shiftLeft(free));
            }
            return blocks;
        }

        public boolean contains(BigInteger value) {
            return value.shiftRight(freeBits).equals(start.shiftRight(freeBits));
        }
    }

    /** One entry: a block for each field of the table, and a value for each register that it reads. The first to match wins. */
    public record Entry(List<Block> match, List<Object> reads, Move move) {}

    Contents(ProgramSpace space, Datapath pipeline) {
        this.space = space;
        this.pipeline = pipeline;
    }

    public Datapath pipeline() {
        return pipeline;
    }

    public MatchField field(String key) {
        return space.atoms(key).field();
    }

    /** Nothing if no packet comes to the table. */
    public Optional<Move> miss(Stage table) {
        return Optional.ofNullable(misses.get(table.name()));
    }

    /**
     * Fills the tables so that each does what is wanted of it: a diagram from the packets that come there to a move.
     * The miss entry takes the move that saves the most entries. Returns false if a table cannot tell what it must.
     */
    boolean fill(Function<Stage, Integer> wanted) {
        Diagrams dd = space.dd();
        Diagrams.Operator agree = dd.neutralOnZero((a, b) -> a == b ? a : -1);
        Map<String, Integer> registers = new HashMap<>();
        for (Stage table : pipeline.tables()) {
            int moves = wanted.apply(table);
            IntPredicate isOwn = space.variablesOf(table.keys());
            Map<List<Object>, Integer> own = new LinkedHashMap<>();
            Map<Integer, BigInteger> weights = new TreeMap<>();
            for (Map.Entry<Integer, Integer> key : Partition.of(
                            dd,
                            dd.ite(
                                    Rewrites.where(dd, moves, move -> move != 0),
                                    keyOf(table, registers),
                                    Diagrams.FALSE))
                    .entrySet()) {
                int cell = Rewrites.mergeOver(dd, dd.ite(key.getValue(), moves, Diagrams.FALSE), isOwn.negate(), agree);
                own.put(List.copyOf((List<?>) space.value(key.getKey())), cell);
                weigh(table, cell).forEach((move, weight) -> weights.merge(move, weight, BigInteger::add));
            }
            if (weights.containsKey(-1)) {
                return false;
            }
            weights.remove(0);
            weights.entrySet().stream()
                    .max(Map.Entry.comparingByValue())
                    .ifPresent(most -> misses.put(table.name(), (Move) space.value(most.getKey())));
            cells.put(table.name(), own);
            registers.put(table.name(), written(moves));
        }
        return true;
    }

    public BigInteger entryCount(Stage table) {
        BigInteger count = BigInteger.ZERO;
        for (int cell : cells(table).values()) {
            Map<Integer, BigInteger> weights = weigh(table, cell);
            Optional<Move> fallback = fallback(table, weights);
            count = count.add(fallback.equals(miss(table)) ? BigInteger.ZERO : BigInteger.ONE);
            count = weights.entrySet().stream()
                    .filter(move -> needsEntry(move.getKey(), fallback))
                    .map(Map.Entry::getValue)
                    .reduce(count, BigInteger::add);
        }
        return count;
    }

    /** Lists the entries, of which there may be very many: see {@link #entryCount}. */
    public List<Entry> entries(Stage table) {
        List<Entry> entries = new ArrayList<>();
        cells(table).forEach((reads, cell) -> {
            Optional<Move> fallback = fallback(table, weigh(table, cell));
            int listed = Rewrites.mapValues(space.dd(), cell, move -> needsEntry(move, fallback) ? move : 0);
            list(
                    table,
                    listed,
                    space.inOrder(table.keys()),
                    new HashMap<>(),
                    (blocks, move) -> entries.add(
                            new Entry(table.keys().stream().map(blocks::get).toList(), reads, move)));
            if (!fallback.equals(miss(table))) {
                entries.add(new Entry(
                        table.keys().stream()
                                .map(key -> anyValue(space.atoms(key)))
                                .toList(),
                        reads,
                        fallback.orElseThrow()));
            }
        });
        return entries;
    }

    boolean isWithinLimits() {
        return pipeline.tables().stream().allMatch(table -> table.maxRules()
                .map(most -> entryCount(table).compareTo(most) <= 0)
                .orElse(true));
    }

    /** Runs all packets through the tables by diagram, and some one by one beside the interpreter. Throws if the program does otherwise. */
    void prove(RouteProgram program) {
        Diagrams dd = space.dd();
        Map<String, Integer> registers = new HashMap<>();
        Map<String, Integer> reached =
                new HashMap<>(Map.of(pipeline.tables().get(0).name(), Diagrams.TRUE));
        int actions = Diagrams.FALSE;
        for (Stage table : pipeline.tables()) {
            int miss = miss(table).map(space::terminal).orElse(Diagrams.FALSE);
            int here =
                    dd.ite(reached.getOrDefault(table.name(), Diagrams.FALSE), keyOf(table, registers), Diagrams.FALSE);
            int moves = Diagrams.reduce(
                    Partition.of(dd, here).entrySet().stream()
                            .mapToInt(key -> dd.ite(
                                    key.getValue(),
                                    dd.orElse(
                                            cells(table)
                                                    .getOrDefault((List<?>) space.value(key.getKey()), Diagrams.FALSE),
                                            miss),
                                    Diagrams.FALSE))
                            .toArray(),
                    dd::orElse);
            for (String next : table.next()) {
                int jumping = Rewrites.where(
                        dd,
                        moves,
                        move -> space.value(move) instanceof Jump jump
                                && jump.next().equals(next)
                                && BigInteger.valueOf(jump.write()).bitLength() <= table.bits());
                reached.merge(next, jumping, dd::or);
            }
            actions = dd.orElse(
                    actions,
                    Rewrites.bind(
                            dd,
                            moves,
                            move -> space.value(move) instanceof Act act && table.egress()
                                    ? space.terminal(act.action())
                                    : Diagrams.FALSE));
            registers.put(table.name(), written(moves));
        }
        if (actions != space.of(program.result())) {
            throw new IllegalStateException("the tables that were built do not compute " + program.name());
        }
        Random random = new Random(1);
        for (int probe = 0; probe < PROBES; probe++) {
            Map<String, BigInteger> packet = new HashMap<>();
            for (MatchField field : program.fields()) {
                Atoms atoms = space.atoms(field.key());
                int atom = random.nextInt(atoms.count());
                packet.put(
                        field.key(),
                        atoms.starts()
                                .get(atom)
                                .add(new BigInteger(field.size().bitLength(), random).mod(atoms.size(atom, atom + 1))));
            }
            if (!space.evaluate(actions, key -> space.atoms(key).of(packet.getOrDefault(key, BigInteger.ZERO)))
                    .equals(program.run(packet))) {
                throw new IllegalStateException("the tables and the interpreter disagree on " + packet);
            }
        }
    }

    private Map<List<Object>, Integer> cells(Stage table) {
        return cells.getOrDefault(table.name(), Map.of());
    }

    private int keyOf(Stage table, Map<String, Integer> registers) {
        return space.tuple(table.reads().stream().map(registers::get).toList());
    }

    /** A register that is not written reads 0. */
    private int written(int moves) {
        return Rewrites.bind(
                space.dd(), moves, move -> space.terminal(space.value(move) instanceof Jump jump ? jump.write() : 0));
    }

    /** What a cell's other values get: the miss entry, or in a ternary table an entry of its own below the cell's others. */
    private Optional<Move> fallback(Stage table, Map<Integer, BigInteger> weights) {
        BigInteger saved = weights.entrySet().stream()
                .filter(move -> miss(table).equals(Optional.of(space.value(move.getKey()))))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse(BigInteger.ZERO);
        Optional<Map.Entry<Integer, BigInteger>> most =
                weights.entrySet().stream().filter(move -> move.getKey() != 0).max(Map.Entry.comparingByValue());
        boolean canMatchAll = table.matching() == Datapath.Matching.TERNARY
                || (table.matching() == Datapath.Matching.LPM && table.keys().size() == 1);
        return most.filter(move -> canMatchAll && move.getValue().compareTo(saved.add(BigInteger.ONE)) > 0)
                .map(move -> (Move) space.value(move.getKey()))
                .or(() -> miss(table));
    }

    private boolean needsEntry(int move, Optional<Move> fallback) {
        return move != 0 && !fallback.equals(Optional.of(space.value(move)));
    }

    private Map<Integer, BigInteger> weigh(Stage table, int cell) {
        return space.weigh(
                cell,
                table.keys(),
                (atoms, from, to) -> takesPrefixes(table, atoms)
                        ? BigInteger.valueOf(atoms.prefixes(from, to).size())
                        : atoms.size(from, to));
    }

    private boolean takesPrefixes(Stage table, Atoms atoms) {
        return table.matching() == Datapath.Matching.TERNARY
                || (table.matching() == Datapath.Matching.LPM
                        && Collections.max(table.keys(), Comparator.comparing(key -> field(key)
                                        .size()))
                                .equals(atoms.field().key()));
    }

    private static Block anyValue(Atoms atoms) {
        return new Block(
                BigInteger.ZERO, atoms.field().size().subtract(BigInteger.ONE).bitLength());
    }

    private void list(
            Stage table,
            int node,
            List<String> keys,
            Map<String, Block> blocks,
            BiConsumer<Map<String, Block>, Move> visitor) {
        if (node != Diagrams.FALSE && keys.isEmpty()) {
            visitor.accept(blocks, (Move) space.value(space.dd().value(node)));
        } else if (node != Diagrams.FALSE) {
            Atoms atoms = space.atoms(keys.get(0));
            space.forEachRun(node, keys.get(0), (from, to, below) -> {
                Stream<Block> each = takesPrefixes(table, atoms)
                        ? atoms.prefixes(from, to).stream()
                        : LongStream.range(
                                        0,
                                        below == Diagrams.FALSE
                                                ? 0
                                                : atoms.size(from, to).longValueExact())
                                .mapToObj(offset ->
                                        new Block(atoms.starts().get(from).add(BigInteger.valueOf(offset)), 0));
                each.forEach(block -> {
                    blocks.put(keys.get(0), block);
                    list(table, below, keys.subList(1, keys.size()), blocks, visitor);
                });
            });
        }
    }
}
