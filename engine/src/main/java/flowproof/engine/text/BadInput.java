package flowproof.engine.text;

import java.util.List;
import java.util.stream.Collectors;

/** An input was refused. It lists every fault that was found. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Diagnostic> faults;

    public BadInput(List<Diagnostic> faults) {
        super(faults.stream().map(Diagnostic::toString).collect(Collectors.joining("\n")), null, false, true);
        this.faults = List.copyOf(faults);
    }

    public BadInput(String file, String message) {
        this(List.of(Diagnostic.of(file, message)));
    }

    public List<Diagnostic> faults() {
        return faults;
    }
}
