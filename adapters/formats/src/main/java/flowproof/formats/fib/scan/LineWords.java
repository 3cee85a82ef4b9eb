package flowproof.formats.fib.scan;

import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Misread;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The words or cells of the current line, as places in its bytes, since a string for each would take most of the time. */
public final class LineWords {
    private byte[] bytes = new byte[0];
    private int first;
    private int last;
    private int[] starts = new int[32];
    private int[] ends = new int[32];
    private int count;
    private int lastSlash;
    private boolean hasHash;
    private int line;
    private boolean isTerminated;

    public void place(int number, boolean hasLineEnd) {
        line = number;
        isTerminated = hasLineEnd;
    }

    /** Splits at blanks; a comment has no words. False if the line has other bytes than printable ASCII. */
    public boolean split(byte[] text, int from, int to) {
        bytes = text;
        first = from;
        last = to;
        count = 0;
        hasHash = false;
        int slash = -1;
        boolean isPlain = true;
        for (int at = from; at < to; at++) {
            byte next = text[at];
            if (next == ' ' || next == '\t') {
                continue;
            }
            if (next == '#' && count == 0) {
                break;
            }
            int start = at;
            for (; at < to; at++) {
                next = text[at];
                if (next <= '/') {
                    if (next == ' ' || next == '\t') {
                        break;
                    }
                    slash = next == '/' ? at : slash;
                    hasHash |= next == '#';
                    isPlain &= next > ' ';
                }
            }
            add(start, at);
        }
        lastSlash = slash;
        return isPlain;
    }

    public boolean split(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        return split(encoded, 0, encoded.length);
    }

    /** Splits the same line again, into cells without their quotes and outer blanks. */
    public void cells(char delimiter) {
        count = 0;
        for (int at = first; at <= last; at++) {
            while (at < last && bytes[at] == ' ') {
                at++;
            }
            int start = at;
            boolean isQuoted = at < last && bytes[at] == '"';
            boolean isInside = false;
            for (; at < last && (isInside || bytes[at] != delimiter); at++) {
                isInside ^= isQuoted && bytes[at] == '"';
            }
            if (isInside) {
                throw new Misread(start - first + 1, "the quote is not closed on this line");
            }
            int end = at;
            while (end > start && isPadding(bytes[end - 1], isQuoted)) {
                end--;
            }
            while (start < end && isPadding(bytes[start], isQuoted)) {
                start++;
            }
            add(start, end);
        }
    }

    private static boolean isPadding(byte next, boolean isQuoted) {
        return next == ' ' || next == '\t' || (isQuoted && next == '"');
    }

    /** Ends the line before its first {@code #}. */
    public void dropComment() {
        for (int at = first; hasHash && at < last; at++) {
            if (bytes[at] == '#') {
                split(bytes, first, at);
            }
        }
    }

    private void add(int start, int end) {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
        starts[count] = start;
        ends[count++] = end;
    }

    public int count() {
        return count;
    }

    public int line() {
        return line;
    }

    public boolean isTerminated() {
        return isTerminated;
    }

    /** Counted from 1. A word that is missing would stand at the end. */
    public int column(int word) {
        return (word < count ? starts[word] : last) - first + 1;
    }

    public int length(int word) {
        return word < count ? ends[word] - starts[word] : 0;
    }

    /** 0 beyond the word's end. */
    public char at(int word, int index) {
        return index >= 0 && index < length(word) ? (char) (bytes[starts[word] + index] & 0xff) : 0;
    }

    public boolean is(int word, String text) {
        boolean same = length(word) == text.length();
        for (int i = 0; same && i < text.length(); i++) {
            same = bytes[starts[word] + i] == text.charAt(i);
        }
        return same;
    }

    public boolean has(int word, char wanted) {
        for (int at = word < count ? ends[word] - 1 : -1; at >= 0 && at >= starts[word]; at--) {
            if (bytes[at] == wanted) {
                return true;
            }
        }
        return false;
    }

    public boolean hasSlashFrom(int word) {
        return word < count && lastSlash >= starts[word];
    }

    public String text(int word) {
        return text(word, word + 1);
    }

    /** From one word up to another, with what stands between them. */
    public String text(int from, int to) {
        int end = Math.min(to, count);
        return from >= end ? "" : new String(bytes, starts[from], ends[end - 1] - starts[from], StandardCharsets.UTF_8);
    }

    public String rest(int from) {
        return text(from, count);
    }

    public String whole() {
        return new String(bytes, first, last - first, StandardCharsets.UTF_8).strip();
    }

    @Nullable
    public Prefix prefix(int word) {
        return prefix(word, 0, length(word));
    }

    /** Of a part of the word. */
    @Nullable
    public Prefix prefix(int word, int from, int to) {
        return word < count ? PrefixScanner.parse(bytes, starts[word] + from, starts[word] + to) : null;
    }

    /** As {@link #prefix}, but says what is wrong. */
    public Prefix needPrefix(int word) {
        Prefix prefix = prefix(word);
        try {
            return prefix == null ? PrefixScanner.of(text(word)) : prefix;
        } catch (Misread fault) {
            throw fault.at(column(word));
        }
    }

    public Misread fault(int word, String reason) {
        return new Misread(column(word), reason);
    }
}
