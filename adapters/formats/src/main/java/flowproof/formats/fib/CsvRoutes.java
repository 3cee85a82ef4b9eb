package flowproof.formats.fib;

import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads routes from CSV, by the titles of its columns. Without titles, a row is a prefix and a next hop. */
final class CsvRoutes implements RouteLayout {
    private static final Pattern NAME = Pattern.compile("\\d+|[A-Za-z_][\\w./:@-]*");
    private static final Set<String> CONNECTED =
            Set.of("", "-", "*", "connected", "directly connected", "direct", "on-link", "attached");

    private enum Column {
        PREFIX(
                "(ip|ipv[46]|dest|destination|network)?(prefix|network|destination|dest|dst|route|cidr|subnet)(cidr|block)*"),
        LENGTH("(net|gen|subnet)?mask|(prefix|mask)?len(gth)?"),
        GATEWAY("(nexthop|gateway|gw|via|nh)(ip|addr|address)*|target"),
        DEVICE("(nexthop|out|outgoing|egress|exit)?(interface|iface|if|intf|dev|device|port)(alias|name)?"),
        DISTANCE("(admin|administrative)?distance|ad"),
        METRIC("(route)?metric|cost"),
        TABLE("(vrf|table|routetable|routingtable|routinginstance)(name|id)?");

        private final Pattern titles;

        Column(String titles) {
            this.titles = Pattern.compile(titles);
        }

