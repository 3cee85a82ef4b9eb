package flowproof.formats.fib;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The layout of a file of routes, told from the first line that belongs to one.
 *
 * @param layouts tried in turn on each line; none for JSON
 * @param margin what quoting or numbering has put before each line
 */
record DetectedLayout(Function<RoutingTables, List<RouteLayout>> layouts, Optional<Pattern> margin) {
    static final DetectedLayout JSON = new DetectedLayout(tables -> List.of(), Optional.empty());
    static final DetectedLayout LINES = new DetectedLayout(DetectedLayout::plain, Optional.empty());

    private static final int HEAD = 1 << 16;
    private static final int LONGEST = 2000;
    private static final List<Pattern> MARGINS =
            List.of(Pattern.compile("^\\s*>( ?>)* ?"), Pattern.compile("^\\s*\\d+([.):] |[.):]?\\t| +|[.):]?$)"));

    private static final String ADDRESS = "(\\d+\\.\\d+\\.[\\d.]+|\\p{XDigit}{0,4}:\\p{XDigit}{0,4}:[\\p{XDigit}:.]*)";
    private static final Pattern PLAIN = Pattern.compile("([VNIrs]?[*>][*>=| ]{0,3}[a-z]{0,2}\\s*|(unicast|blackhole"
            + "|unreachable|prohibit|throw|local|broadcast|multicast|anycast) +)?(default|(?!\\d+:\\d+:\\d+\\b(?!:))"
            + ADDRESS + ")(/\\d+)?(\\s.*)?");
    private static final Pattern IP_JSON =
            Pattern.compile("(\\[\\s*)?\\{[^{}]*?\"dst\"\\s*:\\s*\"(default|" + ADDRESS + ")");
    private static final Map<Pattern, String> UNREAD = Map.of(
            Pattern.compile("\\{\\s*(\"[\\w-]+\"\\s*:\\s*\\{\\s*)?\"" + ADDRESS + "\\\\?/\\d+\"\\s*:\\s*\\["),
            "FRR's routes as JSON; save 'show ip route' without 'json'",
            Pattern.compile("Routing entry for |BGP routing table entry for "),
            "the details of one route; save 'show ip route' or 'show ip bgp' without an address",
            Pattern.compile("(\\S+\\.)?inet6?\\.0: \\d+ destinations"),
            "the routes of Junos, which are not read; write them as CSV, with a prefix and a next hop",
            Pattern.compile("Network Destination +Netmask"),
            "the routes of Windows; save 'Get-NetRoute | Select DestinationPrefix,NextHop,InterfaceAlias,RouteMetric"
                    + " | Export-Csv'",
            Pattern.compile("Iface\\s+Destination\\s+Gateway"),
            "/proc/net/route; save 'ip route show table all'",
            Pattern.compile("TYPE: TABLE_DUMP"),
            "the long form of bgpdump; save 'bgpdump -m'");

    /** Leaves the source as it is. Throws {@link BadInput} for routes in a form that is known and not read. */
    static Optional<DetectedLayout> of(Source source) throws IOException {
        return Source.read(source.name(), new ByteArrayInputStream(source.peek(HEAD)), DetectedLayout::ofHead);
    }

    private static Optional<DetectedLayout> ofHead(Source head) throws IOException {
        head.expectText();
        List<String> lines = new ArrayList<>();
        for (Lines all = new Lines(head); all.next(); ) {
            String text = all.text();
            lines.add(text.substring(0, Math.min(text.length(), LONGEST)));
        }
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (line.isEmpty() || OtherLines.isComment(line)) {
                continue;
            } else if (line.indexOf('\0') >= 0 || line.contains("actions=") || line.contains("ST_FLOW")) {
                break;
            }
            boolean isJson = line.startsWith("{") || line.equals("[") || line.matches("\\[\\s*[\\[{\"].*");
            String start = isJson ? String.join("", lines.subList(i, Math.min(lines.size(), i + 50))) : line;
            UNREAD.forEach((form, what) -> {
                if (form.matcher(start.strip()).lookingAt()) {
                    throw new BadInput(head.name(), "holds " + what);
                }
            });
            if (isJson) {
                return Optional.of(JSON)
                        .filter(json -> IP_JSON.matcher(start.strip()).lookingAt());
            }
            for (Pattern margin : MARGINS) {
                String inner = margin.matcher(line).replaceFirst("").strip();
                Optional<DetectedLayout> found = inner.equals(line) ? Optional.empty() : ofLine(inner);
                if (found.isPresent()) {
                    return Optional.of(new DetectedLayout(found.get().layouts(), Optional.of(margin)));
                }
            }
            Optional<DetectedLayout> found = ofLine(line);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static Optional<DetectedLayout> ofLine(String line) {
        Optional<Character> delimiter = CsvRoutes.delimiter(line);
        if (BgpDump.START.matcher(line).matches()) {
            return only(BgpDump::new);
        } else if (RouterTable.START.matcher(line).matches()) {
            return only(RouterTable::new);
        } else if (NetstatTable.START.matcher(line).matches()) {
            return only(NetstatTable::new);
        } else if (delimiter.isPresent()) {
            return only(tables -> new CsvRoutes(tables, delimiter.get()));
        }
        return Optional.of(LINES)
                .filter(lines -> BgpTable.COLUMNS.matcher(line).matches()
                        || PLAIN.matcher(line).matches());
    }

    private static Optional<DetectedLayout> only(Function<RoutingTables, RouteLayout> layout) {
        return Optional.of(new DetectedLayout(tables -> List.of(layout.apply(tables)), Optional.empty()));
    }

    private static List<RouteLayout> plain(RoutingTables tables) {
        return List.of(new BgpTable(tables), new IpRoutes(tables));
    }
}
