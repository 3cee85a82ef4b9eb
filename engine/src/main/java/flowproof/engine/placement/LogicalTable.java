package flowproof.engine.placement;

import java.util.Locale;

/** A table of a P4 program, or a conditional. One without a key has no entries and takes no memory. */
public record LogicalTable(String name, Matching matching, int keyBits, long entries, int actionBits) {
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
        return new LogicalTable(name, matching, keyBits, size, actionBits);
    }
}
