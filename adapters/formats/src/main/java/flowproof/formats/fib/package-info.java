/**
 * Reads routing tables as hosts, routers and route collectors print them.
 *
 * <p>{@link flowproof.formats.fib.FibReader} is the way in. {@code DetectedLayout} tells the format from the first
 * lines, a {@code RouteLayout} of that format reads each line, and {@code RoutingTables} collects the routes by table.
 * {@code OtherLines} skips a line only if it can be no part of a route.
 */
package flowproof.formats.fib;
