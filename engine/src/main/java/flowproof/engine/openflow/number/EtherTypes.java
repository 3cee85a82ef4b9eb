package flowproof.engine.openflow.number;

/** The Ethernet types that the model tells apart. */
public final class EtherTypes {
    /** What OpenFlow reports for an 802.3 frame without a SNAP type. No type is lower. */
    public static final int NONE = 0x05ff;

    public static final int IPV4 = 0x0800;
    public static final int ARP = 0x0806;
    public static final int RARP = 0x8035;
    public static final int VLAN = 0x8100;
    public static final int IPV6 = 0x86dd;
    public static final int MPLS = 0x8847;
    public static final int MPLS_MULTICAST = 0x8848;
    public static final int SERVICE_VLAN = 0x88a8;
    public static final int PBB = 0x88e7;
    public static final int NSH = 0x894f;

    private EtherTypes() {}

    public static boolean isMpls(long type) {
        return type == MPLS || type == MPLS_MULTICAST;
    }

    public static boolean isVlan(long type) {
        return type == VLAN || type == SERVICE_VLAN;
    }
}
