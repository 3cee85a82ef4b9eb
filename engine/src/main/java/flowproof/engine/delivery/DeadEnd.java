package flowproof.engine.delivery;

import flowproof.engine.interpreter.Trace;
import flowproof.engine.pipeline.Rule;
import java.util.List;
import java.util.Optional;

/**
 * A place at which some traffic ends.
 *
 * @param step the place in the witness's steps of the rule or miss that ends it; past the last, if it leaves on other ports
 */
public record DeadEnd(Traffic traffic, Witness witness, int step) {
    /** The last rule before the end that is no table's default, if the end itself reads only what such a rule has written. */
    public Optional<Rule> decidedBy() {
        List<Trace.Step> steps = witness.trace().steps();
        if (step >= steps.size()
                || !(steps.get(step) instanceof Trace.Hit last)
                || last.rule().priority() == 0
                || last.rule().flow().match().terms().stream().anyMatch(term -> term.slot().role().isInput())) {
            return Optional.empty();
        }
        for (int earlier = step - 1; earlier >= 0; earlier--) {
            if (steps.get(earlier) instanceof Trace.Hit hit && hit.rule().priority() > 0) {
                return Optional.of(hit.rule());
            }
        }
        return Optional.empty();
    }
}
