package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import java.util.List;

/** A test of the packet. */
public sealed interface Condition {
    /** At least one match holds. */
    record AnyOf(List<Match> matches) implements Condition {}

    /** Two values of one width are equal. */
    record Same(Operand left, Operand right) implements Condition {}
}
