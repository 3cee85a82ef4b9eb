package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.product.Edge;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A packet that takes a path, with the answers that the switch's state must give it. It is a candidate until the
 * interpreter confirms it.
 */
public final class PathWitness {
    private final Packet packet;
    private final List<Edge> path;

    /** For each question and key, its answers in the order in which they are needed. */
    private final Map<List<Object>, List<Match>> wishes = new HashMap<>();

    record Answer(Question question, List<Word> key, Bits into, Word value, Word fresh) {}

    PathWitness(Space space, ExamplePicker examples, int set, List<Answer> answers, List<Edge> path) {
        Diagrams dd = space.dd();
        this.path = List.copyOf(path);
        BitSet point = examples.pick(set);
        packet = space.packetAt(point);

        // Each answer is a fresh switch's where the path allows. Its variables come after those of all before it.
        for (Answer answer : answers) {
            BigInteger fresh = answer.fresh().valueAt(dd, point);
            for (int bit = 0; bit < answer.value().width(); bit++) {
                point.set(dd.variable(answer.value().bit(bit)), fresh.testBit(bit));
            }
            point = Inspection.pick(dd, set, point);
        }
        for (Answer answer : answers) {
            List<BigInteger> key = new ArrayList<>();
            for (Word word : answer.key()) {
                key.add(word.valueAt(dd, point));
            }
            BigInteger value = answer.value().valueAt(dd, point);
            wishes.computeIfAbsent(List.of(answer.question(), key), unused -> new ArrayList<>())
                    .add(Match.ANY.with(
                            answer.into(), value, Constant.ones(answer.into().width())));
        }
    }

    public Packet packet() {
        return packet;
    }

    public boolean differsInFrames() {
        return path.get(path.size() - 1).end() == Edge.End.FRAMES_DIFFER;
    }

    public List<Edge> path() {
        return path;
    }

    /** The state in which the pipelines give the packet these answers, as far as they ask. */
    public SwitchState state(List<Pipeline> pipelines) {
        SwitchState state = SwitchState.FRESH;
        for (Pipeline pipeline : wishes.isEmpty() ? List.<Pipeline>of() : pipelines) {
            for (Optional<SwitchState> next = Optional.of(state); next.isPresent(); next = granting(pipeline, state)) {
                state = next.get();
            }
        }
        return state;
    }

    /** The state with one more answer changed, since that can lead to other questions. */
    private Optional<SwitchState> granting(Pipeline pipeline, SwitchState state) {
        Map<List<Object>, Set<SwitchState.Asked>> seen = new HashMap<>();
        for (Trace.Read read : Interpreter.run(pipeline, packet, state).steps(Trace.Read.class)) {
            SwitchState.Asked asked = read.asked();
            // The key of a choice starts with the number of those before it.
            int first = asked.question().topic() == Question.Topic.CHOICE ? 1 : 0;
            List<Object> key = List.of(
                    asked.question(), asked.key().subList(first, asked.key().size()));
            List<Match> wanted = wishes.getOrDefault(key, List.of());
            Set<SwitchState.Asked> earlier = seen.computeIfAbsent(key, unused -> new HashSet<>());
            if (earlier.add(asked) && !wanted.isEmpty() && !state.answers().containsKey(asked)) {
                Match answer = wanted.get(Math.min(earlier.size(), wanted.size()) - 1);
                if (!answer.equals(read.answer())) {
                    return Optional.of(state.with(asked, answer));
                }
            }
        }
        return Optional.empty();
    }
}
