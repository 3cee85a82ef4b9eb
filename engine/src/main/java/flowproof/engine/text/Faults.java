package flowproof.engine.text;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers the faults of an input, so that one run reports them all. */
public final class Faults {
    /** A file with more than this is of the wrong kind, and more messages would hide the first. */
    private static final int MOST = 100;

    private final Set<Diagnostic> found = new LinkedHashSet<>();

    public void add(Diagnostic fault) {
        found.add(fault);
        if (found.size() == MOST) {
            found.add(Diagnostic.of(fault.file(), "stopped after " + MOST + " faults"));
            check();
        }
    }

    public void add(String file, int line, String message) {
        add(new Diagnostic(file, line, 0, message, ""));
    }

    public boolean isEmpty() {
        return found.isEmpty();
    }

    /** Throws {@link BadInput} if there are any. */
    public void check() {
        if (!found.isEmpty()) {
            throw new BadInput(List.copyOf(found));
        }
    }
}
