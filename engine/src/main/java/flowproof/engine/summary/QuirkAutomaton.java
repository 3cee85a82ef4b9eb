package flowproof.engine.summary;

import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.QuirkEvents;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Scope;
import flowproof.engine.quirk.Translation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * {@link Translation} as an automaton that is built as far as it is used. It leaves out which conntrack zones a packet has
 * used, since they would tell every sender's packets from every other's.
 */
final class QuirkAutomaton {
    private final Map<Translation, State> states = new HashMap<>();

    /** Compared by identity. */
    static final class State {
        private final Translation translation;
        private final Map<Object, Step> steps = new HashMap<>();

        private State(Translation translation) {
            this.translation = translation;
        }
    }

    /** The quirks that are met are those that can change frames. */
    private record Step(State next, List<Quirk> met) {}

    State start(Dialect dialect) {
        return state(Translation.start(dialect == Dialect.OVS));
    }

    /** Takes a path past an operation, and adds the quirks that it meets to the fate. */
    GuardedState observe(Op op, GuardedState path, CallFrame frame) {
        Optional<Event> event = QuirkEvents.eventOf(op);
        if (op instanceof Op.Mark mark && (mark.event() == Event.LEARN || mark.event() == Event.CONSULT)) {
            OptionalLong table =
                    OptionalLong.of(Packet.ZERO.get(mark.values().get(0)).longValue());
            return take(path, List.of(mark.event(), table), now -> now.after(mark.event(), table), path, frame);
        }
        return event.isEmpty() ? path : observe(event.get(), path, frame);
    }

    GuardedState observe(Event event, GuardedState path, CallFrame frame) {
        return take(path, event, now -> now.after(event, OptionalLong.empty()), path, frame);
    }

    GuardedState enter(Scope scope, GuardedState path, CallFrame frame) {
        return take(path, scope, now -> now.enter(scope), path, frame);
    }

    /** Gives a path the state in which an original goes on after its copy. */
    GuardedState leave(Scope scope, GuardedState original, GuardedState copy, GuardedState path, CallFrame frame) {
        State inner = copy.state().quirks();
        return take(original, List.of(scope, inner), now -> now.leave(scope, inner.translation), path, frame);
    }

    private GuardedState take(
            GuardedState from,
            Object input,
            Function<Translation, Translation.Step> transition,
            GuardedState path,
            CallFrame frame) {
        State state = from.state().quirks();
        Step step = state.steps.computeIfAbsent(input, unused -> step(transition.apply(state.translation)));
        step.met().forEach(quirk -> frame.add(path, new Fate.Met(quirk)));
        return step.next().equals(path.state().quirks())
                ? path
                : path.with(path.state().with(step.next()));
    }

    private Step step(Translation.Step step) {
        return new Step(
                state(step.next().withoutZones()),
                step.met().stream()
                        .filter(quirk -> quirk.reach() != Quirk.Reach.UNSEEN)
                        .toList());
    }

    private State state(Translation translation) {
        return states.computeIfAbsent(translation, State::new);
    }
}
