package flowproof.engine.product.state;

import flowproof.engine.diagram.Diagrams;

/**
 * A partial assignment: the variables that have one value in all the states at hand. Only the rules that agree with it
 * need a diagram.
 */
public interface FixedBits {
    /** {@link Diagrams#FALSE} or {@link Diagrams#TRUE} if the variable is known, and any other number if not. */
    int valueOf(int variable);

    static boolean isValue(int value) {
        return value == Diagrams.FALSE || value == Diagrams.TRUE;
    }

    default FixedBits or(FixedBits other) {
        return variable -> {
            int value = valueOf(variable);
            return isValue(value) ? value : other.valueOf(variable);
        };
    }
}
