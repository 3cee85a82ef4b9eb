package flowproof.formats.fib;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** What was read from each text before. Beside their prefixes, the lines of a large table are nearly all alike. */
final class Memo<T> {
    private static final int MOST = 1 << 16;

    private final Map<String, T> known = new HashMap<>();
    private final Function<String, T> reading;

    Memo(Function<String, T> reading) {
        this.reading = reading;
    }

    T get(String text) {
        T value = known.get(text);
        if (value == null) {
            if (known.size() == MOST) {
                known.clear();
            }
            value = reading.apply(text);
            known.put(text, value);
        }
        return value;
    }

    /** For when the same text comes to mean something else. */
    void forget() {
        known.clear();
    }
}
