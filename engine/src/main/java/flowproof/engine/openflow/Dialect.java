package flowproof.engine.openflow;

import java.util.Locale;

/** Where Open vSwitch departs from the OpenFlow specification. Every such difference is a method here. */
public enum Dialect {
    OVS,
    SPEC;

    /** Whether the action set runs when a table that was reached by {@code goto_table} has no matching flow. */
    public boolean missRunsActionSet() {
        return this == OVS;
    }

    /** Whether an expired TTL stops only its own list of actions. Otherwise the packet is dropped. */
    public boolean expiryStopsOnlyItsList() {
        return this == OVS;
    }

    /** Whether a pushed VLAN tag takes the VID and priority of the tag below it. Otherwise both are 0. */
    public boolean pushedVlanCopiesOuter() {
        return this == SPEC;
    }

    /** Whether the ports and ICMP type of a first fragment match as 0. */
    public boolean fragmentsHidePorts() {
        return this == OVS;
    }

    /** Whether a write to the tag of an untagged packet adds a tag. Otherwise it does nothing. */
    public boolean addsMissingTag(Action.SetVlan set) {
        return switch (set.untagged()) {
            case PUSH -> true;
            case SKIP -> false;
            case BY_DIALECT -> this == OVS && set.part() == Action.VlanPart.VID;
        };
    }

    /** Whether a first label gets 2 on IPv6, a class from the DSCP, and TTL 64 for want of one. Otherwise 0. */
    public boolean firstLabelHasDefaults() {
        return this == OVS;
    }

    /** Whether decrementing the MPLS TTL of a packet without a label counts as expiry. Otherwise it does nothing. */
    public boolean missingLabelExpires() {
        return this == OVS;
    }

    /** Whether the IP header of a packet with protocol 0 leaves as it came, whatever was written to it. */
    public boolean protocolZeroIsFixed() {
        return this == OVS;
    }

    /** Whether {@code mod_tp_src} and {@code mod_tp_dst} write an ICMP packet's type and code. */
    public boolean portsStandForIcmp() {
        return this == OVS;
    }

    /** Whether the fields of neighbour discovery exist only with ICMP code 0. */
    public boolean discoveryNeedsCodeZero() {
        return this == OVS;
    }

    /** Whether IPv6's protocol is that after the extension headers, and 44 just for a later fragment. */
    public boolean skipsExtensionHeaders() {
        return this == OVS;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
