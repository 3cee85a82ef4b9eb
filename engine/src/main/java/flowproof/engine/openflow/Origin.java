package flowproof.engine.openflow;

import java.util.function.Supplier;

/** Where a rule was read. */
public final class Origin {
    private final String file;
    private final int line;
    private final Supplier<String> text;

    public Origin(String file, int line, String text) {
        this(file, line, () -> text);
    }

    /** The text is made only if a report needs it. */
    public Origin(String file, int line, Supplier<String> text) {
        this.file = file;
        this.line = line;
        this.text = text;
    }

    public String file() {
        return file;
    }

    /** Counted from 1; in a file without lines, the rule's position; 0 for a rule that was made up. */
    public int line() {
        return line;
    }

    /** The rule as a report shows it. */
    public String text() {
        return text.get();
    }

    public String place() {
        return line == 0 ? file : file + ":" + line;
    }

    @Override
    public String toString() {
        return place();
    }
}
