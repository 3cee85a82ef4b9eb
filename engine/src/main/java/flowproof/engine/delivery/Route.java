package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.Traffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.host.OutsidePort;
import java.util.Optional;

/**
 * Traffic that gets from one port to another.
 *
 * @param reply the answer to the witness, if it is of a kind that has one
 */
public record Route(OutsidePort from, OutsidePort to, Traffic traffic, Witness witness, Optional<Witness> reply) {
    public boolean isReplyDelivered() {
        return reply.filter(answer -> !answer.framesTo(from).isEmpty()).isPresent();
    }
}
