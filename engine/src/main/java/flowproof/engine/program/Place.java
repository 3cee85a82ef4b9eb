package flowproof.engine.program;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.util.List;

/** A spot in a program's text. */
public record Place(String file, int line, int column, String source) {
    public BadInput fault(String message) {
        return new BadInput(List.of(new Diagnostic(file, line, column, message, source)));
    }

    /** A warning, which takes one line. */
    public Diagnostic note(String message) {
        return new Diagnostic(file, line, column, message, "");
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
