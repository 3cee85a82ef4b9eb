package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * A number that depends on the arriving packet and the switch's state: for each bit, least significant first, the set
 * on which it is 1. Sets are canonical, so equal words are the same function.
 */
public final class Word {
    private final int[] bits;
    private final int hash;

    /** Takes over the array. */
    public Word(int[] bits) {
        this.bits = bits;
        hash = Arrays.hashCode(bits);
    }

    public static Word of(BigInteger value, int width) {
        int[] bits = new int[width];
        for (int bit = Math.min(width, value.bitLength()) - 1; bit >= 0; bit--) {
            bits[bit] = value.testBit(bit) ? Diagrams.TRUE : Diagrams.FALSE;
        }
        return new Word(bits);
    }

    public int width() {
        return bits.length;
    }

    public int bit(int index) {
        return bits[index];
    }

    public boolean isConstant() {
        for (int bit : bits) {
            if (bit > Diagrams.TRUE) {
                return false;
            }
        }
        return true;
    }

    /** Cut, or filled with zeros, to a width. */
    public Word resized(int width) {
        return width == bits.length ? this : new Word(Arrays.copyOf(bits, width));
    }

    void copyTo(int from, int[] target, int at, int count) {
        System.arraycopy(bits, from, target, at, count);
    }

    /** With the bits under a mask made constant. */
    public Word with(BigInteger value, BigInteger mask) {
        int[] result = bits.clone();
        for (int bit = 0; bit < mask.bitLength(); bit++) {
            result[bit] = !mask.testBit(bit) ? bits[bit] : value.testBit(bit) ? Diagrams.TRUE : Diagrams.FALSE;
        }
        return new Word(result);
    }

    public Word translated(Diagrams dd, Map<BigInteger, BigInteger> values) {
        int[] result = bits.clone();
        values.forEach((from, to) -> {
            int there = equalTo(dd, of(from, bits.length));
            for (int bit = 0; bit < result.length; bit++) {
                result[bit] = dd.ite(there, to.testBit(bit) ? Diagrams.TRUE : Diagrams.FALSE, result[bit]);
            }
        });
        return new Word(result);
    }

    public Word decremented(Diagrams dd) {
        int[] result = new int[bits.length];
        int borrow = Diagrams.TRUE;
        for (int bit = 0; bit < bits.length; bit++) {
            result[bit] = dd.xor(bits[bit], borrow);
            borrow = dd.minus(borrow, bits[bit]);
        }
        return new Word(result);
    }

    /** The set on which both are equal. Between unrelated fields its size is exponential in the width. */
    public int equalTo(Diagrams dd, Word other) {
        int equal = Diagrams.TRUE;
        for (int bit = 0; bit < bits.length && equal != Diagrams.FALSE; bit++) {
            equal = dd.minus(equal, dd.xor(bits[bit], other.bits[bit]));
        }
        return equal;
    }

    /** A subset of {@link #equalTo}: empty if that would relate two different fields, which are then taken to differ. */
    public int cheaplyEqualTo(Diagrams dd, Word other) {
        return crossedBits(other) > 0 ? Diagrams.FALSE : equalTo(dd, other);
    }

    /** The set on which the bits under a mask have a value. */
    public int matches(Diagrams dd, BigInteger value, BigInteger mask) {
        return equalTo(dd, with(value, mask));
    }

    /** The set on which it is less than a bound. */
    public int below(Diagrams dd, BigInteger bound) {
        int below = Diagrams.FALSE;
        for (int bit = 0; bit < bits.length; bit++) {
            below = bound.testBit(bit) ? dd.ite(bits[bit], below, Diagrams.TRUE) : dd.minus(below, bits[bit]);
        }
        return bound.bitLength() > bits.length ? Diagrams.TRUE : below;
    }

    /** This word inside a set, and a constant outside it. */
    public Word orElse(Diagrams dd, int set, BigInteger other) {
        return orElse(dd, set, of(other, bits.length));
    }

    public Word orElse(Diagrams dd, int set, Word other) {
        int[] result = new int[bits.length];
        for (int bit = 0; bit < bits.length; bit++) {
            result[bit] = dd.ite(set, bits[bit], other.bits[bit]);
        }
        return new Word(result);
    }

    /** In how many bits the two differ with neither constant. {@link #equalTo} can take 2 to that power of nodes. */
    public int crossedBits(Word other) {
        int crossed = 0;
        for (int bit = 0; bit < bits.length; bit++) {
            crossed += bits[bit] != other.bits[bit] && Math.min(bits[bit], other.bits[bit]) > Diagrams.TRUE ? 1 : 0;
        }
        return crossed;
    }

    public BigInteger valueAt(Diagrams dd, BitSet point) {
        BigInteger value = BigInteger.ZERO;
        for (int bit = 0; bit < bits.length; bit++) {
            if (dd.evaluate(bits[bit], point::get) == 1) {
                value = value.setBit(bit);
            }
        }
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Word word && hash == word.hash && Arrays.equals(bits, word.bits));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** The word with a function applied to the set of each bit. */
    public Word map(IntUnaryOperator function) {
        int[] result = new int[bits.length];
        for (int bit = 0; bit < bits.length; bit++) {
            result[bit] = function.applyAsInt(bits[bit]);
        }
        return new Word(result);
    }
}