        static Optional<Column> of(String title) {
            String plain = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z46]", "");
            return Stream.of(values())
                    .filter(column -> column.titles.matcher(plain).matches())
                    .findFirst();
        }
    }

    private static final List<Column> COLUMNS = List.of(Column.values());
    private static final int PREFIX = COLUMNS.indexOf(Column.PREFIX);

    private final RoutingTables tables;
    private final char delimiter;
    private final ParseCache<Row> rows = new ParseCache<>(this::row);
    private final StringBuilder key = new StringBuilder();

    /** For each {@link Column}, its place in a row, or -1. */
    private final int[] places = new int[COLUMNS.size()];

    private boolean hasTitles;
    private int width = 2;
    private int needed = 2;

    /** All of a row but its prefix. The length is -1 if it has no column. */
    private record Row(NextHops hop, int length, long metric, String table, boolean hasIpv6Gateway) {}

    CsvRoutes(RoutingTables tables, char delimiter) {
        this.tables = tables;
        this.delimiter = delimiter;
        Arrays.fill(places, -1);
        places[PREFIX] = 0;
        places[COLUMNS.indexOf(Column.GATEWAY)] = 1;
    }

    /** The delimiter, if the line is a row of titles or of a route. */
    static Optional<Character> delimiter(String line) {
        LineWords words = new LineWords();
        for (char delimiter : new char[] {',', ';', '\t'}) {
            try {
                words.split(line);
                words.cells(delimiter);
            } catch (Misread notCsv) {
                continue;
            }
            boolean isRoute = delimiter != '\t' && (words.prefix(0) != null || words.is(0, "default"));
            if (words.count() > 1 && (isRoute || isHeader(words))) {
                return Optional.of(delimiter);
            }
        }
        return Optional.empty();
    }

    private static boolean isHeader(LineWords words) {
        List<Column> found = new ArrayList<>();
        for (int cell = 0; cell < words.count(); cell++) {
            if (words.prefix(cell) != null) {
                return false;
            }
            Column.of(words.text(cell)).ifPresent(found::add);
        }
        return found.contains(Column.PREFIX) && (found.contains(Column.GATEWAY) || found.contains(Column.DEVICE));
    }

    @Override
    public Line read(LineWords words) {
        words.cells(delimiter);
        int at = places[PREFIX];
        Prefix prefix = words.prefix(at);
        if (prefix == null && !words.text(at).equalsIgnoreCase("default")) {
            if (isHeader(words)) {
                entitle(words);
                return Line.HEADING;
            } else if (words.whole().chars().allMatch(c -> c == delimiter || c == '"' || c == ' ')) {
                return Line.HEADING;
            } else if (words.count() == 1 || !(hasTitles || PrefixScanner.looksLikeAddress(words.text(at)))) {
                return Line.OTHER;
            }
            prefix = words.needPrefix(at);
        }
        for (int cell = width; cell < words.count(); cell++) {
            if (words.length(cell) > 0) {
                throw words.fault(cell, "this column has no title; name the columns, as in prefix,next hop,metric");
            }
        }
        if (words.count() < needed) {
            throw words.fault(
                    words.count(), "the row has " + words.count() + " columns, where " + needed + " are needed");
        }
        key.setLength(0);
        for (int column = 1; column < places.length; column++) {
            (places[column] < 0 ? key : key.append(words.text(places[column]))).append('\n');
        }
        Row row;
        try {
            row = rows.get(key.toString());
        } catch (Misread fault) {
            throw words.fault(Math.max(0, places[fault.column()]), fault.reason());
        }
        try {
            tables.add(row.table(), network(prefix, row, words.has(at, '/')), row.hop(), row.metric(), words.line());
        } catch (Misread fault) {
            throw fault.at(words.column(at));
        }
        return Line.ROUTE;
    }

    private static Prefix network(@Nullable Prefix prefix, Row row, boolean hasLength) {
        if (prefix == null) {
            return Prefix.everything(row.hasIpv6Gateway());
        } else if (row.length() > prefix.width()
                || (hasLength && row.length() >= 0 && row.length() != prefix.length())) {
            throw new Misread("the prefix does not agree with the length " + row.length());
        }
        return PrefixScanner.checked(row.length() < 0 ? prefix : prefix.withLength(row.length()));
    }

    private void entitle(LineWords words) {
        Arrays.fill(places, -1);
        rows.forget();
        hasTitles = true;
        width = words.count();
        List<String> unread = new ArrayList<>();
        Misread twice = null;
        for (int cell = 0; cell < width; cell++) {
            Optional<Column> column = Column.of(words.text(cell));
            if (column.isPresent() && places[COLUMNS.indexOf(column.get())] >= 0) {
                twice = words.fault(
                        cell,
                        "'" + words.text(cell) + "' and '"
                                + words.text(places[COLUMNS.indexOf(column.get())])
                                + "' name the same thing; rename the column that is not meant");
            } else if (column.isPresent()) {
                places[COLUMNS.indexOf(column.get())] = cell;
                needed = cell + 1;
            } else {
                unread.add(words.length(cell) > 0 ? "'" + words.text(cell) + "'" : "number " + (cell + 1));
            }
        }
        if (twice != null) {
            throw twice;
        } else if (!unread.isEmpty()) {
            tables.assume("these columns do not decide where packets go: " + String.join(", ", unread));
        }
    }

    /** The column of a fault is its place in {@link #COLUMNS}. */
    private Row row(String text) {
        List<String> cells = List.of(("\n" + text).split("\n", -1));
        int length = -1;
        long metric = 0;
        ForwardingPath path = ForwardingPath.UNREACHABLE;
        for (Column column : COLUMNS) {
            String cell = cells.get(COLUMNS.indexOf(column));
            try {
                if (column == Column.GATEWAY) {
                    path = path(cell, cells.get(COLUMNS.indexOf(Column.DEVICE)));
                } else if (column == Column.LENGTH && !cell.isEmpty()) {
                    length = cell.contains(".")
                            ? PrefixScanner.maskLength(PrefixScanner.address(cell))
                            : (int) number(cell.replaceFirst("^/", ""), Byte.SIZE);
                } else if (column == Column.DISTANCE || column == Column.METRIC) {
                    metric = metric << 32 | number(cell, column == Column.METRIC ? 32 : Short.SIZE);
                }
            } catch (Misread fault) {
                throw fault.at(COLUMNS.indexOf(column));
            }
        }
        Prefix gateway = path.gateway();
        return new Row(
                new NextHops(path),
                length,
                metric,
                tables.named(cells.get(COLUMNS.indexOf(Column.TABLE))),
                gateway != null && gateway.ipv6());
    }

    private static long number(String cell, int bits) {
        return cell.isEmpty() ? 0 : Literals.longOf(cell.replaceAll("^0+(?=\\d)|\\.0$", ""), bits);
    }

    private static ForwardingPath path(String hop, String device) {
        String word = hop.toLowerCase(Locale.ROOT);
        if (word.equals("null0") || device.equalsIgnoreCase("null0")) {
            return ForwardingPath.BLACKHOLE;
        } else if (IpRoutes.TYPES.contains(word)) {
            return ForwardingPath.ending(word);
        } else if (PrefixScanner.looksLikeAddress(hop)) {
            Prefix gateway = PrefixScanner.address(hop);
            return ForwardingPath.to(gateway.isZero() && !device.isEmpty() ? null : gateway, device);
        } else if (CONNECTED.contains(word) && !device.isEmpty()) {
            return ForwardingPath.to(null, device);
        } else if (!NAME.matcher(hop).matches()) {
            throw new Misread(hop.isEmpty() ? "the route has no next hop" : "'" + hop + "' is not a next hop");
        }
        return ForwardingPath.to(null, device.isEmpty() ? hop : hop + " on " + device);
    }
}
