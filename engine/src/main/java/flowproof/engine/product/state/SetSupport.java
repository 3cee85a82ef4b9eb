package flowproof.engine.product.state;

import flowproof.engine.diagram.Diagrams;
import java.util.BitSet;

/**
 * The support of a set, and those of the first side's variables that are constant on it. One pass over its diagram
 * finds both.
 */
public final class SetSupport implements FixedBits {
    private final BitSet canBeLow = new BitSet();
    private final BitSet canBeHigh = new BitSet();
    private final BitSet tested = new BitSet();

    /** From this position on, some path to a point of the set tests nothing more. */
    private int end = Integer.MAX_VALUE;

    SetSupport(Diagrams dd, int set) {
        free(-1, dd.variable(set));
        dd.visit(set, node -> {
            if (!dd.isTerminal(node)) {
                tested.set(StateVariables.positionOf(dd.variable(node)));
                add(dd, node, dd.low(node), canBeLow);
                add(dd, node, dd.high(node), canBeHigh);
            }
        });
    }

    /** By position, for any copy. */
    BitSet tested() {
        return tested;
    }

    @Override
    public int valueOf(int variable) {
        int position = StateVariables.positionOf(variable);
        if (StateVariables.copyOf(variable) != StateVariables.FIRST
                || position >= end
                || canBeLow.get(position) == canBeHigh.get(position)) {
            return -1;
        }
        return canBeHigh.get(position) ? Diagrams.TRUE : Diagrams.FALSE;
    }

    private void add(Diagrams dd, int node, int child, BitSet values) {
        if (child != Diagrams.FALSE) {
            if (StateVariables.copyOf(dd.variable(node)) == StateVariables.FIRST) {
                values.set(StateVariables.positionOf(dd.variable(node)));
            }
            free(dd.variable(node), dd.variable(child));
        }
    }

    /** An edge leaves free the variables between its ends. */
    private void free(int above, int below) {
        int from = above < 0 ? 0 : StateVariables.positionOf(above) + 1;
        if (below == Integer.MAX_VALUE) {
            end = Math.min(end, from);
        } else {
            int to = StateVariables.positionOf(below - 1) + (below == 0 ? 0 : 1);
            if (from < to) {
                canBeLow.set(from, to);
                canBeHigh.set(from, to);
            }
        }
    }
}
