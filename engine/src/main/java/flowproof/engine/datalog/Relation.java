package flowproof.engine.datalog;

import flowproof.engine.diagram.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A set of tuples of ints, in one array in the order of their arrival. Rows never move, so what a round of evaluation
 * adds is a range of rows, and a row's number tells when it was derived.
 */
public final class Relation {
    private static final int NEAR_BITS = 3;

    private final Program.Schema schema;
    private final int arity;
    private final Map<List<Integer>, Index> indexes = new HashMap<>();
    private int[] cells = new int[16];
    private int size;

    /** Open-addressed: a tuple's hash in the high half, and its row + 1 in the low. */
    private long[] table = new long[16];

    /** The number of rows at the start of each round of its stratum. */
    private final IntList rounds = new IntList();

    Relation(Program.Schema schema) {
        this.schema = schema;
        arity = schema.kinds().size();
    }

    public Program.Schema schema() {
        return schema;
    }

    public int size() {
        return size;
    }

    public int get(int row, int column) {
        return cells[row * arity + column];
    }

    /** Returns whether the tuple is new. The array is copied. */
    public boolean add(int[] tuple) {
        int hash = hash(tuple);
        int at = probe(tuple, hash);
        if (table[at] != 0) {
            return false;
        }
        if ((size + 1L) * arity > cells.length) {
            cells = Arrays.copyOf(cells, Math.multiplyExact(size + 1 + size / 2, arity));
        }
        System.arraycopy(tuple, 0, cells, size * arity, arity);
        table[at] = (long) hash << Integer.SIZE | ++size;
        if (size > table.length / 8 * 5) {
            table = grown(table);
        }
        return true;
    }

    /** The tuple's row, or -1. */
    public int find(int[] tuple) {
        return (int) table[probe(tuple, hash(tuple))] - 1;
    }

    IntList rounds() {
        return rounds;
    }

    Index index(List<Integer> columns) {
        return indexes.computeIfAbsent(columns, unused -> new Index(this, columns));
    }

    /** Tuples that differ only in the last bits of the last value tend to come together, so they lie together. */
    static int hash(int[] values) {
        long hash = 0;
        int near = 0;
        for (int value : values) {
            hash = (hash + near) * 0xC2B2AE3D27D4EB4FL;
            hash = (hash + (value >> NEAR_BITS)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
            near = value & ((1 << NEAR_BITS) - 1);
        }
        return (int) ((hash * 0xC2B2AE3D27D4EB4FL) >>> Integer.SIZE) + near;
    }

    /** A table of hashes and rows, twice as large. */
    static long[] grown(long[] table) {
        long[] larger = new long[table.length * 2];
        for (long entry : table) {
            int at = (int) (entry >>> Integer.SIZE) & (larger.length - 1);
            while (entry != 0 && larger[at] != 0) {
                at = (at + 1) & (larger.length - 1);
            }
            larger[at] |= entry;
        }
        return larger;
    }

    private int probe(int[] tuple, int hash) {
        int at = hash & (table.length - 1);
        while (table[at] != 0 && ((int) (table[at] >>> Integer.SIZE) != hash || !holds((int) table[at] - 1, tuple))) {
            at = (at + 1) & (table.length - 1);
        }
        return at;
    }

    private boolean holds(int row, int[] tuple) {
        for (int column = 0; column < arity; column++) {
            if (get(row, column) != tuple[column]) {
                return false;
            }
        }
        return true;
    }
}
