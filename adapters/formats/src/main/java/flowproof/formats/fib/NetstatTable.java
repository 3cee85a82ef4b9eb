package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code route -n} and {@code netstat -rn} of Linux, the BSDs and macOS, by the titles of their columns. */
final class NetstatTable implements RouteLayout {
    private static final String TITLES = "Destination\\s+(Gateway|Next Hop)\\s+(Genmask\\s+)?Flags?\\s.*";
    private static final String LINUX_ROW = "([\\d.]+\\s+){3}[U!][A-Z]*(\\s+[\\d-]+){3}\\s+\\S+";
    static final Pattern START = Pattern.compile(TITLES + "|" + LINUX_ROW);

    private static final Pattern HEADER = Pattern.compile(TITLES);
    private static final Pattern SECTION = Pattern.compile("Kernel IP(v6)? routing table|Routing tables|Internet6?:");
    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern FLAGS = Pattern.compile("[A-Za-z!][A-Za-z\\d!]*");
    private static final Pattern SHORTENED = Pattern.compile("\\d+(\\.\\d+){0,2}(/\\d+)?");
    private static final Pattern LINK = Pattern.compile("link#\\d+|\\p{XDigit}{1,2}([:.]\\p{XDigit}{1,2}){5}");
    private static final Set<String> NO_GATEWAY = Set.of("*", "-", "[::]", "::", "0.0.0.0");

    private final RoutingTables tables;
    private final ParseCache<Row> rows = new ParseCache<>(this::row);
    private List<String> titles = List.of();
    private int flagsAt;
    private int metricAt;
    private int deviceAt;
    private boolean hasMask;
    private boolean isBsd;
    private boolean isIpv6;
    private @Nullable Prefix previous;
    private int repeats;

    /** All of a line but its destination. The hop is null if it routes nothing, and the table empty if it is the usual one. */
    private record Row(@Nullable NextHops hop, int length, long metric, String table) {}

    NetstatTable(RoutingTables tables) {
        this.tables = tables;
    }

    @Override
    public Line read(LineWords words) {
        Prefix found = words.prefix(0);
        if (found == null) {
            String text = words.whole();
            if (HEADER.matcher(text).matches()) {
                entitle(text);
                tables.heading();
                return Line.HEADING;
            } else if (SECTION.matcher(text).matches()) {
                isIpv6 = text.contains("6");
                return Line.HEADING;
            } else if (words.count() <= Math.max(deviceAt, 3)
                    || !(words.is(0, "default") || words.has(0, ':') || Character.isDigit(words.at(0, 0)))
                    || words.has(0, '@')) {
                return Line.OTHER;
            }
        }
        if (titles.isEmpty()) {
            // Without titles, the fifth column could be the metric or the MSS, and the order says as much.
            entitle("Destination Gateway Genmask Flags - - - Iface");
        }
        if (words.count() <= deviceAt || (!isBsd && words.count() != titles.size())) {
            throw words.fault(
                    words.count(), "the line has " + words.count() + " columns, and the table " + titles.size());
        }
        Row row;
        try {
            row = rows.get(words.rest(1));
        } catch (Misread fault) {
            throw words.fault(Math.max(1, fault.column()), fault.reason());
        }
        try {
            Prefix prefix = found == null ? destination(words.text(0), words.has(1, ':') && !isLink(words)) : found;
            add(PrefixScanner.checked(hasMask ? prefix.withLength(row.length()) : prefix), row, words.line());
        } catch (Misread fault) {
            throw fault.at(words.column(0));
        }
        return Line.ROUTE;
    }

    private static boolean isLink(LineWords words) {
        return LINK.matcher(words.text(1)).matches();
    }

    private void entitle(String header) {
        titles = List.of(BLANKS.split(header.replace("Next Hop", "Gateway"), -1));
        flagsAt = column("Flags", "Flag");
        metricAt = column("Metric", "Met", "Prio");
        deviceAt = column("Iface", "If", "Netif", "Interface");
        hasMask = titles.contains("Genmask");
        isBsd = !hasMask && !header.contains("Next Hop");
        isIpv6 = isBsd ? isIpv6 : !hasMask;
        rows.forget();
        if (deviceAt < 0) {
            titles = List.of();
            throw new Misread("the table has no column for the interface");
        } else if (!isBsd) {
            tables.assume(
                    hasMask
                            ? "no route has several paths, of which route and netstat show one; 'ip route' shows all"
                            : "all IPv6 routes are in the main table, since route and netstat do not say");
        }
    }

