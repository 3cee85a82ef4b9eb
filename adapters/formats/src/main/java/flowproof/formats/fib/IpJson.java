package flowproof.formats.fib;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads {@code ip -j route}. A full table is one line of 100 MB, so its objects are cut out of the stream, and only
 * those that are new but for their prefix are parsed.
 */
final class IpJson {
    private static final Map<String, String> KEYWORDS =
            Map.of("gateway", "via", "protocol", "proto", "prefsrc", "src", "src", "from");
    private static final Set<String> REMARKS = Set.of("metrics", "flow", "nh_info", "expires", "error");

    private final Source source;
    private final RoutingTables tables;
    private final OtherLines otherLines;
    private final IpRoutes routes;
    private final JsonFactory json = new JsonFactory();
    private final ParseCache<Entry> entries = new ParseCache<>(this::entry);
    private byte[] buffer = new byte[1 << 16];
    private int at;
    private int filled;
    private int line = 1;

    /** Where the line starts, counted like {@link #at}, and so below 0 once it has left the buffer. */
    private long lineStart;

    private record Entry(String type, IpAttributes attributes) {}

    IpJson(Source source, RoutingTables tables, OtherLines otherLines) {
        this.source = source;
        this.tables = tables;
        this.otherLines = otherLines;
        routes = new IpRoutes(tables);
    }

    void read() throws IOException {
        boolean isInList = false;
        for (int next = peek(0); next >= 0; next = peek(0)) {
            if (next == '{') {
                object();
            } else if (next <= ' ' || next == ',' || next == ']' || (next == '[' && opensList())) {
                isInList = next == '[' || (isInList && next != ']');
                advance(1);
            } else if (isInList && next != '#' && next != '/') {
                throw stop("not valid JSON: a route or the end of the list should stand here");
            } else {
                otherLine();
            }
        }
        if (isInList) {
            throw stop("the list of routes is cut off");
        }
        routes.finish();
    }

    /** A prompt can start with a bracket too. */
    private boolean opensList() throws IOException {
        int ahead = 1;
        while (peek(ahead) >= 0 && peek(ahead) <= ' ') {
            ahead++;
        }
        return peek(ahead) == '{' || peek(ahead) == ']' || peek(ahead) < 0;
    }

    private void otherLine() throws IOException {
        int length = 0;
        while (peek(length) >= 0 && peek(length) != '\n' && peek(length) != '\r') {
            length++;
        }
        String text = new String(buffer, at, length, StandardCharsets.UTF_8);
        try {
            otherLines.skip(text.strip(), line, false);
        } catch (Misread fault) {
            tables.faults().add(here(fault.reason()));
        }
        at += length;
    }

    private void object() throws IOException {
        int depth = 0;
        int length = 0;
        int from = -1;
        int to = -1;
        boolean isAfterKey = false;
        boolean hasLineEnds = false;
        do {
            int next = at + length < filled ? buffer[at + length] : need(length);
            length++;
            if (next == '"') {
                int start = length;
                length = endOfString(start) + 1;
                if (isAfterKey) {
                    from = start;
                    to = length - 1;
                }
                isAfterKey = from < 0 && depth == 1 && length - start == 4 && isDst(start) && isKey(length);
            } else if (next == '{') {
                depth++;
            } else if (next == '}') {
                depth--;
            } else if (next < ' ') {
                hasLineEnds = true;
            }
        } while (depth > 0);
        try {
            if (from < 0) {
                throw new Misread("a route of 'ip -j route' has a \"dst\"");
            }
            route(from, to, length);
        } catch (Misread fault) {
            tables.faults().add(here(fault.reason()));
        }
        if (hasLineEnds) {
            advance(length);
        } else {
            at += length;
        }
    }

    private void route(int from, int to, int length) {
        Prefix prefix = PrefixScanner.parse(buffer, at + from, at + to);
        if (prefix == null) {
            String text = new String(buffer, at + from, to - from, StandardCharsets.UTF_8).replace("\\/", "/");
            prefix = text.equals("default") ? null : PrefixScanner.of(text);
        }
        byte[] rest = new byte[length - (to - from)];
        System.arraycopy(buffer, at, rest, 0, from);
        System.arraycopy(buffer, at + to, rest, from, length - to);
        Entry entry = entries.get(new String(rest, StandardCharsets.ISO_8859_1));
        routes.start(entry.type(), prefix, entry.attributes(), line);
        routes.endRoute();
        otherLines.route();
    }

