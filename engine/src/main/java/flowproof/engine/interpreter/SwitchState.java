package flowproof.engine.interpreter;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Question;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Answers that the switch's state gives. A question that is not listed gets the answer of a fresh switch. */
public record SwitchState(Map<Asked, Match> answers) {
    public static final SwitchState FRESH = new SwitchState(Map.of());

    /**
     * A question with everything that its answer may depend on.
     *
     * @param earlier the packet's own commits that bear on it
     * @param packet the part of the packet that the question reads
     */
    public record Asked(Question question, List<BigInteger> key, List<Effect> earlier, Packet packet) {}

    public SwitchState with(Asked asked, Match answer) {
        Map<Asked, Match> more = new LinkedHashMap<>(answers);
        more.put(asked, answer);
        return new SwitchState(more);
    }
}
