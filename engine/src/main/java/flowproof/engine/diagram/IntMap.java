package flowproof.engine.diagram;

/** An open-addressed map between non-negative ints: the memo of one walk over a diagram. */
public final class IntMap {
    public static final int ABSENT = -1;

    /** Pairs of key + 1 and value, so that a zeroed array is empty. */
    private int[] cells = new int[64];

    private int size;

    public int get(int key) {
        int at = find(cells, key);
        return cells[at] == 0 ? ABSENT : cells[at + 1];
    }

    /** Stores the value and returns it. */
    public int put(int key, int value) {
        int at = find(cells, key);
        cells[at + 1] = value;
        if (cells[at] == 0) {
            cells[at] = key + 1;
            if (++size * 4 > cells.length) {
                grow();
            }
        }
        return value;
    }

    private static int find(int[] cells, int key) {
        int mask = cells.length - 2;
        int at = (key * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask) & mask;
        while (cells[at] != 0 && cells[at] != key + 1) {
            at = (at + 2) & mask;
        }
        return at;
    }

    private void grow() {
        int[] larger = new int[cells.length * 2];
        for (int from = 0; from < cells.length; from += 2) {
            if (cells[from] != 0) {
                System.arraycopy(cells, from, larger, find(larger, cells[from] - 1), 2);
            }
        }
        cells = larger;
    }
}
