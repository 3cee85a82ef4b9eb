package flowproof.formats.fib;

import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.ParseCache;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.regex.Pattern;

/** Reads {@code bgpdump -m}. A collector chooses no best path, so the routes of each peer are a table of their own. */
final class BgpDump implements RouteLayout {
    static final Pattern START = Pattern.compile("(TABLE_DUMP|BGP4MP)\\w*\\|.*");

    private static final int KIND = 2;
    private static final int PEER = 3;
    private static final int PREFIX = 5;
    private static final int NEXT_HOP = 8;

    private final RoutingTables tables;
    private final ParseCache<NextHops> hops =
            new ParseCache<>(text -> new NextHops(ForwardingPath.to(PrefixScanner.address(text), "")));
    private final ParseCache<String> peers =
            new ParseCache<>(text -> PrefixScanner.address(text).addressText());

    BgpDump(RoutingTables tables) {
        this.tables = tables;
    }

    @Override
    public Line read(LineWords words) {
        if (!(words.at(0, 0) == 'T' || words.at(0, 0) == 'B') || !words.has(0, '|')) {
            return Line.OTHER;
        }
        words.cells('|');
        // With ADD-PATH, the path's number follows the prefix.
        int hop = words.is(0, "TABLE_DUMP2_AP") ? NEXT_HOP + 1 : NEXT_HOP;
        if (words.count() > KIND + 1 && !words.is(KIND, "B")) {
            throw words.fault(KIND, "this is a BGP update, and not a table; run 'bgpdump -m' on a RIB dump");
        }
        if (words.count() <= hop + 1) {
            throw words.fault(words.count(), "the line is cut off or wrapped");
        }
        if (words.hasSlashFrom(hop)) {
            throw words.fault(hop, "a second route stands on this line");
        }
        int at = PREFIX;
        try {
            Prefix prefix = PrefixScanner.checked(words.needPrefix(at));
            at = PEER;
            String peer = peers.get(words, at);
            at = hop;
            tables.add(peer, prefix, hops.get(words, at), 0, words.line());
        } catch (Misread fault) {
            throw fault.at(words.column(at));
        }
        return Line.ROUTE;
    }
}
