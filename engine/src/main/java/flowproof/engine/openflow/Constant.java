package flowproof.engine.openflow;

import java.math.BigInteger;

/** A number of a fixed width. */
public record Constant(BigInteger value, int width) implements Operand {
    public static Constant of(long value, int width) {
        return new Constant(BigInteger.valueOf(value), width);
    }

    public static BigInteger ones(int width) {
        return width < Long.SIZE - 1
                ? BigInteger.valueOf((1L << width) - 1)
                : BigInteger.ONE.shiftLeft(width).subtract(BigInteger.ONE);
    }

    /** The {@code count} bits of a number from {@code offset} up. */
    public static BigInteger extract(BigInteger value, int offset, int count) {
        BigInteger shifted = value.shiftRight(offset);
        return shifted.bitLength() <= count ? shifted : shifted.and(ones(count));
    }
}
