package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code show ip route} and {@code show ipv6 route} of FRR, IOS and NX-OS, and of those that print alike. */
final class RouterTable implements RouteLayout {
    static final Pattern START = Pattern.compile("Codes: +\\w\\w? - .*|Gateway of last resort.*"
            + "|IP(v6)? Rout(e|ing) Table (for VRF|-) .*|[\\d./]+( [\\d.]+)? is (variably )?subnetted.*"
            + "|\\S+, ubest/mbest.*|[A-Za-z]\\S{0,4}(\\s+\\S{1,3})?\\s+[\\p{XDigit}.:]+(/\\d+)?( [\\d.]+)?\\s+"
            + "(\\[\\d+/\\d+]|is directly).*");

    private static final Pattern TABLE = Pattern.compile("(?:Routing Table: |(?:IPv[46] \\w+ )?VRF(?: name)?:? "
            + "|IP(?:v6)? Rout(?:e|ing) Table for VRF \"|IP Route Table for VRF (?!\")|IPv6 Routing Table - (?=\\S+ - ))([^\\s\"]+?)(?: table (\\d+))?"
            + "(?:[:\"]| - \\d+ entries)?");
    private static final Pattern HEADING = Pattern.compile("Codes:.*|'\\S+' (denotes|in via).*|Route not found"
            + "|IPv6 Routing Table.*|(?![^.]*\\.\\d)(?!.*::).*\\S ?- [A-Za-z].*|Gateway of last resort.*");
    private static final int MOST_CODES = 3;
    private static final int LONGEST_CODE = 5;

    /** FRR lists routes that have lost, and marks the others. Where nothing is marked, all are in use. */
    private static final long SELECTED = 0;

    private static final long INSTALLED = 1;
    private static final long UNMARKED = 2;

    private final RoutingTables tables;
    private final ParseCache<RouterPath> paths = new ParseCache<>(RouterPath::new);
    private final NextHops local = new NextHops(ForwardingPath.LOCAL);
    private boolean marksSelected;

    /** The classful network above, with the length of all its subnets. */
    private @Nullable Prefix subnetted;

    private @Nullable Prefix prefix;
    private @Nullable NextHops hop;
    private int line;
    private long metric;
    private int listed;
    private int used;

    /** How many paths NX-OS has announced, or -1. */
    private int announced;

    private boolean needsStar;
    private boolean isLocal;
    private boolean isAfterFault;

    RouterTable(RoutingTables tables) {
        this.tables = tables;
    }

    @Override
    public Line read(LineWords words) {
        boolean hasStar = false;
        boolean isSelected = false;
        for (int word = 0; word < words.count() && word <= MOST_CODES; word++) {
            boolean isVia = words.is(word, "via") || words.is(word, "*via") || words.is(word, "**via");
            if (isVia || startsPath(words, word)) {
                return path(words, word, hasStar || words.is(word, "*via"));
            }
            int length = words.length(word);
            Prefix found = words.prefix(word, 0, words.at(word, length - 1) == ',' ? length - 1 : length);
            if (found != null) {
                return route(words, word, found, hasStar, isSelected);
            } else if (length > LONGEST_CODE || words.is(word, "-")) {
                break;
            }
            hasStar |= words.has(word, '*');
            isSelected |= words.has(word, '>');
        }
        return heading(words.whole());
    }

    private static boolean startsPath(LineWords words, int word) {
        return (words.at(word, 0) == '[' && Character.isDigit(words.at(word, 1)) && words.has(word, '/'))
                || (words.is(word, "is") && words.is(word + 1, "directly"))
                || (words.is(word, "directly") && words.at(word + 1, 0) == 'c')
                || (words.is(word, "unreachable") && words.at(word + 1, 0) == '(');
    }

    private Line heading(String text) {
        Matcher table = TABLE.matcher(text);
        if (table.matches()) {
            endRoute();
            subnetted = null;
            tables.enter(table.group(2) == null || table.group(2).equals("254") ? table.group(1) : table.group(2));
            tables.heading();
        } else if (!HEADING.matcher(text).matches()) {
            return Line.OTHER;
        } else if (text.startsWith("Codes:") || text.startsWith("Gateway")) {
            endRoute();
            tables.heading();
        }
        marksSelected |= text.contains("> - selected route");
        return Line.HEADING;
    }

