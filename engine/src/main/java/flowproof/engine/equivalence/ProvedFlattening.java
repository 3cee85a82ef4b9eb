package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.flatten.FlatTable;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;

/** Flattens a ruleset, and has the direct method prove that the single table forwards alike. */
public final class ProvedFlattening {
    private ProvedFlattening() {}

    /** Throws {@link LimitExceeded} if there is no such table, or no proof. */
    public static FlatTable of(Ruleset ruleset, Dialect dialect, Theory theory) {
        FlatTable flat = FlatTable.of(ruleset, dialect, theory);
        Verdict check = Equivalence.compare(
                ruleset,
                flat.ruleset(),
                Equivalence.Options.defaults().dialect(dialect).budget(theory.budget()));
        if (check instanceof Verdict.Undecided undecided) {
            throw new LimitExceeded("the single table could not be checked: " + String.join("; ", undecided.reasons()));
        } else if (check instanceof Verdict.Different different) {
            throw new IllegalStateException("the single table is wrong for "
                    + different.differences().get(0).packet());
        }
        return flat;
    }
}
