package flowproof.formats.openflow;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.JsonPaste;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The kinds of file that hold a switch's forwarding, told apart by their content. */
public enum Format {
    OFCTL,
    JSON,
    PICKLE,
    FIB;

    private static final int HEAD = 1 << 16;
    private static final int PROTOCOL = 0x80;

    private static final Pattern OLD_PICKLE = Pattern.compile(
            "(?s)\\(*(\\([ld]p?\\d*\\r?\\n|[\\]}]q|c(copy_?reg|ryu|os_ken|os|posix|builtins|__builtin__)\\b).*");
    private static final Pattern ROUTE = Pattern.compile(
            "(\\*[> ]?i? ?|(unicast|blackhole|unreachable|prohibit|throw|local|broadcast|multicast) )?\\s*(default|[\\d.]+\\.\\d+|[\\p{XDigit}:]*:[\\p{XDigit}:.]*)(/\\d+)?(\\s.*)?");

    /** Leaves the source ready for its reader. */
    public static Format of(Source source) throws IOException {
        byte[] first = source.peek(32);
        if (first.length > 0
                && ((first[0] & 0xff) == PROTOCOL
                        || OLD_PICKLE
                                .matcher(new String(first, StandardCharsets.ISO_8859_1))
                                .matches())) {
            return PICKLE;
        }
        source.expectText();
        byte[] head = source.peek(HEAD);
        return Source.read(source.name(), new ByteArrayInputStream(head), Format::ofText);
    }

    private static Format ofText(Source source) throws IOException {
        boolean hasRoute = false;
        for (Lines lines = new Lines(source); lines.next(); ) {
            String line = lines.text().strip();
            if (line.indexOf('\0') >= 0) {
                throw new BadInput(source.name(), "is binary data of no known format");
            }
            if (line.startsWith("#") && !line.contains("'{")) {
                continue;
            }
            if (!hasRoute && JsonPaste.startsIn(line)) {
                return JSON;
            }
            if (Stream.of("actions=", "(xid=", "group_id=", "selector=").anyMatch(line::contains)) {
                return OFCTL;
            }
            hasRoute = hasRoute || (ROUTE.matcher(line).matches() && !Lines.isPrompt(line));
        }
        return hasRoute ? FIB : OFCTL;
    }
}
