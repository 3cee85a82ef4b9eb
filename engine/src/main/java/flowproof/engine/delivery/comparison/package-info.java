/**
 * Whether two hosts deliver every first packet alike, however their tables are laid out.
 *
 * <p>{@link flowproof.engine.delivery.comparison.FirstPackets} turns each
 * {@link flowproof.engine.delivery.comparison.ComparedHost} into a diagram from packets to outcomes, under the common
 * port numbers of a {@link flowproof.engine.delivery.comparison.PortPairing}.
 * {@link flowproof.engine.delivery.comparison.ChangeCollector} examines the packets on which the diagrams differ, and
 * groups them into {@link flowproof.engine.delivery.comparison.Change}s.
 */
package flowproof.engine.delivery.comparison;
