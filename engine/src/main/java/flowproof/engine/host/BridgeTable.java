package flowproof.engine.host;

/**
 * A table of a host's pipeline.
 *
 * @param bridge an index into {@link Host#bridges}
 * @param table the number that the bridge's rules use
 */
public record BridgeTable(int bridge, int table) {
    /** From here on, tables hold no flows of the switch, but spell out what its ports do. */
    public static final int FIRST_WIRING = 1 << 19;

    private static final int TABLE_BITS = 20;

    static BridgeTable of(int id) {
        return new BridgeTable(id >> TABLE_BITS, id & ((1 << TABLE_BITS) - 1));
    }

    /** Its number in the pipeline. */
    public int id() {
        return bridge << TABLE_BITS | table;
    }
}
