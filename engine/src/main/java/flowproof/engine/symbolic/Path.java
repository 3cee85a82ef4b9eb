package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.pipeline.ActionSet;
import flowproof.engine.quirk.Translation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Arrivals that are now in one condition.
 *
 * @param fewestLookups the least that any of them has needed, since paths of different lengths are merged
 */
record Path(Machine machine, int set, int fewestLookups, int mostLookups) {
    /** All that later operations can tell about a packet. Paths with equal machines have the same future. */
    record Machine(
            Store store,
            ActionSet actionSet,
            Words stack,
            List<Part> stored,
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

    static Path start(Store store, Translation translation, int set) {
        return new Path(
                new Machine(store, ActionSet.EMPTY, Words.NONE, List.of(), 0, translation, Status.RUNNING), set, 0, 0);
    }

    Store store() {
        return machine.store();
    }

    Status status() {
        return machine.status();
    }

    Path within(int subset) {
        return new Path(machine, subset, fewestLookups, mostLookups);
    }

    Path with(Machine other) {
        return new Path(other, set, fewestLookups, mostLookups);
    }

    Path with(Store store) {
        return with(store, machine.actionSet(), machine.stack());
    }

    Path with(Store store, ActionSet actionSet, Words stack) {
        return with(new Machine(
                store, actionSet, stack, machine.stored(), machine.choices(), machine.translation(), status()));
    }

    Path with(Status status) {
        return with(new Machine(
                store(),
                machine.actionSet(),
                machine.stack(),
                machine.stored(),
                machine.choices(),
                machine.translation(),
                status));
    }

    Path withHistory(List<Part> stored, int choices) {
        return with(new Machine(
                store(), machine.actionSet(), machine.stack(), stored, choices, machine.translation(), status()));
    }

    Path with(Translation translation) {
        return translation.equals(machine.translation())
                ? this
                : with(new Machine(
                        store(),
                        machine.actionSet(),
                        machine.stack(),
                        machine.stored(),
                        machine.choices(),
                        translation,
                        status()));
    }

    /** Goes on after a list of actions, or after a bucket, which also ends an exit. */
    Path resumedFrom(Status halt) {
        return status() == halt ? with(Status.RUNNING) : this;
    }

    /** One path for each distinct machine. */
    static List<Path> merge(Diagrams dd, List<Path> paths) {
        if (paths.size() <= 1) {
            return paths;
        }
        Map<Machine, List<Path>> alike = new LinkedHashMap<>();
        for (Path path : paths) {
            alike.computeIfAbsent(path.machine(), machine -> new ArrayList<>()).add(path);
        }
        List<Path> merged = new ArrayList<>();
        for (List<Path> group : alike.values()) {
            merged.add(join(group, dd.or(group.stream().mapToInt(Path::set).toArray())));
        }
        return merged;
    }

    /** The paths that this one has split into; as one path again, without a union, if they all agree. */
    List<Path> rejoin(List<Path> parts) {
        for (Path part : parts) {
            if (!part.machine().equals(parts.get(0).machine())) {
                return parts;
            }
        }
        return parts.size() <= 1 ? parts : List.of(join(parts, set));
    }

    private static Path join(List<Path> paths, int union) {
        int fewest = Integer.MAX_VALUE;
        int most = 0;
        for (Path path : paths) {
            fewest = Math.min(fewest, path.fewestLookups());
            most = Math.max(most, path.mostLookups());
        }
        return new Path(paths.get(0).machine(), union, fewest, most);
    }
}
