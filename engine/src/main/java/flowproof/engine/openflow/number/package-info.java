/**
 * The numbers that protocols assign, and how they are written: {@link flowproof.engine.openflow.number.Ports},
 * {@link flowproof.engine.openflow.number.EtherTypes} and {@link flowproof.engine.openflow.number.Addresses}.
 * {@link flowproof.engine.openflow.number.Permutations} completes a renumbering of such values so that no two merge.
 *
 * <p>Reserved ports are those of the OpenFlow Switch Specification, and IPv6 addresses print as RFC 5952 asks.
 */
package flowproof.engine.openflow.number;
