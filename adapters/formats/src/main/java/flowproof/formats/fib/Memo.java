package flowproof.formats.fib;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What was read from each text before. Beside their prefixes, the lines of a large table are nearly all alike. */
final class Memo<T> {
    private static final int MOST = 1 << 16;

    private final Map<String, T> known = new HashMap<>();
    private final Function<String, T> reading;
    private String lastText = "";
    private @Nullable T last;

    Memo(Function<String, T> reading) {
        this.reading = reading;
    }

    /** Neighbouring routes mostly have the same word, which then needs no string. */
    T get(Words words, int word) {
        if (last == null || !words.is(word, lastText)) {
            String text = words.text(word);
            last = get(text);
            lastText = text;
        }
        return last;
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
        last = null;
        known.clear();
    }
}
