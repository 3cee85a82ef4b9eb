package flowproof.engine.diagram;

/** A result for each node of one walk over a diagram. Starting the next walk costs nothing, and walks cannot nest. */
final class NodeMemo {
    static final int ABSENT = -1;

    /** For each node, the walk that last came to it and its result. */
    private int[] cells = new int[0];

    private int walk;

    NodeMemo start(int nodes) {
        if (cells.length < 2 * nodes) {
            cells = new int[3 * nodes];
        }
        walk++;
        return this;
    }

    int get(int node) {
        return cells[2 * node] == walk ? cells[2 * node + 1] : ABSENT;
    }

    int put(int node, int result) {
        cells[2 * node] = walk;
        cells[2 * node + 1] = result;
        return result;
    }
}
