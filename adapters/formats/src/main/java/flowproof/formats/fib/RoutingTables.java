package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.Prefix;
import flowproof.engine.fib.RouteTable;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Takes the routes of a file from its layout, and keeps apart what belongs to different tables. */
final class RoutingTables {
    private static final Set<String> MAIN_NAMES = Set.of("default", "Default", "global", "Global", "254", "");

    private final String file;
    private final Faults faults = new Faults();
    private final Fib.Builder fib = new Fib.Builder();
    private final Map<String, Filling> fillings = new HashMap<>();
    private String current = Fib.MAIN;
    private boolean namesTables;
    private boolean hasHeading;
    private int listing = 1;
    private int size;

    /** A table, and for IPv4 and IPv6 the listing and line at which its routes began. */
    private static final class Filling {
        private final Fib.Table routes;
        private final int[] listings = new int[2];
        private final int[] lines = new int[2];

        Filling(Fib.Table routes) {
            this.routes = routes;
        }
    }

    RoutingTables(String file) {
        this.file = file;
    }

    Faults faults() {
        return faults;
    }

    void fault(int line, String reason) {
        faults.add(file, line, reason);
    }

    /** The table of routes that do not name one. */
    String current() {
        return current;
    }

    /** The name under which a table is kept, when the routes or their heading have called it so. */
    String named(String name) {
        String table = MAIN_NAMES.contains(name) ? Fib.MAIN : name.equals("255") ? Fib.LOCAL : name;
        namesTables |= !table.equals(Fib.MAIN);
        return table;
    }

    void enter(String name) {
        current = named(name);
    }

    /** The output of another command begins, which has asked for this table. */
    void startListing(String name) {
        current = MAIN_NAMES.contains(name) ? Fib.MAIN : name;
        listing++;
    }

    /** A heading that a listing has once. It also shows that a table without routes is no failed capture. */
    void heading() {
        hasHeading = true;
        listing++;
    }

    int listing() {
        return listing;
    }

    void assume(String assumption) {
        fib.assume(assumption);
    }

    void withdraw(long metric) {
        fib.withdraw(metric);
    }

    void add(String table, Prefix prefix, NextHops hop, long metric, int line) {
        add(table, listing, prefix, hop, metric, line);
    }

    void add(String table, int ownListing, Prefix prefix, NextHops hop, long metric, int line) {
        Filling filling = fillings.get(table);
        if (filling == null) {
            filling = new Filling(fib.table(table));
            fillings.put(table, filling);
        }
        int family = prefix.ipv6() ? 1 : 0;
        if (filling.listings[family] != ownListing) {
            // Merged, the routes of one host or moment would hide a change in those of the other.
            if (filling.listings[family] != 0) {
                fault(
                        line,
                        "table " + table + " is listed again, after line " + filling.lines[family]
                                + "; keep each listing in a file of its own");
            }
            filling.listings[family] = ownListing;
            filling.lines[family] = line;
        }
        if (++size >= RouteTable.MOST_ROUTES) {
            throw new BadInput(file, "has more than " + RouteTable.MOST_ROUTES + " routes");
        }
        filling.routes.add(prefix, hop.id(fib, metric), line);
    }

    Fib build(boolean sawRoutes) {
        faults.check();
        if (!sawRoutes && !hasHeading) {
            throw new BadInput(file, "has no routes: the capture may have failed");
        }
        return fib.build(file, namesTables);
    }
}
