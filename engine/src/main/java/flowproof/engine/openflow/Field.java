package flowproof.engine.openflow;

/** A name that rules use for some bits. {@link Fields} lists them all. */
public record Field(String name, Bits bits, Prerequisite prerequisite, Notation notation) {
    /** How values are written. */
    public enum Notation {
        DECIMAL,
        HEX,
        MAC,
        IPV4,
        IPV6,
        PORT,
        FRAGMENT,
        TCP_FLAGS,
        CT_STATE,
        TUNNEL_FLAGS,
        PACKET_TYPE
    }

    public int width() {
        return bits.width();
    }

    @Override
    public String toString() {
        return name;
    }
}
