package flowproof.engine.placement;

/**
 * The part of a table that lies in one place.
 *
 * @param memory {@link #NO_MEMORY} for a table without a key
 * @param firstBlock on FlexPipe, the first of its neighbouring blocks, from 0
 * @param firstRow on FlexPipe, the first of its rows, from 0
 */
public record Piece(
        String table,
        int stage,
        String memory,
        long entries,
        int blocks,
        int actionBlocks,
        int firstBlock,
        int firstRow) {
    public static final String NO_MEMORY = "none";

    public static Piece keyless(LogicalTable table, int stage) {
        return new Piece(table.name(), stage, NO_MEMORY, 0, 0, 0, 0, 0);
    }
}
