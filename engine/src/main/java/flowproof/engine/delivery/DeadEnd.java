package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.Traffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.pipeline.operation.Rule;
import java.util.Optional;

/**
 * A place at which some traffic ends.
 *
 * @param step the place in the witness's steps of the rule or miss that ends it; past the last, if it leaves on other ports
 */
public record DeadEnd(Traffic traffic, Witness witness, int step) {
    /** The rule that has told the last one to drop the packet, if it is so. */
    public Optional<Rule> decidedBy() {
        return witness.decisionBefore(step);
    }
}
