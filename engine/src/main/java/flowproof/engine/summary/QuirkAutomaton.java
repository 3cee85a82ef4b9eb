package flowproof.engine.summary;

import flowproof.engine.openflow.Dialect;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Scope;
import flowproof.engine.quirk.Translation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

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
    record Step(State next, List<Quirk> met) {}

    State start(Dialect dialect) {
        return state(Translation.start(dialect == Dialect.OVS));
    }

    Step after(State state, Event event, OptionalLong table) {
        return state.steps.computeIfAbsent(
                table.isEmpty() ? event : List.of(event, table), key -> step(state.translation.after(event, table)));
    }

    Step enter(State state, Scope scope) {
        return state.steps.computeIfAbsent(scope, key -> step(state.translation.enter(scope)));
    }

    Step leave(State outer, Scope scope, State inner) {
        return outer.steps.computeIfAbsent(
                List.of(scope, inner), key -> step(outer.translation.leave(scope, inner.translation)));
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
