package flowproof.engine.delivery.traffic;

import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a question about first packets takes for granted, as far as it bears on some pipelines. */
public final class FirstPacketAssumptions {
    private FirstPacketAssumptions() {}

    public static List<String> of(List<Pipeline> pipelines, boolean isAnyState) {
        Set<Object> used = new HashSet<>();
        for (Pipeline pipeline : pipelines) {
            pipeline.visitOps(op -> {
                if (op instanceof Op.Ask ask) {
                    used.add(ask.question().topic());
                } else if (op instanceof Op.Scramble scramble) {
                    used.add(scramble.question().topic());
                }
            });
        }
        List<String> state = new ArrayList<>();
        if (used.contains(Question.Topic.CONNECTION)) {
            state.add(
                    isAnyState
                            ? "conntrack may give any answer"
                            : "conntrack finds it valid and new, and knows only what it has committed on its way");
        }
        if (used.contains(Question.Topic.LEARNED)) {
            state.add(isAnyState ? "any flows may have been learned" : "no flow has been learned");
        }
        if (used.contains(Question.Topic.LIVENESS)) {
            state.add(isAnyState ? "any ports may be down" : "every port is up");
        }
        if (used.contains(Question.Topic.CHOICE)) {
            state.add("a select group may take any bucket");
        }
        if (used.contains(Question.Topic.RESUMED)) {
            state.add("a paused packet ends at the controller");
        }
        String subject = isAnyState
                ? "the switch is in any state"
                : "the packet is the first of its connection, on a switch that has just started";
        return List.of(
                subject + (state.isEmpty() ? "" : ": " + String.join("; ", state)),
                "only frames that leave on ports count, and none that a controller sends; a tie between rules may go either way");
    }
}