    private int column(String... names) {
        return Stream.of(names).mapToInt(titles::indexOf).max().orElseThrow();
    }

    private void add(Prefix prefix, Row row, int line) {
        if (row.hop() == null) {
            return;
        }
        // Without metrics, the routes of a prefix are listed from the best on.
        boolean isRepeated = previous != null
                && previous.high() == prefix.high()
                && previous.low() == prefix.low()
                && previous.length() == prefix.length();
        repeats = isRepeated ? repeats + 1 : 0;
        previous = prefix;
        boolean isMulticast = !isBsd && prefix.ipv6() && prefix.length() == 8 && prefix.high() >>> 56 == 0xff;
        String table = isMulticast ? Fib.LOCAL : row.table().isEmpty() ? tables.current() : row.table();
        tables.add(table, prefix, row.hop(), metricAt < 0 ? repeats : row.metric(), line);
    }

    private Prefix destination(String word, boolean hasIpv6Gateway) {
        String text = word.replaceFirst("%[^/]*", "").replace("[::]", "::");
        if (text.equals("default")) {
            return Prefix.everything(isIpv6 || (hasIpv6Gateway && !hasMask));
        }
        if (isBsd && SHORTENED.matcher(text).matches()) {
            // Zeros at the end are left out, and the length too if it is that of the rest.
            String[] parts = text.split("/", 2);
            int octets = parts[0].split("\\.", -1).length;
            return PrefixScanner.of(
                    parts[0] + ".0".repeat(4 - octets) + "/" + (parts.length > 1 ? parts[1] : 8 * octets));
        }
        return PrefixScanner.of(text);
    }

    /** The column of a fault is the number of its word. */
    private Row row(String text) {
        List<String> cells = List.of(BLANKS.split("- " + text, -1));
        String flags = cells.get(flagsAt);
        String device = cells.get(deviceAt);
        if (!FLAGS.matcher(flags).matches()) {
            throw new Misread(flagsAt, "'" + flags + "' are not the flags of a route");
        }
        String metricText = metricAt < 0 || metricAt >= cells.size() ? "0" : cells.get(metricAt);
        boolean isPlaceholder = metricText.equals("-1") && flags.contains("!");
        long metric = isPlaceholder || metricText.equals("-") ? 0 : Literals.longOf(metricText, 32);
        int length = hasMask ? PrefixScanner.maskLength(PrefixScanner.address(cells.get(2))) : 0;
        ForwardingPath path;
        if (flags.contains(isBsd ? "R" : "!")) {
            path = ForwardingPath.UNREACHABLE;
        } else if (isBsd ? flags.contains("B") : device.equals("*")) {
            path = ForwardingPath.BLACKHOLE;
        } else if (!isBsd && flags.contains("n")) {
            return new Row(new NextHops(ForwardingPath.LOCAL), length, metric, Fib.LOCAL);
        } else {
            path = ForwardingPath.to(flags.contains("G") ? gateway(cells.get(1)) : null, device);
        }
        // Cloned routes are the cache of neighbours, and a scoped one serves only sockets bound to its interface.
        boolean isCloned = isBsd ? flags.contains("W") || flags.contains("L") : flags.contains("C");
        boolean isUsed = !isPlaceholder && !isCloned && (flags.contains("U") || flags.contains("!"));
        String table = isBsd && isUsed && flags.contains("I") ? tables.named(device) : "";
        return new Row(isUsed ? new NextHops(path) : null, length, metric, table);
    }

    private static Prefix gateway(String text) {
        if (NO_GATEWAY.contains(text)) {
            throw new Misread("the route has a gateway that is not shown; save the table with 'ip route'");
        } else if (!PrefixScanner.looksLikeAddress(text)) {
            throw new Misread("'" + text + "' is a name, and an address is needed; save the table with -n");
        }
        return PrefixScanner.address(text.replaceFirst("%.*", ""));
    }
}