    private boolean isDst(int start) {
        return buffer[at + start] == 'd' && buffer[at + start + 1] == 's' && buffer[at + start + 2] == 't';
    }

    private boolean isKey(int after) throws IOException {
        int ahead = after;
        while (need(ahead) <= ' ') {
            ahead++;
        }
        return need(ahead) == ':';
    }

    private int endOfString(int start) throws IOException {
        for (int ahead = start; ; ahead++) {
            int next = at + ahead < filled ? buffer[at + ahead] : need(ahead);
            if (next == '"') {
                return ahead;
            } else if (next == '\\') {
                ahead++;
            }
        }
    }

    /** An object, with its prefix taken out, in the words that {@code ip route} has for it. */
    private Entry entry(String bytes) {
        List<String> words = new ArrayList<>();
        try (JsonParser parser = json.createParser(bytes.getBytes(StandardCharsets.ISO_8859_1))) {
            parser.nextToken();
            String type = members(parser, words);
            if (!IpRoutes.TYPES.contains(type)) {
                throw new Misread("a route of the type " + type + " has no model");
            }
            return new Entry(type, new IpAttributes(words));
        } catch (IOException e) {
            throw new Misread("this route is not valid JSON");
        }
    }

    /** Returns the type. */
    private static String members(JsonParser parser, List<String> words) throws IOException {
        String type = IpRoutes.UNICAST;
        List<String> paths = new ArrayList<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = parser.currentName();
            JsonToken value = parser.nextToken();
            if (REMARKS.contains(key) || value == JsonToken.VALUE_NULL) {
                parser.skipChildren();
            } else if (key.equals("nexthops") && value == JsonToken.START_ARRAY) {
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    if (parser.currentToken() != JsonToken.START_OBJECT) {
                        throw new Misread("each of \"nexthops\" is an object");
                    }
                    paths.add("nexthop");
                    members(parser, paths);
                }
            } else if (key.equals("type") && value.isScalarValue()) {
                type = parser.getText();
            } else if (key.equals("flags") || key.equals("dst")) {
                // A second "dst" holds the labels of the encapsulation before it.
                words.addAll(scalars(parser));
            } else {
                List<String> values = scalars(parser);
                if (key.equals("via")) {
                    values.sort((a, b) -> Boolean.compare(b.startsWith("inet"), a.startsWith("inet")));
                }
                words.add(KEYWORDS.getOrDefault(key, key));
                words.addAll(values.isEmpty() ? List.of("") : values);
            }
        }
        words.addAll(paths);
        return type;
    }

    private static List<String> scalars(JsonParser parser) throws IOException {
        List<String> values = new ArrayList<>();
        int depth = 0;
        do {
            JsonToken token = parser.currentToken();
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (token.isScalarValue() && !parser.getText().isEmpty()) {
                values.add(parser.getText());
            }
        } while (depth > 0 && parser.nextToken() != null);
        return values;
    }

    private void advance(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            if (buffer[at] == '\n' || (buffer[at] == '\r' && peek(1) != '\n')) {
                line++;
                lineStart = at + 1L;
            }
            at++;
        }
    }

    private int need(int ahead) throws IOException {
        int next = peek(ahead);
        if (next < 0) {
            throw stop("this route is cut off");
        }
        return next;
    }

    /** -1 at the end. */
    private int peek(int ahead) throws IOException {
        while (at + ahead >= filled) {
            if (ahead >= Lines.LONGEST) {
                throw stop("this entry is longer than " + (Lines.LONGEST >> 20) + " MiB");
            }
            filled -= at;
            lineStart -= at;
            System.arraycopy(buffer, at, buffer, 0, filled);
            at = 0;
            buffer = filled == buffer.length ? Arrays.copyOf(buffer, 2 * filled) : buffer;
            int count = source.bytes().read(buffer, filled, buffer.length - filled);
            if (count <= 0) {
                return -1;
            }
            filled += count;
        }
        return buffer[at + ahead] & 0xff;
    }

    private Diagnostic here(String reason) {
        return new Diagnostic(source.name(), line, (int) Math.min(Integer.MAX_VALUE, at - lineStart + 1), reason, "");
    }

    private BadInput stop(String reason) {
        return new BadInput(List.of(here(reason)));
    }
}
