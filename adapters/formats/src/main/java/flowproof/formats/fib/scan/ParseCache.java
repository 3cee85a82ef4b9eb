package flowproof.formats.fib.scan;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Memoises the parsing of a text. Beside their prefixes, the lines of a large table are nearly all alike. */
public final class ParseCache<T> {
    private static final int MOST = 1 << 16;

    private final Map<String, T> known = new HashMap<>();
    private final Function<String, T> reading;
    private String lastText = "";
    private @Nullable T last;

    public ParseCache(Function<String, T> reading) {
        this.reading = reading;
    }

    /** Neighbouring routes mostly have the same word, which then needs no string. */
    public T get(LineWords words, int word) {
        if (last == null || !words.is(word, lastText)) {
            String text = words.text(word);
            last = get(text);
            lastText = text;
        }
        return last;
    }

    public T get(String text) {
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
    public void forget() {
        last = null;
        known.clear();
    }
}
