package flowproof.engine.datalog;

import java.util.Locale;

/** The primitive types. A value of any of them is one int. */
public enum Kind {
    SYMBOL,
    NUMBER,
    UNSIGNED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
