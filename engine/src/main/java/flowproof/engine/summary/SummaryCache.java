package flowproof.engine.summary;

import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the summaries that fit a packet, by a hash lookup for each set of slots that some summary has read (tuple space
 * search). Most summaries serve one sender alone, so those that have not been used for a while are forgotten.
 */
final class SummaryCache {
    private static final int GENERATION = 150_000;
    private static final int MOST_FOR_ONE_KEY = 8;

    private final SymbolicPacket arriving;
    private final List<Slot> slots;
    private final Map<Context, List<Mask>> masks = new HashMap<>();
    private Map<Key, List<LookupSummary>> recent = new HashMap<>();
    private Map<Key, List<LookupSummary>> older = new HashMap<>();

    /** What every summary depends on. */
    record Context(
            int lookup,
            LiveState live,
            ActionSet actionSet,
            List<Word> stack,
            QuirkAutomaton.State quirks,
            int recirculations) {}

    /** The slots that some summaries of one context have read. Compared by identity. */
    private static final class Mask {
        private final BitSet reads;

        Mask(BitSet reads) {
            this.reads = reads;
        }
    }

    /** The slots that differ from the arriving packet's, with their words. */
    record Changes(List<Slot> slots, List<Word> words) {}

    /** The changed slots that a mask has, each before its word. */
    private record Key(Mask mask, List<Object> words) {}

    SummaryCache(Space space, Pipeline pipeline) {
        arriving = space.arriving();
        // A run may start with other words in these.
        Set<Slot> written = new TreeSet<>(Set.of(Slots.IN_PORT));
        written.addAll(EndpointSlots.KIND);
        pipeline.visitOps(
                op -> Footprint.written(op).ifPresent(bits -> bits.runs().forEach(run -> written.add(run.slot()))));
        slots = List.copyOf(written);
    }

    Changes changes(SymbolicPacket store) {
        Changes changes = new Changes(new ArrayList<>(), new ArrayList<>());
        for (Slot slot : slots) {
            Word word = store.get(slot);
            if (!word.equals(arriving.get(slot))) {
                changes.slots().add(slot);
                changes.words().add(word);
            }
        }
        return changes;
    }

    Optional<LookupSummary> find(Context context, Changes changes, Predicate<LookupSummary> fits) {
        List<Mask> known = masks.getOrDefault(context, List.of());
        for (int place = 0; place < known.size(); place++) {
            for (LookupSummary summary : entries(key(known.get(place), changes))) {
                if (fits.test(summary)) {
                    Collections.swap(known, place, place / 2);
                    return Optional.of(summary);
                }
            }
        }
        return Optional.empty();
    }

    void add(Context context, Changes changes, LookupSummary summary) {
        List<Mask> known = masks.computeIfAbsent(context, unused -> new ArrayList<>());
        Optional<Mask> mask = known.stream()
                .filter(each -> each.reads.equals(summary.reads()))
                .findAny();
        if (mask.isEmpty()) {
            mask = Optional.of(new Mask(summary.reads()));
            known.add(mask.get());
        }
        Key key = key(mask.get(), changes);
        recent.put(
                key,
                Stream.concat(Stream.of(summary), entries(key).stream())
                        .limit(MOST_FOR_ONE_KEY)
                        .toList());
        if (recent.size() > GENERATION) {
            older = recent;
            recent = new HashMap<>();
        }
    }

    private List<LookupSummary> entries(Key key) {
        List<LookupSummary> found = recent.get(key);
        if (found == null) {
            found = older.get(key);
            if (found == null) {
                return List.of();
            }
            recent.put(key, found);
        }
        return found;
    }

    private static Key key(Mask mask, Changes changes) {
        List<Object> words = new ArrayList<>(2 * changes.slots().size());
        for (int place = 0; place < changes.slots().size(); place++) {
            if (mask.reads.get(changes.slots().get(place).id())) {
                words.add(changes.slots().get(place));
                words.add(changes.words().get(place));
            }
        }
        return new Key(mask, words);
    }
}
