package flowproof.formats.fib;

/** One way in which routes are printed, line by line. */
interface Layout {
    /** What a line turned out to be. */
    enum Line {
        ROUTE,
        HEADING,
        OTHER
    }

    /** Throws {@link flowproof.formats.source.Misread} for a line of this layout that is wrong. */
    Line read(Words words);

    /** No more lines follow for the last route. */
    default void endRoute() {}

    /** No more lines follow at all. */
    default void finish() {}
}
