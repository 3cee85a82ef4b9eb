package flowproof.engine.host;

import flowproof.engine.openflow.number.EtherTypes;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Which VLANs a port carries for NORMAL, and how it tags them.
 *
 * @param tag the port's own VLAN, unless it is a trunk
 * @param allowed its trunks, or for a dot1q tunnel its customers' VLANs; empty stands for all
 * @param tpid the type of the tag that a dot1q tunnel adds
 */
public record Vlans(Mode mode, int tag, Set<Integer> allowed, int tpid) {
    /** A port for which nothing is set. */
    public static final Vlans ALL = new Vlans(Mode.TRUNK, 0, Set.of(), EtherTypes.VLAN);

    /** The values of {@code vlan_mode}. */
    public enum Mode {
        ACCESS,
        TRUNK,
        NATIVE_TAGGED,
        NATIVE_UNTAGGED,
        DOT1Q_TUNNEL
    }

    public Vlans {
        allowed = Set.copyOf(allowed);
    }

    /** Whether NORMAL sends a VLAN's frames to the port. Untagged frames are in VLAN 0. */
    public boolean carries(int vlan) {
        return switch (mode) {
            case ACCESS, DOT1Q_TUNNEL -> vlan == tag;
            case TRUNK -> allows(vlan);
            case NATIVE_TAGGED, NATIVE_UNTAGGED -> tag == 0 ? allows(vlan) : vlan == tag || (vlan != 0 && allows(vlan));
        };
    }

    public boolean allows(int vlan) {
        return allowed.isEmpty() || allowed.contains(vlan);
    }

    @Override
    public String toString() {
        String list = new TreeSet<>(allowed).stream().map(String::valueOf).collect(Collectors.joining(","));
        return switch (mode) {
            case ACCESS -> "an access port of VLAN " + tag;
            case TRUNK -> "a trunk" + (list.isEmpty() ? "" : " of VLANs " + list);
            case NATIVE_TAGGED, NATIVE_UNTAGGED ->
                "a trunk" + (list.isEmpty() ? "" : " of VLANs " + list) + " with native VLAN " + tag;
            case DOT1Q_TUNNEL -> "a dot1q tunnel into VLAN " + tag;
        };
    }
}
