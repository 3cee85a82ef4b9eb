package flowproof.engine.summary;

import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.List;
import java.util.Optional;

/**
 * The symbolic state of a first packet: all that later operations can read.
 *
 * @param connections what it has committed, where a later entry replaces an earlier one of the same connection
 * @param tracked the lookup of the {@code ct} action that is running
 */
record PacketState(
        SymbolicPacket store,
        ActionSet actionSet,
        List<Word> stack,
        List<SymbolicConntrack.Connection> connections,
        Optional<SymbolicConntrack.Lookup> tracked,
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

    static PacketState start(SymbolicPacket store, QuirkAutomaton.State quirks) {
        return new PacketState(
                store, ActionSet.EMPTY, List.of(), List.of(), Optional.empty(), quirks, 0, Status.RUNNING);
    }

    PacketState with(SymbolicPacket other) {
        return new PacketState(other, actionSet, stack, connections, tracked, quirks, recirculations, status);
    }

    PacketState with(ActionSet otherSet, List<Word> otherStack) {
        return new PacketState(store, otherSet, otherStack, connections, tracked, quirks, recirculations, status);
    }

    PacketState with(List<SymbolicConntrack.Connection> committed, Optional<SymbolicConntrack.Lookup> lookup) {
        return new PacketState(store, actionSet, stack, committed, lookup, quirks, recirculations, status);
    }

    PacketState with(QuirkAutomaton.State other) {
        return new PacketState(store, actionSet, stack, connections, tracked, other, recirculations, status);
    }

    PacketState with(Status other) {
        return new PacketState(store, actionSet, stack, connections, tracked, quirks, recirculations, other);
    }

    PacketState recirculated() {
        return new PacketState(
                store, actionSet, stack, connections, Optional.empty(), quirks, recirculations + 1, status);
    }
}
