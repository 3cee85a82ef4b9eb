package flowproof.engine.datalog;

import java.util.Arrays;
import java.util.List;

/** The rows of a relation by the values of some columns. Rows with one key form a chain, the latest first. */
final class Index {
    private final Relation relation;
    private final int[] columns;
    private long[] heads = new long[16];
    private int[] earlier = new int[16];
    private int keys;
    private int indexed;

    Index(Relation relation, List<Integer> columns) {
        this.relation = relation;
        this.columns = columns.stream().mapToInt(column -> column).toArray();
    }

    /** Takes in the rows below a limit. An index that no rule reads again is never brought up to date. */
    void extendTo(int limit) {
        int[] key = new int[columns.length];
        earlier = earlier.length < limit ? Arrays.copyOf(earlier, limit + limit / 2) : earlier;
        for (; indexed < limit; indexed++) {
            for (int i = 0; i < columns.length; i++) {
                key[i] = relation.get(indexed, columns[i]);
            }
            int hash = Relation.hash(key);
            int at = probe(key, hash);
            earlier[indexed] = (int) heads[at] - 1;
            heads[at] = (long) hash << Integer.SIZE | (indexed + 1);
            if (earlier[indexed] < 0 && ++keys > heads.length / 2) {
                heads = Relation.grown(heads);
            }
        }
    }

    /** The latest row with the key, or -1. */
    int latest(int[] key) {
        return (int) heads[probe(key, Relation.hash(key))] - 1;
    }

    int before(int row) {
        return earlier[row];
    }

    private int probe(int[] key, int hash) {
        int at = hash & (heads.length - 1);
        while (heads[at] != 0 && ((int) (heads[at] >>> Integer.SIZE) != hash || !hasKey((int) heads[at] - 1, key))) {
            at = (at + 1) & (heads.length - 1);
        }
        return at;
    }

    private boolean hasKey(int row, int[] key) {
        for (int i = 0; i < columns.length; i++) {
            if (relation.get(row, columns[i]) != key[i]) {
                return false;
            }
        }
        return true;
    }
}
