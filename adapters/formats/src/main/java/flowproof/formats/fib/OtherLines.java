package flowproof.formats.fib;

import flowproof.engine.text.Misread;
import flowproof.formats.source.Lines;
import flowproof.formats.source.SkippedLines;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Skips or refuses the lines that a {@link RouteLayout} does not know. One that could be a route, or the rest of one, is never skipped. */
final class OtherLines {

    private static final int LONGEST = 1000;

    private static final Pattern ROUTE_LIKE = Pattern.compile("\\d\\.\\d+\\.\\d+\\.\\d|\\d\\.\\d+/\\d|::"
            + "|(\\p{XDigit}{1,4}:){7}|\\p{XDigit}:\\p{XDigit}{3,4}/\\d|\\bnexthop\\b|\\bdev \\S|directly connected"
            + "|\\b(blackhole|unreachable|prohibit|throw) default\\b|^\\W*default\\b|\\bdefault,|\\sUG?H?\\s");

    /** No route has one of these, so a line with one is not the rest of a route. */
    private static final Pattern PROMPT =
            Pattern.compile("[$#%>](\\s|$|sh)|^[^\\p{ASCII}\\p{L}]|^λ|^(```|~~~)|^\\S+[#>]\\w");

    private static final Pattern LISTING = Pattern.compile("\\bip( +-\\S+( [\\w.-]+)?)* +r(o|oute?)?"
            + "( +(s|sh|show|l|ls|list)\\b.*| *[|>'\"].*)?$|(^|[\\s#>'\"])sh(ow?)? +(ip\\S* +)?(ro|bgp)\\w*\\b.*"
            + "|\\b(route|netstat) +(-\\w|print).*|\\bbgpdump +-.*");
    private static final Pattern CHANGE = Pattern.compile(
            "\\b(r|ro|route)( +-\\S+)* +(add|del|delete|change|replace|append|prepend|flush)\\b|\\(config\\S*\\)# *\\S");
    private static final Pattern COMMAND_COMMENT = Pattern.compile("# *(sudo +)?(ip|vtysh|sh|show|route|netstat) .*");
    private static final Pattern TABLE = Pattern.compile("\\b(?:table|vrf) +([\\w.-]+)");
    private static final Pattern NAMESPACE = Pattern.compile("\\b(?:netns +exec|ip +-n(?:etns)?) +([\\w.-]+)");
    private static final Pattern GAP = Pattern.compile(
            "(?i)\\W*(\\.\\.\\.|…|snip|(output )?(omitted|truncated)|more|dump (terminated|was interrupted.*))\\W*");

    private final RoutingTables tables;
    private final SkippedLines skipped = new SkippedLines();
    private boolean sawRoutes;

    OtherLines(RoutingTables tables) {
        this.tables = tables;
    }

    void route() {
        sawRoutes = true;
    }

    boolean sawRoutes() {
        return sawRoutes;
    }

    static boolean isComment(String line) {
        return line.startsWith("#") || line.startsWith("//");
    }

    /** Whether a stripped line is a command that lists routes. */
    static boolean isListing(String line) {
        return line.length() < LONGEST
                && (!isComment(line) || COMMAND_COMMENT.matcher(line).matches())
                && LISTING.matcher(line).find();
    }

    /** Skips a stripped line, or throws {@link Misread}. */
    void skip(String line, int number, boolean followsRoute) {
        boolean isListing = isListing(line);
        if (!isComment(line)) {
            check(line, isListing, followsRoute);
            skipped.skip(number);
        }
        if (isListing) {
            // Asked for one table, ip does not print its name.
            Matcher table = TABLE.matcher(line);
            Matcher namespace = NAMESPACE.matcher(line);
            String name = table.find() && !table.group(1).equals("all") ? table.group(1) : "";
            tables.startListing(namespace.find() ? (namespace.group(1) + " " + name).strip() : name);
        }
    }

    private static void check(String line, boolean isListing, boolean followsRoute) {
        if (line.length() >= LONGEST) {
            throw new Misread("this line is not a route in the format of the others");
        } else if (CHANGE.matcher(line).find()) {
            throw new Misread("this command changes the routes; list them again after it");
        } else if (GAP.matcher(line).matches()) {
            throw new Misread("routes are missing here; save the whole table, with paging off");
        } else if (isListing || (Lines.isPrompt(line) && !line.contains(" via ") && !line.contains(" dev "))) {
            return;
        } else if (ROUTE_LIKE.matcher(line.replaceFirst("@[\\d.]+", "")).find()) {
            throw new Misread(
                    "this line could be a route, but is not one in the format of the others; it may be wrapped");
        } else if (followsRoute && !PROMPT.matcher(line).find()) {
            throw new Misread(
                    "this line could be the rest of a wrapped route; join the two, or put an empty line between");
        }
    }

    void warn(String file, Consumer<String> warnings) {
        skipped.warnOfNoRoute(file, warnings);
    }
}
