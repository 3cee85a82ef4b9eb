package flowproof.engine.placement;

/**
 * An array of registers, counters or meters that actions index. It lies in one stage, with every table that uses it.
 *
 * @param kind register, counter or meter
 */
public record StateArray(String name, String kind, long cells, int bits) {
    /** Packed as action data is. */
    public long blocks(Chip.Bank sram) {
        long unit = Rounding.ceiling(bits, sram.width());
        return unit * Rounding.ceiling(cells, unit * sram.width() / bits * sram.rows());
    }

    @Override
    public String toString() {
        return kind + " " + name;
    }
}
