package flowproof.formats.fib;

import flowproof.formats.fib.scan.LineWords;

/** One way in which routes are printed, line by line. */
interface RouteLayout {
    /** What a line turned out to be. */
    enum Line {
        ROUTE,
        HEADING,
        OTHER
    }

    /** Throws {@link flowproof.engine.text.Misread} for a line of this layout that is wrong. */
    Line read(LineWords words);

    /** No more lines follow for the last route. */
    default void endRoute() {}

    /** No more lines follow at all. */
    default void finish() {}
}
