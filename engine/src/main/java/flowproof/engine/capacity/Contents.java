package flowproof.engine.capacity;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.classifier.Entry;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The entries of all tables of a pipeline. They are the witness that it realizes a program. */
public final class Contents {
    /** The most entries of one table that are listed. Beyond that, entries with exact keys are only counted. */
    public static final int MOST_LISTED = 500_000;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final Map<String, TableContents> tables;

    /** What an entry does. */
    public sealed interface Move {}

    /** Writes the table's register and goes on. */
    public record Jump(int write, String next) implements Move {}

    /** Gives the packet its action. */
    public record Act(Object action) implements Move {}

    /** A prefix: the values that differ from its start only in so many low bits. */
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

    public Contents(ComputationalLoad load, Datapath pipeline, Map<String, TableContents> tables) {
        this.load = load;
        this.pipeline = pipeline;
        this.tables = Map.copyOf(tables);
    }

    /** Entries that were found and proved in another way, by the names of their tables, the highest priority first. */
    public static Contents of(ComputationalLoad load, Datapath pipeline, Map<String, List<Entry>> entries) {
        Map<String, TableContents> tables = new HashMap<>();
        entries.forEach((name, own) -> tables.put(name, TableContents.listed(ANYTHING, own)));
        return new Contents(load, pipeline, tables);
    }

    public Datapath pipeline() {
        return pipeline;
    }

    public MatchField field(String key) {
        return load.field(key);
    }

    /** The move of the miss entry. Empty if no packet misses. */
    public Optional<Move> miss(Stage table) {
        return tableContents(table).miss().map(Move.class::cast);
    }

    public BigInteger entryCount(Stage table) {
        return tableContents(table).count();
    }

    /**
     * Lists the entries, of which there may be very many: see {@link #entryCount}. The first to match wins. Their outcomes are
     * {@link Move}s, and they match registers under the keys of {@link Registers}.
     */
    public List<Entry> entries(Stage table) {
        return tableContents(table).entries().get();
    }

    public TableContents tableContents(Stage table) {
        return tables.getOrDefault(table.name(), TableContents.EMPTY);
    }

    /** The first table that has more entries than it holds. */
    public Optional<Stage> overfull() {
        return pipeline.tables().stream()
                .filter(table -> !tableContents(table).isWithin(table))
                .findFirst();
    }
}
