package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.quirk.Translation;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.WordList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A path of the symbolic execution: the arriving packets that take it, and the state that they share.
 *
 * @param fewestLookups the least that any of them has needed, since paths of different lengths are merged
 */
record ExecutionPath(State state, int set, int fewestLookups, int mostLookups) {
    /** All that later operations can tell about a packet. Paths with equal states have the same future. */
    record State(
            SymbolicPacket store,
            ActionSet actionSet,
            WordList stack,
            List<SymbolicEffect> stored,
            int choices,
            Translation translation,
            Status status) {}

    /** Whether later operations run. */
    enum Status {
        RUNNING,
        LIST_ENDED,
        EXITED,
        LOOPED
    }

    static ExecutionPath start(SymbolicPacket store, Translation translation, int set) {
        return new ExecutionPath(
                new State(store, ActionSet.EMPTY, WordList.NONE, List.of(), 0, translation, Status.RUNNING), set, 0, 0);
    }

    SymbolicPacket store() {
        return state.store();
    }

    Status status() {
        return state.status();
    }

    ExecutionPath within(int subset) {
        return new ExecutionPath(state, subset, fewestLookups, mostLookups);
    }

    ExecutionPath with(State other) {
        return new ExecutionPath(other, set, fewestLookups, mostLookups);
    }

    ExecutionPath with(SymbolicPacket store) {
        return with(store, state.actionSet(), state.stack());
    }

    ExecutionPath with(SymbolicPacket store, ActionSet actionSet, WordList stack) {
        return with(new State(store, actionSet, stack, state.stored(), state.choices(), state.translation(), status()));
    }

    ExecutionPath with(Status status) {
        return with(new State(
                store(),
                state.actionSet(),
                state.stack(),
                state.stored(),
                state.choices(),
                state.translation(),
                status));
    }

    ExecutionPath withHistory(List<SymbolicEffect> stored, int choices) {
        return with(
                new State(store(), state.actionSet(), state.stack(), stored, choices, state.translation(), status()));
    }

    ExecutionPath with(Translation translation) {
        return translation.equals(state.translation())
                ? this
                : with(new State(
                        store(),
                        state.actionSet(),
                        state.stack(),
                        state.stored(),
                        state.choices(),
                        translation,
                        status()));
    }

    /** Goes on after a list of actions, or after a bucket, which also ends an exit. */
    ExecutionPath resumedFrom(Status halt) {
        return status() == halt ? with(Status.RUNNING) : this;
    }

    /** One path for each distinct state. */
    static List<ExecutionPath> merge(Diagrams dd, List<ExecutionPath> paths) {
        if (paths.size() <= 1) {
            return paths;
        }
        Map<State, List<ExecutionPath>> alike = new LinkedHashMap<>();
        for (ExecutionPath path : paths) {
            alike.computeIfAbsent(path.state(), state -> new ArrayList<>()).add(path);
        }
        List<ExecutionPath> merged = new ArrayList<>();
        for (List<ExecutionPath> group : alike.values()) {
            merged.add(join(
                    group, dd.or(group.stream().mapToInt(ExecutionPath::set).toArray())));
        }
        return merged;
    }

    /** The paths that this one has split into; as one path again, without a union, if they all agree. */
    List<ExecutionPath> rejoin(List<ExecutionPath> parts) {
        for (ExecutionPath part : parts) {
            if (!part.state().equals(parts.get(0).state())) {
                return parts;
            }
        }
        return parts.size() <= 1 ? parts : List.of(join(parts, set));
    }

    private static ExecutionPath join(List<ExecutionPath> paths, int union) {
        int fewest = Integer.MAX_VALUE;
        int most = 0;
        for (ExecutionPath path : paths) {
            fewest = Math.min(fewest, path.fewestLookups());
            most = Math.max(most, path.mostLookups());
        }
        return new ExecutionPath(paths.get(0).state(), union, fewest, most);
    }
}
