package flowproof.engine.summary;

import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.SummaryDomain;
import flowproof.engine.symbolic.Word;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The procedure summary of a lookup: what it does for every state that has the same words in the slots that it read.
 *
 * @param returns the states in which its caller goes on
 * @param depth how deeply it was nested when it was made, and {@code deepest} how deeply its own lookups were
 * @param connections what had been committed in the zones that it looked up
 */
record LookupSummary(
        Fate fate,
        CaseSplit<Return> returns,
        BitSet reads,
        BitSet zones,
        List<SymbolicConntrack.Connection> connections,
        SummaryDomain domain,
        int depth,
        int deepest) {

    /** The end of a path through the lookup, without what it has left as it was. */
    record Return(
            Map<Slot, Word> words,
            GuardedState.Written written,
            ActionSet actionSet,
            List<Word> stack,
            List<SymbolicConntrack.Connection> committed,
            QuirkAutomaton.State quirks,
            PacketState.Status status,
            GuardedState.Count lookups) {

        static Return of(PacketState start, GuardedState end) {
            PacketState state = end.state();
            Map<Slot, Word> words = new HashMap<>();
            end.written().partly().stream()
                    .mapToObj(Slots.all()::get)
                    .forEach(slot -> words.put(slot, end.store().get(slot)));
            return new Return(
                    Map.copyOf(words),
                    end.written(),
                    state.actionSet(),
                    state.stack(),
                    List.copyOf(state.connections()
                            .subList(
                                    start.connections().size(),
                                    state.connections().size())),
                    state.quirks(),
                    state.status(),
                    end.lookups());
        }

        GuardedState after(GuardedState caller) {
            PacketState before = caller.state();
            PacketState state = new PacketState(
                    words.isEmpty() ? before.store() : before.store().with(words),
                    actionSet,
                    stack,
                    committed.isEmpty()
                            ? before.connections()
                            : Stream.concat(before.connections().stream(), committed.stream())
                                    .toList(),
                    Optional.empty(),
                    quirks,
                    before.recirculations(),
                    status);
            return new GuardedState(
                    state,
                    caller.packets(),
                    words.isEmpty() ? caller.written() : caller.written().and(written),
                    caller.lookups());
        }
    }

    /** Whether the limit on nesting bears on it in the same way at another depth. */
    boolean holdsAt(int otherDepth, int limit) {
        return otherDepth == depth || Math.max(deepest, deepest - depth + otherDepth) < limit;
    }
}
