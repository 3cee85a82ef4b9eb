package flowproof.engine.placement;

import java.util.List;
import java.util.Locale;

/**
 * A table of a P4 program, or a conditional. One without a key has no entries.
 *
 * @param directBits the counter and meter that each entry has of its own
 * @param arrays those that its actions use
 */
public record LogicalTable(
        String name,
        Matching matching,
        int keyBits,
        long entries,
        int actionBits,
        int directBits,
        List<StateArray> arrays) {
    public LogicalTable(String name, Matching matching, int keyBits, long entries, int actionBits) {
        this(name, matching, keyBits, entries, actionBits, 0, List.of());
    }

    /** How a table matches, or that it has no key. */
    public enum Matching {
        EXACT,
        LPM,
        TERNARY,
        RANGE,
        KEYLESS,
        CONDITIONAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public boolean hasKey() {
        return matching != Matching.KEYLESS && matching != Matching.CONDITIONAL;
    }

    public LogicalTable sized(long size) {
        return new LogicalTable(name, matching, keyBits, size, actionBits, directBits, arrays);
    }

    public LogicalTable withState(int bitsOfEntry, List<StateArray> used) {
        return new LogicalTable(name, matching, keyBits, entries, actionBits, bitsOfEntry, used);
    }
}
