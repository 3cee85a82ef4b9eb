/**
 * Scans the lines of a routing table without making a string of each word, since a full table has a million routes.
 *
 * <p>{@link flowproof.formats.fib.scan.LineWords} splits a line in place,
 * {@link flowproof.formats.fib.scan.PrefixScanner} reads addresses from its bytes, and
 * {@link flowproof.formats.fib.scan.ParseCache} keeps what was read from the words that repeat.
 */
package flowproof.formats.fib.scan;
