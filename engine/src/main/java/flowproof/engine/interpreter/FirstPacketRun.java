package flowproof.engine.interpreter;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Runs one packet as questions of reachability mean it: an oracle makes its choices, and it ends where it is paused.
 */
public final class FirstPacketRun {
    private FirstPacketRun() {}

    /** On a switch that has just started. */
    public static Trace run(Pipeline pipeline, Packet packet, ChoiceOracle oracle) {
        return Scenario.USUAL.run(pipeline, packet, answers -> new Steered(answers, oracle));
    }

    /** With the replies to the frames that leave on one port. */
    public static Scenario.Exchange runWithReply(Pipeline pipeline, Packet packet, ChoiceOracle oracle, long port) {
        return Scenario.USUAL.runWithReplies(
                pipeline, packet, answers -> new Steered(answers, oracle), frame -> frame.port()
                        .equals(OptionalLong.of(port)));
    }

    /** On a switch whose whole state the oracle gives. */
    public static Trace runInState(Pipeline pipeline, Packet packet, ChoiceOracle oracle) {
        return Interpreter.run(pipeline, packet, new Steered((asked, fresh) -> fresh, oracle), Set.of());
    }

    private record Steered(StateOracle state, ChoiceOracle oracle) implements StateOracle {
        @Override
        public Match answer(SwitchState.Asked asked, Match fresh) {
            return state.answer(asked, fresh);
        }

        @Override
        public void observe(Op op, Packet packet) {
            state.observe(op, packet);
        }

        @Override
        public Optional<ChoiceOracle> steered() {
            return Optional.of(oracle);
        }
    }
}
