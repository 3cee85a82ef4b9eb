package flowproof.engine.placement;

/** Memory comes in whole units. */
public final class Rounding {
    private Rounding() {}

    /** The fewest units that hold an amount. */
    public static long ceiling(long amount, long unit) {
        return (amount + unit - 1) / unit;
    }
}
