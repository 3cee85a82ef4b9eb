package flowproof.engine.interpreter;

import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** Resolves the nondeterminism of a run: the buckets, the winners of ties, and the answers of the switch's state. */
public interface ChoiceOracle {
    /** The answer that stands in the place of a fresh switch's, if there is one. The packet has been recirculated so often. */
    Optional<BigInteger> answer(Op.Ask ask, Packet packet, int recirculations);

    Rule winner(List<Rule> tied, Packet packet);
}
