package flowproof.engine.audit;

import flowproof.engine.fingerprint.ForwardingChecksum;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.text.Digests;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Answers the queries of {@link Grouping} about switches, by their names. Queries come in batches, so that they can run
 * in parallel.
 */
public interface GroupingOracle {
    /** Two switches. The first stands for the larger group. */
    record Pair(String first, String second) {}

    /** How two switches forward. */
    enum Relation {
        EQUIVALENT,
        DIFFERENT,
        UNDECIDED
    }

    /**
     * What a switch does with some packets.
     *
     * @param setting outcomes can be compared only between switches that share it
     * @param frames for each packet a name for the frames that leave, which is empty where those are in doubt
     */
    record Outcomes(String setting, List<String> frames) {
        /** The packets are run in a fresh switch. One that cannot be read here is empty, and so is its outcome. */
        public static Outcomes of(Pipeline pipeline, String setting, List<Optional<Packet>> packets) {
            return new Outcomes(
                    Digests.of(List.of(setting)),
                    packets.stream()
                            .map(packet -> packet.map(own -> Interpreter.run(pipeline, own, SwitchState.FRESH))
                                    .filter(Outcomes::isCertain)
                                    .map(Outcomes::frames)
                                    .orElse(""))
                            .toList());
        }

        /** Equivalent rulesets need not hash a packet to the same bucket. */
        private static boolean isCertain(Trace trace) {
            return trace.doubts().isEmpty()
                    && trace.steps(Trace.Read.class).stream()
                            .noneMatch(read -> read.asked().question().topic() == Question.Topic.CHOICE);
        }

        private static String frames(Trace trace) {
            return Digests.of(trace.effects().stream()
                    .filter(effect -> effect.port().isPresent())
                    .map(effect -> effect.port() + " " + effect.cargo())
                    .sorted()
                    .toList());
        }

        private static boolean differ(String a, String b) {
            return !a.isEmpty() && !b.isEmpty() && !a.equals(b);
        }

        boolean contradict(Outcomes other) {
            return setting.equals(other.setting)
                    && IntStream.range(0, frames.size()).anyMatch(i -> differ(frames.get(i), other.frames.get(i)));
        }
    }

    Map<Pair, Relation> compare(List<Pair> pairs);

    /** Each switch's {@link ForwardingChecksum}, if it could be found. */
    Map<String, String> invariants(List<String> switches, ForwardingChecksum.Detail detail);

    /** Runs the packets that comparisons have shown so far through switches. One that cannot be run is left out. */
    Map<String, Outcomes> replay(List<String> switches);
}
