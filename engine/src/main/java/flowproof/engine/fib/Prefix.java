package flowproof.engine.fib;

import flowproof.engine.openflow.number.Addresses;
import java.math.BigInteger;
import java.nio.ByteBuffer;

/** An IPv4 or IPv6 prefix, with the address's first bit in the top bit of {@code high}. An address has the full length. */
public record Prefix(long high, long low, int length, boolean ipv6) {
    public static Prefix everything(boolean ipv6) {
        return new Prefix(0, 0, 0, ipv6);
    }

    public int width() {
        return ipv6 ? 128 : 32;
    }

    public Prefix withLength(int bits) {
        return new Prefix(high, low, bits, ipv6);
    }

    public boolean isZero() {
        return high == 0 && low == 0;
    }

    public boolean hasBitsBeyondLength() {
        return length < Long.SIZE ? high << length != 0 || low != 0 : length < 128 && low << (length - Long.SIZE) != 0;
    }

    boolean isLinkLocal() {
        return ipv6 ? high >>> 54 == 0xfe80 >> 6 : high >>> 48 == (169 << 8 | 254);
    }

    public BigInteger address() {
        byte[] bytes = ByteBuffer.allocate(16).putLong(high).putLong(low).array();
        return new BigInteger(1, bytes).shiftRight(128 - width());
    }

    public String addressText() {
        return ipv6 ? Addresses.ipv6(address()) : Addresses.ipv4(address());
    }

    @Override
    public String toString() {
        return addressText() + "/" + length;
    }
}
