package flowproof.engine.openflow.number;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Addresses as text. */
public final class Addresses {
    /** The bit of a MAC address that marks a group. */
    public static final int MULTICAST_BIT = 40;

    private Addresses() {}

    public static String mac(BigInteger value) {
        byte[] bytes = new byte[6];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = value.shiftRight(40 - 8 * i).byteValue();
        }
        return HexFormat.ofDelimiter(":").formatHex(bytes);
    }

    public static String ipv4(BigInteger value) {
        int bits = value.intValue();
        return (bits >>> 24) + "." + (bits >>> 16 & 255) + "." + (bits >>> 8 & 255) + "." + (bits & 255);
    }

    /** The form of RFC 5952: the first longest run of two or more zero groups is left out. */
    public static String ipv6(BigInteger value) {
        List<String> groups = new ArrayList<>();
        int gapStart = 0;
        int gapLength = 0;
        int zeros = 0;
        for (int i = 0; i < 8; i++) {
            int group = value.shiftRight(112 - 16 * i).intValue() & 0xffff;
            groups.add(Integer.toHexString(group));
            zeros = group == 0 ? zeros + 1 : 0;
            if (zeros > gapLength) {
                gapLength = zeros;
                gapStart = i + 1 - zeros;
            }
        }
        if (gapLength < 2) {
            return String.join(":", groups);
        }
        return String.join(":", groups.subList(0, gapStart)) + "::"
                + String.join(":", groups.subList(gapStart + gapLength, 8));
    }

    public static BigInteger prefixMask(int length, int width) {
        return BigInteger.ONE.shiftLeft(width).subtract(BigInteger.ONE.shiftLeft(width - length));
    }
}
