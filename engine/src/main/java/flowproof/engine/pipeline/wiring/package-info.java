/**
 * Joins the bridges of a host into one pipeline, so that no analysis needs to know of hosts.
 *
 * <p>{@link flowproof.engine.pipeline.wiring.HostLowering} adds a {@link flowproof.engine.pipeline.wiring.WiringTable}
 * wherever ports make a choice. {@link flowproof.engine.pipeline.wiring.PortOps},
 * {@link flowproof.engine.pipeline.wiring.PatchOps}, {@link flowproof.engine.pipeline.wiring.TunnelOps} and
 * {@link flowproof.engine.pipeline.wiring.NormalOps} spell out what ports, patch ports, tunnels and NORMAL do, after
 * ovs-vswitchd.conf.db(5) and ovs-actions(7).
 */
package flowproof.engine.pipeline.wiring;
