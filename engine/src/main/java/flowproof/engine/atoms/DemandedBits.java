package flowproof.engine.atoms;

import flowproof.engine.openflow.Constant;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A backward analysis of which bits of each number can affect the result. In {@code (srcIP ^ dstIP) & 3} those are two
 * of each address.
 */
final class DemandedBits {
    /** A mask with no end. */
    static final BigInteger ALL = BigInteger.ONE.negate();

    private final Map<Vertex, BigInteger> demands = new HashMap<>();

    /** Each vertex comes after its inputs, and the last is the result. */
    DemandedBits(List<Vertex> vertices) {
        demands.put(vertices.get(vertices.size() - 1), ALL);
        for (int i = vertices.size() - 1; i >= 0; i--) {
            Vertex vertex = vertices.get(i);
            for (int input = 0; input < vertex.inputs().size(); input++) {
                demands.merge(vertex.inputs().get(input), of(vertex, input), BigInteger::or);
            }
        }
    }

    /** The bits that a vertex needs of one of its inputs. */
    BigInteger of(Vertex vertex, int input) {
        BigInteger own = demands.getOrDefault(vertex, ALL);
        if (vertex.is("select")) {
            return input == 0 ? ALL : own;
        } else if (vertex.inputs().size() != 2) {
            return ALL;
        }
        BigInteger other =
                vertex.inputs().get(1 - input).definition().content() instanceof BigInteger constant ? constant : ALL;
        boolean isShift = input == 0 && other.signum() >= 0 && other.bitLength() <= Byte.SIZE;
        boolean isPower = input == 0 && other.signum() > 0 && other.bitCount() == 1;
        return switch (vertex.definition().operator()) {
            case "&" -> own.and(other);
            case "|", "^" -> own;
            case "+", "-", "*" -> own.signum() < 0 ? ALL : Constant.ones(own.bitLength());
            case "<<" -> isShift ? own.shiftRight(other.intValue()) : ALL;
            case ">>" -> isShift ? own.shiftLeft(other.intValue()) : ALL;
            case "//" -> isPower ? own.multiply(other) : ALL;
            case "%" -> input == 0 ? lowBits(vertex.inputs().get(1)) : ALL;
            default -> ALL;
        };
    }

    /** The bits that a remainder depends on, if each modulus that it can have is a power of two. */
    private static BigInteger lowBits(Vertex modulus) {
        return modulus.values().stream()
                .flatMap(Set::stream)
                .filter(BigInteger.class::isInstance)
                .map(BigInteger.class::cast)
                .map(each -> each.signum() > 0 && each.bitCount() == 1 ? each.subtract(BigInteger.ONE) : ALL)
                .reduce(BigInteger::or)
                .orElse(ALL);
    }
}
