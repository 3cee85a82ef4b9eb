package flowproof.engine.text;

/**
 * One fault in an input, and where it is.
 *
 * @param line counted from 1; 0 if the fault is the whole file's
 * @param column counted from 1; 0 if the fault is the whole line's
 * @param source the text of the line, if there is any to show
 */
public record Diagnostic(String file, int line, int column, String message, String source) {
    private static final int SHOWN = 120;

    public static Diagnostic of(String file, String message) {
        return new Diagnostic(file, 0, 0, message, "");
    }

    /** The place and the cause, then the line with a caret under the spot. */
    @Override
    public String toString() {
        String place = file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
        String head = printable(
                place + ": " + (message.length() > 4 * SHOWN ? message.substring(0, 4 * SHOWN) + "..." : message));
        if (source.isEmpty() || column == 0) {
            return head;
        }
        int from = Math.max(0, Math.min(column - SHOWN / 2, source.length() - SHOWN));
        String excerpt = printable(source.substring(from, Math.min(source.length(), from + SHOWN)));
        return head + "\n    " + excerpt + "\n    " + " ".repeat(Math.min(column - 1 - from, SHOWN)) + "^";
    }

    /** The text with control characters, which a terminal might obey, made harmless. */
    public static String printable(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (Character.isISOControl(chars[i])) {
                chars[i] = chars[i] == '\t' ? ' ' : '?';
            }
        }
        return new String(chars);
    }
}
