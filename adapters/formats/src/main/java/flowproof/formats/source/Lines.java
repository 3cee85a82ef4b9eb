package flowproof.formats.source;

import flowproof.engine.text.Diagnostic;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The lines of a text, as bytes for speed or as strings. LF, CRLF and CR all end a line. */
public final class Lines {
    public static final int LONGEST = 1 << 24;

    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;?]*[A-Za-z]|\\e][^\\a]*\\a|\\e\\(B");

    /** A prompt that names a user and host, or PowerShell's, and any command after it. */
    private static final Pattern FULL_PROMPT = Pattern.compile(
            "(\\(\\S+\\) )?(\\[[^]]+@[^]]+] ?[$#]|[\\w.-]+@[\\w.-]+[: ][^$#%>]*[$#%>]|PS [^>]*>)( .*)?");

    /** Quoted mail, diffs and routers' errors start like a short prompt too, so a command's name must follow it. */
    private static final Pattern SHORT_PROMPT = Pattern.compile(
            "(\\(\\S+\\) )?([\\w.:~/-]*[$%>]|[A-Za-z~/][\\w.:~/-]*#)"
                    + "( +(?!(default|nexthop|unicast|blackhole|unreachable|prohibit|throw)\\b)[a-z.~/][\\w.~/-]*( .*)?)?");

    private static final Pattern FENCE = Pattern.compile("```\\w*");
    private static final Pattern CHANGE = Pattern.compile("actions?=|bucket=|\\b(add|mod|del|replace)-(flow|group)"
            + "|\\b(insert|remove)-buckets|\\b(r|ro|route) (add|del|delete|change|replace|append|flush)\\b");

    private final Source source;
    private final int longest;
    private byte[] buffer = new byte[1 << 16];
    private int filled;
    private int start;
    private int end;
    private int next;
    private int number;
    private boolean terminated = true;

    public Lines(Source source) {
        this(source, LONGEST);
    }

    Lines(Source source, int longest) {
        this.source = source;
        this.longest = longest;
    }

    /** Moves to the next line, if there is one. */
    public boolean next() throws IOException {
        boolean afterReturn = end < next && buffer[end] == '\r';
        start = next;
        if (afterReturn && (start < filled || fill()) && buffer[start] == '\n') {
            start++;
        }
        int length = 0;
        do {
            int at = start + length;
            while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
                at++;
            }
            length = at - start;
            terminated = at < filled;
        } while (!terminated && fill());
        end = start + length;
        next = terminated ? end + 1 : end;
        number++;
        return terminated || length > 0;
    }

    public int number() {
        return number;
    }

    /** Whether a line end follows the line. */
    public boolean isTerminated() {
        return terminated;
    }

    /** The line is in this array from {@link #start} to {@link #end}, until the next is read. */
    public byte[] bytes() {
        return buffer;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The line as UTF-8, or as Windows-1252 if it is not that. */
    public String raw() {
        String text = new String(buffer, start, end - start, StandardCharsets.UTF_8);
        return text.indexOf('\ufffd') < 0
                ? text
                : new String(buffer, start, end - start, Charset.forName("windows-1252"));
    }

    /** The line without what terminals and editors add: colour codes, no-break spaces and stray byte-order marks. */
    public String text() {
        String text = raw().replace('\u00a0', ' ').replace('\ufeff', ' ');
        return text.indexOf('\033') < 0 ? text : COLOUR.matcher(text).replaceAll("");
    }

    /**
     * Whether a stripped line is a shell's prompt, or the fence of a pasted block. A command that changes a rule is
     * not, since skipping it would lose the change.
     */
    public static boolean isPrompt(String line) {
        return line.length() < 1000
                && (FULL_PROMPT.matcher(line).matches()
                        || SHORT_PROMPT.matcher(line).matches()
                        || FENCE.matcher(line).matches())
                && !CHANGE.matcher(line).find();
    }

    public Diagnostic fault(int column, String message) {
        return new Diagnostic(source.name(), number, column, message, text());
    }

    private boolean fill() throws IOException {
        filled -= start;
        System.arraycopy(buffer, start, buffer, 0, filled);
        start = 0;
        if (filled == buffer.length) {
            if (filled >= longest) {
                throw new IOException("line " + (number + 1) + " is longer than " + (longest >> 20) + " MiB");
            }
            buffer = Arrays.copyOf(buffer, 2 * filled);
        }
        int count = source.bytes().read(buffer, filled, buffer.length - filled);
        filled += Math.max(count, 0);
        return count > 0;
    }
}
