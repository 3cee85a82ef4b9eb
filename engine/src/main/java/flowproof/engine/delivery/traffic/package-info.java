/**
 * Turns the fates of package {@code summary} into sets of packets, and those into readable matches.
 *
 * <p>{@link flowproof.engine.delivery.traffic.Fates} evaluates a host's ports in batches.
 * {@link flowproof.engine.delivery.traffic.SenderTraffic} and {@link flowproof.engine.delivery.traffic.FateFold} fold a
 * fate into a diagram, and {@link flowproof.engine.delivery.traffic.ServiceProjection} finds one sender's services for
 * all receivers by a relational product. {@link flowproof.engine.delivery.traffic.BoxCover} writes a set as
 * {@link flowproof.engine.delivery.traffic.Traffic}, and a {@link flowproof.engine.delivery.traffic.Witness} is one
 * packet of it with its trace.
 */
package flowproof.engine.delivery.traffic;
