package flowproof.kb;

import java.util.List;

/**
 * One named graph of a store.
 *
 * @param kind "program", "pipeline", "switch" or "audit"; or {@link #DERIVED} for what was computed from other sources
 * @param path of a file; of derived facts, the names of their sources, one on each line
 * @param digest of the content; of derived facts, that of their sources and of the program that derived them
 */
public record SourceInfo(String name, String kind, String path, String digest) {
    public static final String DERIVED = "derived";

    static SourceInfo of(List<Object> row) {
        return new SourceInfo(
                row.get(0).toString(),
                row.get(1).toString(),
                row.get(2).toString(),
                row.get(3).toString());
    }

    /** Whether it is a user's own, and not something that can be computed again. */
    public boolean isShown() {
        return !kind.equals(DERIVED);
    }

    boolean isDerivedFrom(String source) {
        return kind.equals(DERIVED) && path.lines().anyMatch(source::equals);
    }
}
