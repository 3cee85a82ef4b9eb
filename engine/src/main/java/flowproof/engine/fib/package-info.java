/**
 * Routing tables, in which the longest prefix wins.
 *
 * <p>A {@link flowproof.engine.fib.Fib} holds those of one router. {@link flowproof.engine.fib.FibEquivalence} builds
 * an MTBDD from addresses to next hops for each, so two are compared whatever their prefixes, and confirms each
 * difference by a plain lookup. {@link flowproof.engine.fib.RouteLookup} looks up one address.
 */
package flowproof.engine.fib;