    private Line route(LineWords words, int word, Prefix found, boolean hasStar, boolean isSelected) {
        endRoute();
        isAfterFault = true;
        int next = word + 1;
        Prefix mask = words.at(next, 0) == '[' ? null : words.prefix(next);
        Prefix network = mask == null ? found : found.withLength(PrefixScanner.maskLength(mask));
        next += mask == null ? 0 : 1;
        if (words.is(next, "is") && (words.is(next + 1, "subnetted,") || words.is(next + 1, "variably"))) {
            subnetted = words.is(next + 1, "variably") ? null : network;
            return Line.HEADING;
        }
        boolean isNxOs = words.is(next, "ubest/mbest:");
        if (word == 0 && !isNxOs) {
            return Line.OTHER;
        }
        try {
            prefix = PrefixScanner.checked(mask != null || words.has(word, '/') ? network : inSubnetted(found));
            announced = isNxOs ? count(words, next + 1) : -1;
        } catch (Misread fault) {
            prefix = null;
            throw fault.at(words.column(word));
        }
        isAfterFault = false;
        line = words.line();
        marksSelected |= isSelected;
        needsStar = isNxOs || isSelected || (hasStar && marksSelected);
        metric = isNxOs || isSelected ? SELECTED : hasStar ? INSTALLED : UNMARKED;
        isLocal = word > 0 && words.at(0, 0) == 'L' && !Character.isLetterOrDigit(words.at(0, 1));
        if (word > 0 && (words.has(0, '%') || words.has(word - 1, '%'))) {
            tables.assume("the next hops that override those marked % are the same, though they are not listed");
        }
        return isNxOs || next == words.count() ? Line.ROUTE : path(words, next, hasStar);
    }

    private static int count(LineWords words, int word) {
        return Character.isDigit(words.at(word, 0)) && words.at(word, 1) == '/'
                ? words.at(word, 0) - '0'
                : Literals.intOf(words.text(word).split("/", -1)[0], Short.SIZE);
    }

    private Prefix inSubnetted(Prefix address) {
        int shift = Long.SIZE - Math.max(Byte.SIZE, PrefixScanner.classLength(address));
        if (subnetted == null || address.ipv6() || subnetted.high() >>> shift != address.high() >>> shift) {
            throw new Misread("this network has no length, and the 'is subnetted' line that gives it is missing");
        }
        return address.withLength(subnetted.length());
    }

    private Line path(LineWords words, int word, boolean hasStar) {
        if (prefix == null) {
            if (isAfterFault) {
                return Line.ROUTE;
            }
            throw words.fault(word, "this path has no prefix, here or above it");
        }
        if (words.at(word, 1) == '*') {
            // The best path for multicast alone.
            listed++;
            return Line.ROUTE;
        }
        int age = words.count() - 1;
        while (age > word && !isAge(words, age)) {
            age--;
        }
        String text = age > word ? words.text(word, age).concat(words.rest(age + 1)) : words.rest(word);
        try {
            RouterPath path = paths.get(text.charAt(0) == '*' ? text.substring(1) : text);
            listed += path.hop() != null || path.isUnused() ? 1 : 0;
            if (path.hop() != null && !path.isUnused() && (hasStar || !needsStar)) {
                hop = NextHops.sum(hop, path.hop());
                used++;
            }
        } catch (Misread fault) {
            prefix = null;
            isAfterFault = true;
            throw fault.at(words.column(word));
        }
        return Line.ROUTE;
    }

    /** Such as 00:10:00, 3w4d or 0.000000, after a comma. */
    private static boolean isAge(LineWords words, int word) {
        if (!Character.isDigit(words.at(word, 0)) || words.at(word - 1, words.length(word - 1) - 1) != ',') {
            return false;
        }
        int marks = 0;
        for (int i = 1; i < words.length(word); i++) {
            char next = words.at(word, i);
            if (next > '9' || next < '0') {
                if (":.,ywdhms".indexOf(next) < 0 || !Character.isLetterOrDigit(words.at(word, i - 1))) {
                    return false;
                }
                marks += next == ':' || next == '.' ? 1 : 0;
            }
        }
        return marks <= 2;
    }

    @Override
    public void endRoute() {
        if (prefix != null && (listed == 0 || used < announced)) {
            tables.fault(line, "a next hop of this route is missing; the file may be cut off");
        } else if (prefix != null && hop != null) {
            // FRR shows the kernel's local table as part of the main one.
            boolean isKernels = isLocal && marksSelected && tables.current().equals(Fib.MAIN);
            tables.add(isKernels ? Fib.LOCAL : tables.current(), prefix, isLocal ? local : hop, metric, line);
        }
        prefix = null;
        hop = null;
        listed = 0;
        used = 0;
    }

    @Override
    public void finish() {
        if (marksSelected) {
            tables.withdraw(UNMARKED);
        }
    }
}
