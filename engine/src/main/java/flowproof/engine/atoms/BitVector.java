package flowproof.engine.atoms;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import java.math.BigInteger;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A number that is computed from one field, bit-blasted: each of its bits is a BDD over the field's. It is in two's
 * complement, and the last bit is the sign.
 */
final class BitVector {
    /** Beyond this a product's diagrams can be exponential. */
    private static final int MOST_SUMMANDS = 2;

    private static final int LONGEST_SHIFT = 256;

    private final Diagrams dd;
    private final int[] bits;

    private BitVector(Diagrams dd, int width, IntUnaryOperator bit) {
        this.dd = dd;
        bits = IntStream.range(0, width).map(bit).toArray();
    }

    static BitVector ofField(Diagrams dd, int width) {
        return new BitVector(dd, width + 1, bit -> bit < width ? dd.bit(width - 1 - bit) : Diagrams.FALSE);
    }

    static BitVector of(Diagrams dd, BigInteger constant) {
        return new BitVector(
                dd, constant.bitLength() + 1, bit -> constant.testBit(bit) ? Diagrams.TRUE : Diagrams.FALSE);
    }

    /** With the sign. */
    int width() {
        return bits.length;
    }

    int bit(int index) {
        return index < 0 ? Diagrams.FALSE : bits[Math.min(index, bits.length - 1)];
    }

    /** Nothing for an operation that is not done on bits. */
    Optional<BitVector> apply(String operator, BitVector other) {
        return Optional.ofNullable(
                switch (operator) {
                    case "&" -> bitwise(other, dd::and);
                    case "|" -> bitwise(other, dd::or);
                    case "^" -> bitwise(other, dd::xor);
                    case "+" -> plus(other, false);
                    case "-" -> plus(other, true);
                    default -> null;
                });
    }

    Optional<BitVector> apply(String operator, BigInteger constant) {
        boolean isShift = constant.signum() >= 0 && constant.compareTo(BigInteger.valueOf(LONGEST_SHIFT)) <= 0;
        boolean isPower = constant.signum() > 0 && constant.bitCount() == 1;
        if (isShift && (operator.equals("<<") || operator.equals(">>"))) {
            return Optional.of(shifted(operator.equals("<<") ? constant.intValue() : -constant.intValue()));
        } else if (isPower && operator.equals("//")) {
            return Optional.of(shifted(-constant.getLowestSetBit()));
        } else if (isPower && operator.equals("%")) {
            return apply("&", constant.subtract(BigInteger.ONE));
        } else if (operator.equals("*") && constant.signum() > 0 && constant.bitCount() <= MOST_SUMMANDS) {
            return IntStream.range(0, constant.bitLength())
                    .filter(constant::testBit)
                    .mapToObj(this::shifted)
                    .reduce((a, b) -> a.plus(b, false));
        }
        return apply(operator, of(dd, constant));
    }

    /** The set on which it is less than a bound. */
    int below(BigInteger bound) {
        int sign = Math.max(width() - 1, bound.bitLength());
        int below = Diagrams.FALSE;
        for (int i = 0; i <= sign; i++) {
            // In the sign, it is the 1 that is less.
            int isLess = i == sign ? bit(i) : dd.not(bit(i));
            below = bound.testBit(i) == (i != sign) ? dd.or(isLess, below) : dd.and(isLess, below);
        }
        return below;
    }

    /** The diagram of its remainder, by Horner's rule. */
    int modulo(int modulus) {
        Diagrams.Operator step = dd.operator((high, bit) -> (2 * high + bit) % modulus);
        int remainder = dd.ite(bit(width()), dd.terminal(modulus - 1), Diagrams.FALSE);
        for (int i = width() - 2; i >= 0; i--) {
            remainder = dd.apply(step, remainder, bit(i));
        }
        return remainder;
    }

    /** Applies a diagram over the bits of a number of its width. */
    int through(int diagram) {
        return Rewrites.substitute(dd, diagram, variable -> bit(width() - 1 - variable));
    }

    private BitVector shifted(int left) {
        return new BitVector(dd, Math.max(1, width() + left), i -> bit(i - left));
    }

    private BitVector bitwise(BitVector other, IntBinaryOperator operator) {
        return new BitVector(dd, Math.max(width(), other.width()), i -> operator.applyAsInt(bit(i), other.bit(i)));
    }

    private BitVector plus(BitVector other, boolean negated) {
        int[] sum = new int[Math.max(width(), other.width()) + 1];
        int carry = negated ? Diagrams.TRUE : Diagrams.FALSE;
        for (int i = 0; i < sum.length; i++) {
            int differ = dd.xor(bit(i), negated ? dd.not(other.bit(i)) : other.bit(i));
            sum[i] = dd.xor(differ, carry);
            carry = dd.ite(differ, carry, bit(i));
        }
        return new BitVector(dd, sum.length, i -> sum[i]);
    }
}
