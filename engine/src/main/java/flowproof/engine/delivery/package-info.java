/**
 * Which first packets get from which port of a host to which.
 *
 * <p>{@link flowproof.engine.delivery.Reachability} answers for one host, and {@link flowproof.engine.delivery.comparison.FirstPackets}
 * compares two. Both fold the graphs that package {@code summary} makes into decision diagrams, and have the interpreter confirm
 * a witness of whatever they find. Sets of packets stand for traffic as in Kazemian, Varghese and McKeown, "Header Space
 * Analysis: Static Checking for Networks".
 */
package flowproof.engine.delivery;
