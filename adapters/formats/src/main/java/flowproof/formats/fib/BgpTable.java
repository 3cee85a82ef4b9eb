package flowproof.formats.fib;

import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code show ip bgp}: marks, a prefix unless it is that of the line above, a next hop, and attributes. */
final class BgpTable implements RouteLayout {
    static final Pattern COLUMNS = Pattern.compile("Network\\s+Next Hop\\s+Metric\\s+LocPre?f\\s.*");

    private static final Pattern TABLE = Pattern.compile("(?:BGP routing table information for VRF|Instance|VRF:) "
            + "([^\\s,:]+).*|Route Distinguisher: (\\S+)(?:.*(?:vrf|VRF) ([^\\s)]+))?.*");
    private static final Pattern FAMILY = Pattern.compile(".*address family:? (\\S+ \\S+)");
    private static final Pattern REMARK =
            Pattern.compile("(BGP|Router identifier|Default local pref|Displayed|Processed"
                    + "|Total number of|Status|Path type|\\w[\\w ]* codes:|AS Path Attributes)[^/]*|[a-zA-Z] [^.:/]*(suppressed|RIB-|[Ss]tale"
                    + "|internal|external|secondary path|Removed)[^.:/]*|BGP NSR.*");
    private static final Pattern NAMED = Pattern.compile(
            "(?<first>[\\p{XDigit}:.]+)(\\([^()]*\\))?(?<vrf>@\\d+)?<?|[^()]+\\((?<second>[\\p{XDigit}:.]+)\\)");
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.-]+");
    private static final Pattern ATTRIBUTES = Pattern.compile("[\\d\\s{}(),.]*[ie?]");
    private static final String MARKS = "*>=|&#sdhrSRmbfxactLiIelEVNu?%";
    private static final int MARK_COLUMNS = 7;

    /** Valid paths count only in a table that marks none as the best, such as a collector's. */
    private static final long NOT_BEST = Long.MAX_VALUE;

    private final RoutingTables tables;
    private final ParseCache<NextHops> hops = new ParseCache<>(BgpTable::hop);
    private final List<NextHops> best = new ArrayList<>();
    private @Nullable NextHops alongside;
    private @Nullable Prefix prefix;
    private int bestLine;

    /** The line of a prefix whose next hop is wrapped to the next, or 0. */
    private int awaitsHop;

    private boolean awaitsAttributes;
    private boolean hasColumns;

    /** NX-OS has a letter for the type of path right before the prefix, which can be a hex digit. */
    private boolean hasPathTypes;

    private int firstPath;
    private boolean sawValid;
    private boolean sawBest;
    private boolean sawAttributes;
    private boolean isValid;
    private boolean isBest;
    private boolean isMultipath;
    private String vrf = "";
    private String family = "";

    BgpTable(RoutingTables tables) {
        this.tables = tables;
    }

    @Override
    public Line read(LineWords words) {
        int word = 0;
        int offset = 0;
        boolean valid = false;
        boolean chosen = false;
        boolean multipath = false;
        Prefix first = null;
        while (word < words.count() && words.column(word) <= MARK_COLUMNS) {
            int length = words.length(word);
            char mark = words.at(word, offset);
            boolean isSurelyMark = mark == '*' || mark == '>' || (hasPathTypes && words.column(word) + offset <= 3);
            first = isSurelyMark ? null : words.prefix(word, offset, length);
            if (first != null || !(isSurelyMark || (offset < 4 && MARKS.indexOf(mark) >= 0))) {
                break;
            }
            valid |= mark == '*';
            chosen |= mark == '>';
            multipath |= mark == '=' || mark == '|' || mark == 'm' || (mark == 'c' && hasEcmp(words, word, offset));
            offset = offset + 1 == length ? 0 : offset + 1;
            word += offset == 0 ? 1 : 0;
        }
        first = first == null ? words.prefix(word, offset, words.length(word)) : first;
        boolean isMarked = valid || (chosen && words.at(0, 0) != '>');
        if (!isMarked && awaitsHop == 0 && (first == null || !hasColumns)) {
            return other(words);
        }
        if (first == null
                && offset > 0
                && PrefixScanner.looksLikeAddress(words.text(word).substring(offset))) {
            first = PrefixScanner.of(words.text(word).substring(offset));
        } else if (first == null && words.has(word, '/')) {
            first = words.needPrefix(word);
        }
        boolean hasLength = first != null && words.has(word, '/');
        boolean isNew = hasLength || (first != null && words.prefix(word + 1) != null) || words.is(word, "default");
        if (awaitsHop > 0 && !isNew && !isMarked) {
            awaitsHop = 0;
            return path(words, word);
        }
        if (isNew) {
            endRoute();
            prefix = network(words, word, first, hasLength);
        } else if (prefix == null) {
            throw words.fault(word, "this path has no prefix, here or above it");
        }
        isValid = valid;
        isBest = chosen;
        isMultipath = multipath;
        if (isNew && word + 1 == words.count()) {
            awaitsHop = words.line();
            return Line.ROUTE;
        }
        return path(words, isNew ? word + 1 : word);
    }

    /** Arista's {@code Ec} and {@code ec}. */
    private static boolean hasEcmp(LineWords words, int word, int offset) {
        return Character.toLowerCase(words.at(word, offset - 1)) == 'e';
    }

    private static Prefix network(LineWords words, int word, @Nullable Prefix first, boolean hasLength) {
        try {
            return first == null
                    ? Prefix.everything(words.has(word + 1, ':'))
                    : PrefixScanner.checked(
                            hasLength || first.ipv6() ? first : first.withLength(PrefixScanner.classLength(first)));
        } catch (Misread fault) {
            throw fault.at(words.column(word));
        }
    }

    private Line path(LineWords words, int word) {
        NextHops hop;
        try {
            hop = hops.get(words, word);
        } catch (Misread fault) {
            throw fault.at(words.column(word));
        }
        for (int i = word + 1; words.hasSlashFrom(i); i++) {
            if (words.has(i, '#')) {
                break;
            } else if (words.has(i, '/')) {
                throw words.fault(i, "a second route stands on this line");
            }
        }
        awaitsAttributes = word + 1 == words.count();
        if (awaitsAttributes && sawAttributes && !words.isTerminated()) {
            throw words.fault(word, "the last line is cut off");
        }
        sawAttributes |= !awaitsAttributes;
        sawBest |= isBest;
        sawValid |= isValid || isBest;
        firstPath = firstPath == 0 ? words.line() : firstPath;
        if (isBest) {
            best.add(hop);
            bestLine = words.line();
        } else if (isMultipath) {
            alongside = NextHops.sum(alongside, hop);
        } else if (isValid && !sawBest && prefix != null) {
            tables.add(tables.current(), prefix, hop, NOT_BEST, words.line());
        }
        return Line.ROUTE;
    }

    /** An address, with a host's name beside it on FRR; or the interface of an unnumbered peer. */
    private static NextHops hop(String text) {
        Matcher named = NAMED.matcher(text);
        if (text.equals("-")) {
            return new NextHops(ForwardingPath.to(PrefixScanner.address("0.0.0.0"), ""));
        } else if (NAME.matcher(text).matches()) {
            return new NextHops(ForwardingPath.to(null, text));
        } else if (!named.matches()) {
            return new NextHops(ForwardingPath.to(PrefixScanner.address(text), ""));
        }
        String address = named.group(named.group("first") == null ? "second" : "first");
        String vrf = named.group("vrf") == null ? "" : "in vrf " + named.group("vrf");
        return new NextHops(new ForwardingPath(PrefixScanner.address(address), "", false, vrf, 1));
    }

    private Line other(LineWords words) {
        if (!awaitsAttributes && (words.is(0, "nexthop") || words.prefix(0) != null)) {
            return Line.OTHER;
        }
        String text = words.whole();
        // Right below a next hop, digits at the margin could be the rest of its address.
        if (prefix != null
                && (!awaitsAttributes || words.column(0) > 1)
                && ATTRIBUTES.matcher(text).matches()) {
            awaitsAttributes = false;
            return Line.ROUTE;
        }
        if (COLUMNS.matcher(text).matches()) {
            endRoute();
            hasColumns = true;
            tables.heading();
            return Line.HEADING;
        }
        Matcher table = TABLE.matcher(text);
        Matcher kind = FAMILY.matcher(text);
        boolean isTable = table.matches();
        if (isTable) {
            vrf = table.group(1) != null ? table.group(1) : table.group(table.group(3) == null ? 2 : 3);
        }
        if (kind.matches()) {
            family = kind.group(1).endsWith("Unicast") ? "" : " " + kind.group(1);
        } else if (!isTable) {
            hasPathTypes |= text.startsWith("Path type:");
            return REMARK.matcher(text).matches() ? Line.HEADING : Line.OTHER;
        }
        endRoute();
        tables.enter((vrf + family).strip());
        return Line.HEADING;
    }

    @Override
    public void endRoute() {
        if (awaitsHop > 0) {
            tables.fault(awaitsHop, "the route has no next hop; the file may be cut off");
        }
        for (int i = 0; i < best.size() && prefix != null; i++) {
            NextHops all = NextHops.sum(best.get(i), alongside);
            tables.add(tables.current(), prefix, all == null ? best.get(i) : all, 0, bestLine);
        }
        best.clear();
        alongside = null;
        prefix = null;
        awaitsHop = 0;
    }

    @Override
    public void finish() {
        if (firstPath > 0 && !sawValid) {
            tables.fault(firstPath, "no path is marked as valid; keep the marks at the start of each line");
        } else if (sawBest) {
            tables.withdraw(NOT_BEST);
        } else if (hasColumns && sawAttributes) {
            tables.assume("in a BGP table that marks no path as the best, the valid paths are used");
        }
    }
}
