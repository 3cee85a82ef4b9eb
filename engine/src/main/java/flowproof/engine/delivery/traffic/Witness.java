package flowproof.engine.delivery.traffic;

import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Rule;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One packet, and what the interpreter has made of it.
 *
 * @param conditions the choices and the answers of the switch's state that its way needs
 */
public record Witness(Trace trace, List<Trace.Read> conditions) {
    /** On a switch that has just started, all that the state answers follows from the packet. */
    public static Witness of(Trace trace, boolean isAnyState) {
        return new Witness(
                trace,
                trace.steps(Trace.Read.class).stream()
                        .filter(read -> switch (read.asked().question().topic()) {
                            case CHOICE, LENGTH -> true;
                            default -> isAnyState && !read.isFresh();
                        })
                        .toList());
    }

    /** Whether it takes that way on any switch that has just started, with no luck in a choice or a tie. */
    public boolean isUsual() {
        return conditions.isEmpty() && trace.doubts().isEmpty();
    }

    public Packet packet() {
        return trace.packet();
    }

    /** The frames that leave on a port. */
    public List<Effect> framesTo(OutsidePort port) {
        return trace.effects().stream()
                .filter(effect -> effect.port().equals(OptionalLong.of(port.number())))
                .toList();
    }

    /** The last rule before a step that is no table's default, if the step itself reads only what such a rule has written. */
    public Optional<Rule> decisionBefore(int step) {
        List<Trace.Step> steps = trace.steps();
        if (step < 0
                || step >= steps.size()
                || !(steps.get(step) instanceof Trace.Hit last)
                || last.rule().priority() == 0
                || last.rule().flow().match().terms().stream()
                        .anyMatch(term -> term.slot().role().isInput())) {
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
