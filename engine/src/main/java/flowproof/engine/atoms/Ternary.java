package flowproof.engine.atoms;

import flowproof.engine.openflow.Constant;
import java.math.BigInteger;
import java.util.function.Consumer;

/** The numbers that have some bits at given values. The value has no bit outside the mask. */
public record Ternary(BigInteger value, BigInteger mask) {
    public static final Ternary ANY = new Ternary(BigInteger.ZERO, BigInteger.ZERO);

    public static Ternary exact(BigInteger value, int width) {
        return new Ternary(value, Constant.ones(width));
    }

    /** The numbers that differ from a value only in so many low bits. */
    public static Ternary prefix(BigInteger value, int freeBits, int width) {
        BigInteger mask = Constant.ones(width).andNot(Constant.ones(freeBits));
        return new Ternary(value.and(mask), mask);
    }

    public boolean isAny() {
        return mask.signum() == 0;
    }

    public boolean matches(BigInteger number) {
        return number.and(mask).equals(value);
    }

    public boolean overlaps(Ternary other) {
        return value.and(other.mask).equals(other.value.and(mask));
    }

    public boolean contains(Ternary other) {
        return mask.andNot(other.mask).signum() == 0 && matches(other.value);
    }

    /** The numbers in both, which must overlap. */
    public Ternary and(Ternary other) {
        return new Ternary(value.or(other.value), mask.or(other.mask));
    }

    /** Visits each of its numbers of a width, in ascending order. */
    public void forEachValue(int width, Consumer<BigInteger> visitor) {
        BigInteger free = Constant.ones(width).andNot(mask);
        BigInteger offset = BigInteger.ZERO;
        do {
            visitor.accept(value.or(offset));
            offset = offset.subtract(free).and(free);
        } while (offset.signum() != 0);
    }

    // Prefixes end in zeros, which the generated hash would leave in its low bits.
    @Override
    public int hashCode() {
        return Integer.rotateLeft(value.hashCode() * 0x9E3779B9, 16) + mask.hashCode();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Ternary ternary && value.equals(ternary.value) && mask.equals(ternary.mask);
    }
}
