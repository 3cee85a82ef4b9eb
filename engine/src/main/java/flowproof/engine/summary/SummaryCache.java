package flowproof.engine.summary;

import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.ActionSet;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the summaries that fit a packet, by a hash lookup for each set of slots that some summary has read (tuple space
 * search). Most summaries serve one sender alone, so those that have not been used for a while are forgotten.
 */
final class SummaryCache {
    private static final int GENERATION = 150_000;
    private static final int MOST_FOR_ONE_KEY = 8;

    private final Store arriving;
    private final List<Slot> slots;
    private final Map<Context, List<Mask>> masks = new HashMap<>();
    private Map<Key, List<Summary>> recent = new HashMap<>();
    private Map<Key, List<Summary>> older = new HashMap<>();

    /** What every summary depends on. */
    record Context(Object lookup, Needs needs, ActionSet actionSet, List<Word> stack, QuirkAutomaton.State quirks, int recirculations) {}

    /** The slots that some summaries of one context have read. Compared by identity. */
    private static final class Mask {
        private final BitSet reads;

        Mask(BitSet reads) {
            this.reads = reads;
        }
    }

    /** Only the slots that differ from the arriving packet's are listed, each before its word. */
    private record Key(Mask mask, List<Object> words) {}

    SummaryCache(Space space) {
        arriving = space.arriving();
        slots = space.layout().slots();
    }

    Optional<Summary> find(Context context, Store store, Predicate<Summary> fits) {
        List<Slot> changed = changed(store);
        List<Mask> known = masks.getOrDefault(context, List.of());
        for (int place = 0; place < known.size(); place++) {
            for (Summary summary : entries(key(known.get(place), store, changed))) {
                if (fits.test(summary)) {
                    Collections.swap(known, place, place / 2);
                    return Optional.of(summary);
                }
            }
        }
        return Optional.empty();
    }

    void add(Context context, Store store, Summary summary) {
        List<Mask> known = masks.computeIfAbsent(context, unused -> new ArrayList<>());
        Optional<Mask> mask = known.stream().filter(each -> each.reads.equals(summary.reads())).findAny();
        if (mask.isEmpty()) {
            mask = Optional.of(new Mask(summary.reads()));
            known.add(mask.get());
        }
        Key key = key(mask.get(), store, changed(store));
        recent.put(key, Stream.concat(Stream.of(summary), entries(key).stream()).limit(MOST_FOR_ONE_KEY).toList());
        if (recent.size() > GENERATION) {
            older = recent;
            recent = new HashMap<>();
        }
    }

    private List<Summary> entries(Key key) {
        List<Summary> found = recent.get(key);
        if (found == null) {
            found = older.get(key);
            if (found == null) {
                return List.of();
            }
            recent.put(key, found);
        }
        return found;
    }

    private List<Slot> changed(Store store) {
        List<Slot> changed = new ArrayList<>();
        for (Slot slot : slots) {
            if (!store.get(slot).equals(arriving.get(slot))) {
                changed.add(slot);
            }
        }
        return changed;
    }

    private static Key key(Mask mask, Store store, List<Slot> changed) {
        List<Object> words = new ArrayList<>();
        for (Slot slot : changed) {
            if (mask.reads.get(slot.id())) {
                words.add(slot);
                words.add(store.get(slot));
            }
        }
        return new Key(mask, words);
    }
}
