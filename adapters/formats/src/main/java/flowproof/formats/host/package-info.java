/**
 * Reads the bridges of a host from a support report, a folder of dumps or the running switch.
 *
 * <p>{@link flowproof.formats.host.Hosts} is the way in. Each kind of input fills a {@code Capture} with dumps and with
 * what ovs-vsctl printed, and {@code Assembly} matches the ports of the two.
 */
package flowproof.formats.host;
