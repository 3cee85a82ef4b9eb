package flowproof.engine.interpreter;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import java.math.BigInteger;
import java.util.Optional;
import java.util.Set;

/**
 * A state of the switch as a person would describe it.
 *
 * @param connection the conntrack fields that every lookup returns; the others are a new connection's
 */
public record Scenario(Set<Long> deadPorts, Match connection) {
    /** A changed answer can lead to new questions, so the packet is run until all of them have theirs. */
    public Trace run(Pipeline pipeline, Packet packet) {
        SwitchState state = SwitchState.FRESH;
        while (true) {
            Trace trace = Interpreter.run(pipeline, packet, state);
            Optional<Trace.Read> wrong = trace.steps(Trace.Read.class).stream()
                    .filter(read -> !answer(read).equals(read.answer()))
                    .findFirst();
            if (wrong.isEmpty()) {
                return trace;
            }
            state = state.with(wrong.get().asked(), answer(wrong.get()));
        }
    }

    private Match answer(Trace.Read read) {
        Question question = read.asked().question();
        if (read.answer().terms().size() != 1) {
            return read.answer();
        }
        Match.Term into = read.answer().terms().get(0);
        if (question.topic() == Question.Topic.LIVENESS
                && deadPorts.stream().map(Ports::name).anyMatch(question.name()::equals)) {
            return read.answer().with(into.slot().bits(), BigInteger.ZERO, into.mask());
        }
        Optional<Field> field = Fields.named(question.name())
                .filter(named -> connection.mask(named.bits()).signum() != 0);
        if (question.topic() == Question.Topic.CONNECTION && field.isPresent()) {
            return read.answer()
                    .with(into.slot().bits(), connection.value(field.get().bits()), into.mask());
        }
        return read.answer();
    }
}
