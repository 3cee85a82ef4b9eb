package flowproof.engine.fingerprint;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.openflow.Slot;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/**
 * Reads a diagram as a polynomial of degree one in each variable, and evaluates it at one point modulo 2^61 - 1. The
 * result depends on the function alone, not on the order of the variables, and two different functions of n variables
 * agree with a chance of n in 2^61 (Blum, Chandra and Wegman, on the equivalence of free Boolean graphs).
 */
final class Polynomials {
    private static final long PRIME = (1L << 61) - 1;

    private final Diagrams dd;
    private final long[] point;
    private final IntToLongFunction terminals;

    /** By node, the value plus one. */
    private long[] known = new long[0];

    /** The name chooses the point. It gives each bit of each slot its value, and the unknowns of the switch's state a half. */
    Polynomials(Space space, String name, IntToLongFunction terminals) {
        dd = space.dd();
        this.terminals = terminals;
        VariableLayout layout = space.layout();
        point = new long[layout.variableCount()];
        for (Slot slot : layout.slots()) {
            String key = name + slot;
            for (int bit = 0; bit < slot.width(); bit++) {
                point[layout.variable(slot, bit)] = constant(key, bit);
            }
        }
    }

    /** A number that looks random, and depends only on the arguments. */
    static long constant(String name, int index) {
        long seed = index;
        for (int i = 0; i < name.length(); i++) {
            seed = seed * 0xC2B2AE3D27D4EB4FL + name.charAt(i);
        }
        return new SplittableRandom(seed).nextLong(PRIME);
    }

    static long plus(long a, long b) {
        return a + b >= PRIME ? a + b - PRIME : a + b;
    }

    static long minus(long a, long b) {
        return a >= b ? a - b : a + PRIME - b;
    }

    static long times(long a, long b) {
        long low = a * b;
        long folded = (low & PRIME) + (Math.multiplyHigh(a, b) << 3 | low >>> 61);
        return folded >= PRIME ? folded - PRIME : folded;
    }

    long of(int diagram) {
        if (diagram >= known.length) {
            known = Arrays.copyOf(known, dd.nodeCount() + dd.nodeCount() / 2);
        }
        if (known[diagram] == 0 && dd.isTerminal(diagram)) {
            known[diagram] = 1 + terminals.applyAsLong(dd.value(diagram));
        } else if (known[diagram] == 0) {
            long low = of(dd.low(diagram));
            long rise = minus(of(dd.high(diagram)), low);
            known[diagram] = 1 + plus(low, times(at(dd.variable(diagram)), rise));
        }
        return known[diagram] - 1;
    }

    /** For each variable of the point, the value of the diagram's product with it. One pass finds all the derivatives. */
    IntToLongFunction withEachVariable(int diagram) {
        int[] nodes = Inspection.nodes(dd, diagram);
        IntUnaryOperator place = Inspection.places(nodes)::get;
        long[] reach = new long[nodes.length];
        long[] slopes = new long[point.length];
        reach[nodes.length - 1] = 1;
        for (int i = nodes.length - 1; i >= 0; i--) {
            int node = nodes[i];
            if (!dd.isTerminal(node)) {
                int variable = dd.variable(node);
                int low = place.applyAsInt(dd.low(node));
                int high = place.applyAsInt(dd.high(node));
                long upwards = times(reach[i], at(variable));
                reach[high] = plus(reach[high], upwards);
                reach[low] = plus(reach[low], minus(reach[i], upwards));
                if (variable < slopes.length) {
                    slopes[variable] =
                            plus(slopes[variable], times(reach[i], minus(of(dd.high(node)), of(dd.low(node)))));
                }
            }
        }
        long whole = of(diagram);
        return variable -> times(point[variable], plus(whole, times(minus(1, point[variable]), slopes[variable])));
    }

    private long at(int variable) {
        return variable < point.length ? point[variable] : (PRIME + 1) / 2;
    }
}
