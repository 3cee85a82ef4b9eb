package flowproof.engine.family;

import flowproof.engine.shape.Row;
import java.math.BigInteger;
import java.util.List;

/**
 * One place where a switch breaks a constraint.
 *
 * @param id the same on every switch that breaks the constraint
 * @param values those that are out of place, if any
 */
record Violation(Constraint constraint, String id, List<Row> rows, List<BigInteger> values) {
    static Violation of(Constraint constraint, List<Row> rows, List<BigInteger> values) {
        return new Violation(constraint, constraint.toString(), rows, values);
    }

    Row row() {
        return rows.get(0);
    }
}
