/**
 * Which first packets get from which port of a host to which: the answers of {@code reach}.
 *
 * <p>{@link flowproof.engine.delivery.Reachability} gives a {@link flowproof.engine.delivery.Reach} for one pair, with
 * a {@link flowproof.engine.delivery.Route} or the {@link flowproof.engine.delivery.DeadEnd}s, and a
 * {@link flowproof.engine.delivery.Matrix} for many. {@link flowproof.engine.delivery.Overview} groups a matrix by
 * classes of ports, and {@link flowproof.engine.delivery.FlowHits} tells which flows some traffic meets. The
 * interpreter confirms a witness of whatever is found. Sets of packets stand for traffic as in Kazemian, Varghese and
 * McKeown, "Header Space Analysis: Static Checking for Networks".
 */
package flowproof.engine.delivery;
