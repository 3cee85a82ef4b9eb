package flowproof.engine.text;

/** A fault within one line or entry. Whoever reads the file knows which, and goes on with the next. */
public final class Misread extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int column;

    public Misread(String message) {
        this(0, message);
    }

    public Misread(int column, String message) {
        super(message, null, false, false);
        this.column = column;
    }

    /** Counted from 1; 0 if it is not known. */
    public int column() {
        return column;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    /** This fault at a column, unless it has one already. */
    public Misread at(int fallback) {
        return column > 0 ? this : new Misread(fallback, reason());
    }
}
