package flowproof.engine.family;

import flowproof.engine.family.sample.Hypothesis;
import flowproof.engine.family.sample.Instance;
import java.util.List;

/** An integrity constraint on a switch's rows, which nearly all switches of a family satisfy. */
public sealed interface Constraint extends Hypothesis
        permits Presence,
                Absence,
                Precedence,
                InclusionDependency,
                FunctionalDependency,
                Equality,
                SingleValue,
                Containment {
    List<Violation> violations(Instance rows);

    @Override
    default boolean holdsIn(Instance rows) {
        return violations(rows).isEmpty();
    }

    /** The ways to end a violation, the likeliest first. */
    List<Edit> repairs(Violation violation, RowSynthesis synthesis);

    /** What it has in common with others of its sort. Where many switches each break one of those, none stands out. */
    default String topic(Violation violation) {
        return violation.id();
    }
}
