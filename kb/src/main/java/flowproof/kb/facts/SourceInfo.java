package flowproof.kb.facts;

import java.util.List;
import java.util.Set;

/**
 * One named graph of a store.
 *
 * @param kind "program", "pipeline", "switch", "host" or "audit"; "audit-dump" for rules that an audit has kept; or {@link #DERIVED} for what was computed from other sources
 * @param path of a file; of derived facts, the names of their sources, one on each line
 * @param digest of the content; of derived facts, that of their sources and of the program that derived them
 */
public record SourceInfo(String name, String kind, String path, String digest) {
    public static final String DERIVED = "derived";

    public static SourceInfo of(List<Object> row) {
        return new SourceInfo(
                row.get(0).toString(),
                row.get(1).toString(),
                row.get(2).toString(),
                row.get(3).toString());
    }

    /** Whether it is a file or an audit, and not something kept for later use. */
    public boolean isShown() {
        return Set.of("program", "pipeline", "switch", "host", "audit").contains(kind);
    }

    public boolean isDerivedFrom(String source) {
        return kind.equals(DERIVED) && path.lines().anyMatch(source::equals);
    }
}
