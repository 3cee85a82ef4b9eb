package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Packets that are in one state, part of the way through a lookup.
 *
 * @param written the slots written since the lookup began
 * @param lookups how many lookups have been made since then
 */
record Path(Machine machine, Packets packets, Written written, Count lookups) {

    /**
     * Some packets, exactly and roughly.
     *
     * @param guard which of the packets that entered the lookup they are
     * @param rough a set around the guard
     * @param care a set around the arrivals that really get here; branches outside it are not explored
     */
    record Packets(int guard, int rough, int care) {
        static Packets all(int care) {
            return new Packets(Diagrams.TRUE, Diagrams.TRUE, care);
        }

        static Packets union(Diagrams dd, List<Packets> parts) {
            return new Packets(
                    dd.or(parts.stream().mapToInt(Packets::guard).toArray()),
                    dd.or(parts.stream().mapToInt(Packets::rough).toArray()),
                    dd.or(parts.stream().mapToInt(Packets::care).toArray()));
        }
    }

    /** The least and the most, since paths of different lengths are merged. */
    record Count(int fewest, int most) {
        static final Count NONE = new Count(0, 0);
        static final Count ONE = new Count(1, 1);

        Count plus(Count other) {
            return new Count(fewest + other.fewest, most + other.most);
        }

        Count or(Count other) {
            return new Count(Math.min(fewest, other.fewest), Math.max(most, other.most));
        }
    }

    /**
     * Slots by their ids. The sets are never changed.
     *
     * @param wholly those that no longer depend on their earlier values
     */
    record Written(BitSet partly, BitSet wholly) {
        static final Written NOTHING = new Written(new BitSet(), new BitSet());

        Written and(Written later) {
            return new Written(union(partly, later.partly), union(wholly, later.wholly));
        }

        Written or(Written other) {
            BitSet both = (BitSet) wholly.clone();
            both.and(other.wholly);
            return new Written(union(partly, other.partly), both);
        }

        static Written of(Bits bits) {
            Written written = new Written(new BitSet(), new BitSet());
            for (Bits.Run run : bits.runs()) {
                written.partly.set(run.slot().id());
                if (run.isWhole()) {
                    written.wholly.set(run.slot().id());
                }
            }
            return written;
        }

        private static BitSet union(BitSet a, BitSet b) {
            BitSet both = (BitSet) a.clone();
            both.or(b);
            return both;
        }
    }

    Store store() {
        return machine.store();
    }

    boolean isRunning() {
        return machine.status() == Machine.Status.RUNNING;
    }

    Path with(Machine other) {
        return new Path(other, packets, written, lookups);
    }

    Path with(Machine.Status status) {
        return with(machine.with(status));
    }

    Path with(Count other) {
        return new Path(machine, packets, written, other);
    }

    int guard() {
        return packets.guard();
    }

    Path within(Packets part) {
        return new Path(machine, part, written, lookups);
    }

    Path write(Bits to, Word value) {
        return new Path(machine.with(store().write(to, value)), packets, written.and(Written.of(to)), lookups);
    }

    /** With the fields that another path has. */
    Path withFieldsOf(Path other) {
        return new Path(machine.with(other.store()), packets, other.written, lookups);
    }

    Path resumedFrom(Machine.Status halt) {
        return machine.status() == halt ? with(Machine.Status.RUNNING) : this;
    }

    /** One path for each distinct machine, of those into which this one has split. */
    List<Path> merge(Diagrams dd, List<Path> parts) {
        if (parts.size() <= 1) {
            return parts;
        }
        Map<Machine, List<Path>> alike = new LinkedHashMap<>();
        for (Path part : parts) {
            alike.computeIfAbsent(part.machine, unused -> new ArrayList<>()).add(part);
        }
        List<Path> merged = new ArrayList<>();
        for (List<Path> group : alike.values()) {
            Packets whole = alike.size() == 1
                    ? packets
                    : Packets.union(dd, group.stream().map(Path::packets).toList());
            Written writes = group.get(0).written;
            Count count = group.get(0).lookups;
            for (Path part : group.subList(1, group.size())) {
                writes = writes.or(part.written);
                count = count.or(part.lookups);
            }
            merged.add(new Path(group.get(0).machine, whole, writes, count));
        }
        return merged;
    }

    /** Takes away what its caller cannot tell, so that it merges with others. */
    Path asNeeded(Path start, Needs needs) {

        if (needs == Needs.NOTHING || machine.status() == Machine.Status.LOOPED) {
            Machine.Status status =
                    machine.status() == Machine.Status.LOOPED ? machine.status() : Machine.Status.RUNNING;
            return withFieldsOf(start).with(start.machine().with(status));
        }
        Path settled = with(machine.with(machine.connections(), Optional.empty()));
        return needs == Needs.ALL ? settled : settled.withFieldsOf(start);
    }
}
