package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A path part of the way through a lookup: a state, and the packets that are in it.
 *
 * @param written the slots written since the lookup began
 * @param lookups how many lookups have been made since then
 */
record GuardedState(PacketState state, Packets packets, Written written, Count lookups) {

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

    SymbolicPacket store() {
        return state.store();
    }

    boolean isRunning() {
        return state.status() == PacketState.Status.RUNNING;
    }

    GuardedState with(PacketState other) {
        return new GuardedState(other, packets, written, lookups);
    }

    GuardedState with(PacketState.Status status) {
        return with(state.with(status));
    }

    GuardedState with(Count other) {
        return new GuardedState(state, packets, written, other);
    }

    int guard() {
        return packets.guard();
    }

    GuardedState within(Packets part) {
        return new GuardedState(state, part, written, lookups);
    }

    GuardedState write(Bits to, Word value) {
        return new GuardedState(state.with(store().write(to, value)), packets, written.and(Written.of(to)), lookups);
    }

    /** With the fields that another path has. */
    GuardedState withFieldsOf(GuardedState other) {
        return new GuardedState(state.with(other.store()), packets, other.written, lookups);
    }

    GuardedState resumedFrom(PacketState.Status halt) {
        return state.status() == halt ? with(PacketState.Status.RUNNING) : this;
    }

    /** One path for each distinct state, of those into which this one has split. */
    List<GuardedState> merge(Diagrams dd, List<GuardedState> parts) {
        if (parts.size() <= 1) {
            return parts;
        }
        Map<PacketState, List<GuardedState>> alike = new LinkedHashMap<>();
        for (GuardedState part : parts) {
            alike.computeIfAbsent(part.state, unused -> new ArrayList<>()).add(part);
        }
        List<GuardedState> merged = new ArrayList<>();
        for (List<GuardedState> group : alike.values()) {
            Packets whole = alike.size() == 1
                    ? packets
                    : Packets.union(
                            dd, group.stream().map(GuardedState::packets).toList());
            Written writes = group.get(0).written;
            Count count = group.get(0).lookups;
            for (GuardedState part : group.subList(1, group.size())) {
                writes = writes.or(part.written);
                count = count.or(part.lookups);
            }
            merged.add(new GuardedState(group.get(0).state, whole, writes, count));
        }
        return merged;
    }

    /** Takes away what its caller cannot tell, so that it merges with others. */
    GuardedState asNeeded(GuardedState start, LiveState live) {

        if (live == LiveState.NOTHING || state.status() == PacketState.Status.LOOPED) {
            PacketState.Status status =
                    state.status() == PacketState.Status.LOOPED ? state.status() : PacketState.Status.RUNNING;
            return withFieldsOf(start).with(start.state().with(status));
        }
        GuardedState settled = with(state.with(state.connections(), Optional.empty()));
        return live == LiveState.ALL ? settled : settled.withFieldsOf(start);
    }
}
