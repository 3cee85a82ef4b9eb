package flowproof.engine.summary;

import flowproof.engine.pipeline.ActionSet;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import java.util.List;
import java.util.Optional;

/**
 * All that later operations can tell about a packet.
 *
 * @param connections what it has committed, where a later entry replaces an earlier one of the same connection
 * @param tracked the lookup of the {@code ct} action that is running
 */
record Machine(
        Store store,
        ActionSet actionSet,
        List<Word> stack,
        List<Conntrack.Connection> connections,
        Optional<Conntrack.Lookup> tracked,
        QuirkAutomaton.State quirks,
        int recirculations,
        Status status) {

    /** Whether later operations run. */
    enum Status {
        RUNNING,
        LIST_ENDED,
        EXITED,
        LOOPED
    }

    static Machine start(Store store, QuirkAutomaton.State quirks) {
        return new Machine(store, ActionSet.EMPTY, List.of(), List.of(), Optional.empty(), quirks, 0, Status.RUNNING);
    }

    Machine with(Store other) {
        return new Machine(other, actionSet, stack, connections, tracked, quirks, recirculations, status);
    }

    Machine with(ActionSet otherSet, List<Word> otherStack) {
        return new Machine(store, otherSet, otherStack, connections, tracked, quirks, recirculations, status);
    }

    Machine with(List<Conntrack.Connection> committed, Optional<Conntrack.Lookup> lookup) {
        return new Machine(store, actionSet, stack, committed, lookup, quirks, recirculations, status);
    }

    Machine with(QuirkAutomaton.State other) {
        return new Machine(store, actionSet, stack, connections, tracked, other, recirculations, status);
    }

    Machine with(Status other) {
        return new Machine(store, actionSet, stack, connections, tracked, quirks, recirculations, other);
    }

    Machine recirculated() {
        return new Machine(store, actionSet, stack, connections, Optional.empty(), quirks, recirculations + 1, status);
    }
}
