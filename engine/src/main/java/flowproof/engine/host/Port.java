package flowproof.engine.host;

import flowproof.engine.openflow.number.Ports;

/**
 * An OpenFlow port of a bridge, which the database calls an interface.
 *
 * @param number the bridge's own
 * @param bundle the name of the database's port, which the members of a bond share
 * @param isProtected whether it gets nothing from other protected ports
 */
public record Port(long number, String name, Link link, Vlans vlans, String bundle, boolean isProtected) {
    /** A port of which the database says nothing. */
    public static Port bare(long number, String name) {
        return new Port(number, name, Link.UNKNOWN, Vlans.ALL, Ports.name(number), false);
    }
}
