package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.openflow.Addresses;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import java.math.BigInteger;

/** An IPv4 or IPv6 prefix. */
record Prefix(BigInteger address, int length, boolean ipv6) {
    /** The family is needed only for {@code default}. A bare address is a host route. */
    static Prefix of(String text, boolean defaultIsIpv6) {
        if (text.equals("default")) {
            return new Prefix(BigInteger.ZERO, 0, defaultIsIpv6);
        }
        String[] parts = text.split("/", 2);
        boolean ipv6 = text.contains(":");
        int width = ipv6 ? 128 : 32;
        BigInteger address = ipv6 ? Literals.ipv6(parts[0]) : Literals.ipv4(parts[0]);
        if (parts.length > 1
                && (!Literals.isDecimal(parts[1]) || parts[1].length() > 3 || Integer.parseInt(parts[1]) > width)) {
            throw new Misread("'" + parts[1] + "' is not a prefix length from 0 to " + width);
        }
        int length = parts.length > 1 ? Integer.parseInt(parts[1]) : width;
        if (address.andNot(Addresses.prefixMask(length, width)).signum() != 0) {
            throw new Misread(text + " has bits set beyond its length");
        }
        return new Prefix(address, length, ipv6);
    }

    static boolean isAddress(String word) {
        return word.contains(":") || (word.contains(".") && Character.isDigit(word.charAt(0)));
    }

    /** A BGP table leaves out the length of a prefix that is a whole network of class A, B or C. */
    static String withClassLength(String text) {
        if (text.contains("/") || text.contains(":") || text.equals("default")) {
            return text;
        }
        long address = Literals.ipv4(text).longValue();
        return text + "/" + (address == 0 ? 0 : address >> 24 < 128 ? 8 : address >> 24 < 192 ? 16 : 24);
    }

    /** An address in its one canonical spelling. */
    static String address(String text) {
        return text.contains(":") ? Addresses.ipv6(Literals.ipv6(text)) : Addresses.ipv4(Literals.ipv4(text));
    }

    void addTo(Fib.Builder fib, int hop, int line) {
        if (ipv6) {
            fib.addIpv6(address, length, hop, line);
        } else {
            fib.addIpv4(address.intValue(), length, hop, line);
        }
    }
}
