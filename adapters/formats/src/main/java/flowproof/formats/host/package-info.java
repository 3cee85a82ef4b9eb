/**
 * Reads the bridges of a host from a support report, a folder of dumps or the running switch.
 *
 * <p>{@link flowproof.formats.host.Hosts} is the way in. Each kind of input fills a {@code HostCapture} with dumps and
 * with what ovs-vsctl printed, and {@code HostAssembler} matches the ports of the two.
 *
 * <p>The columns of the database are those of ovs-vswitchd.conf.db(5).
 */
package flowproof.formats.host;
