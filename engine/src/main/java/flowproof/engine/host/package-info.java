/**
 * The bridges of one Open vSwitch, with what its database says of their ports.
 *
 * <p>A {@link flowproof.engine.host.Host} has {@link flowproof.engine.host.Bridge}s, and those have {@link
 * flowproof.engine.host.Port}s. Questions name its {@link flowproof.engine.host.OutsidePort}s, and are put to the one
 * pipeline that joins the bridges, in which a {@link flowproof.engine.host.BridgeTable} tells whose table a number is. The
 * settings mean what ovs-vswitchd.conf.db(5) says.
 */
package flowproof.engine.host;
