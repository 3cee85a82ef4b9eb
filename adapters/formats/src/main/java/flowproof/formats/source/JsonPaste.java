package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Blanks out what stands between the JSON documents of a paste, so that the rest keeps its lines and columns. */
public final class JsonPaste {
    /** A controller answers in one line, however many flows it has. */
    private static final int LONGEST_LINE = 1 << 28;

    private static final int LONGEST_PROSE = 2000;
    private static final Pattern START =
            Pattern.compile("[>\\s]*+(?=\\{|\\[\\s*+(?:$|[\\[\\]{\"]|-?[\\d.]++\\s*+(?:,|]$)))");
    private static final Pattern BODY = Pattern.compile("(?:^|\\s)(?:-d|--data[\\w-]*)[ =]?'(?=\\{)");
    private static final Pattern PIECE = Pattern.compile("\"\\s*:|^[\\]},\"]|actions?=|group_id=|selector=");
    private static final Pattern CHANGE = Pattern.compile("entry/(?:modify|delete|clear)|-X ?DELETE");

    private final SkippedLines skipped;
    private int depth;
    private boolean isQuoted;

    private JsonPaste(SkippedLines skipped) {
        this.skipped = skipped;
    }

    /** Whether a document starts in this line: at its start, or as the body that curl sends. */
    public static boolean startsIn(String line) {
        return start(line) >= 0;
    }

    static String text(Source source, SkippedLines skipped) throws IOException {
        source.expectText();
        JsonPaste paste = new JsonPaste(skipped);
        StringBuilder text = new StringBuilder();
        for (Lines lines = new Lines(source, LONGEST_LINE); lines.next(); ) {
            try {
                paste.append(lines.text(), lines.number(), text);
            } catch (Misread fault) {
                throw new BadInput(List.of(lines.fault(1, fault.reason())));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static int start(String line) {
        Matcher start = START.matcher(line);
        if (start.lookingAt()) {
            return start.end();
        }
        Matcher body = BODY.matcher(line);
        return line.contains("'{") && body.find() ? body.end() : -1;
    }

    private void append(String line, int number, StringBuilder text) {
        String stripped = line.strip();
        if (stripped.isEmpty() || stripped.startsWith("//") || (stripped.startsWith("#") && !line.contains("'{"))) {
            return;
        }
        int at = 0;
        while (at < line.length()) {
            int start = depth > 0 ? (isQuoted ? margin(line) : 0) : start(line.substring(at));
            if (start < 0) {
                if (!line.substring(at).isBlank()) {
                    check(line.substring(at).strip());
                    skipped.skip(number);
                }
                return;
            }
            if (depth == 0) {
                isQuoted = stripped.startsWith(">");
                check(line.substring(at, at + start).strip());
            }
            int end = endOfDocument(line, at + start);
            text.append(" ".repeat(start)).append(line, at + start, end);
            at = end;
        }
    }

    private static int margin(String line) {
        int at = 0;
        while (at < line.length() && (line.charAt(at) == '>' || line.charAt(at) == ' ')) {
            at++;
        }
        return at;
    }

    private static void check(String prose) {
        if (prose.length() > LONGEST_PROSE || (PIECE.matcher(prose).find() && !Lines.isPrompt(prose))) {
            throw new Misread("not valid JSON: this stands outside any document, and may be a piece of one");
        } else if (CHANGE.matcher(prose).find() || Transcripts.isChange(prose)) {
            throw new Misread("this command changes a ruleset and does not state one; run it, and dump the switch");
        } else if (Transcripts.isError(prose)) {
            throw new Misread("this is an error message, so the capture failed");
        }
    }

    /** Or the end of the line, if the document goes on. */
    private int endOfDocument(String line, int start) {
        boolean inString = false;
        int at = start;
        while (at < line.length()) {
            char c = line.charAt(at++);
            if (inString && c == '\\') {
                at++;
            } else if (c == '"') {
                inString = !inString;
            } else if (!inString && (c == '{' || c == '[')) {
                depth++;
            } else if (!inString && (c == '}' || c == ']') && --depth == 0) {
                return at;
            }
        }
        return line.length();
    }
}
