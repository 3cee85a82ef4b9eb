package flowproof.formats.fib.scan;

import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads addresses and prefixes, straight from bytes where a table has a million of them. */
public final class PrefixScanner {
    private PrefixScanner() {}

    /** A bare address has the full length. Null if the bytes are neither. */
    public static @Nullable Prefix parse(byte[] bytes, int from, int to) {
        int end = to;
        int length = -1;
        for (int at = Math.max(from, to - 4); at < to - 1; at++) {
            if (bytes[at] == '/') {
                end = at;
                length = decimal(bytes, at + 1, to);
                break;
            }
        }
        long four = ipv4(bytes, from, end);
        if (four >= 0) {
            return length > 32 ? null : new Prefix(four << Integer.SIZE, 0, length < 0 ? 32 : length, false);
        }
        return length > 128 ? null : ipv6(bytes, from, end, length < 0 ? 128 : length);
    }

    public static @Nullable Prefix parse(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return parse(bytes, 0, bytes.length);
    }

    /** As {@link #parse}, but says what is wrong. */
    public static Prefix of(String text) {
        Prefix prefix = parse(text);
        if (prefix == null) {
            String[] parts = text.split("/", 2);
            int width = address(parts[0]).width();
            throw new Misread("'" + parts[parts.length - 1] + "' is not a prefix length from 0 to " + width);
        }
        return prefix;
    }

    public static Prefix address(String text) {
        if (!text.contains(":")) {
            return new Prefix(Literals.ipv4(text).longValue() << Integer.SIZE, 0, 32, false);
        }
        BigInteger value = Literals.ipv6(text);
        return new Prefix(value.shiftRight(Long.SIZE).longValue(), value.longValue(), 128, true);
    }

    /** Whether a word is meant as an address, be it right or wrong. */
    public static boolean looksLikeAddress(String word) {
        return word.indexOf(':') != word.lastIndexOf(':') || (word.contains(".") && Character.isDigit(word.charAt(0)));
    }

    public static Prefix checked(Prefix prefix) {
        if (prefix.hasBitsBeyondLength()) {
            throw new Misread(prefix + " has bits set beyond its length");
        }
        return prefix;
    }

    /** The length of an IPv4 address's network of class A, B or C. */
    public static int classLength(Prefix address) {
        long first = address.high() >>> 56;
        return address.isZero() ? 0 : first < 128 ? 8 : first < 192 ? 16 : 24;
    }

    public static int maskLength(Prefix mask) {
        int length = Long.bitCount(mask.high());
        if (mask.ipv6() || mask.length() < 32 || mask.withLength(length).hasBitsBeyondLength()) {
            throw new Misread(mask.addressText() + " is not a netmask");
        }
        return length;
    }

    private static int decimal(byte[] bytes, int from, int to) {
        int value = 0;
        for (int at = from; at < to; at++) {
            if (bytes[at] < '0' || bytes[at] > '9') {
                return Integer.MAX_VALUE;
            }
            value = value * 10 + bytes[at] - '0';
        }
        return value;
    }

    private static long ipv4(byte[] bytes, int from, int to) {
        long address = 0;
        int dots = 0;
        int octet = -1;
        for (int at = from; at < to; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9 && octet < 26) {
                octet = octet < 0 ? digit : octet * 10 + digit;
            } else if (bytes[at] == '.' && octet >= 0 && octet < 256) {
                address = address << 8 | octet;
                octet = -1;
                dots++;
            } else {
                return -1;
            }
        }
        return dots == 3 && octet >= 0 && octet < 256 ? address << 8 | octet : -1;
    }

    private static @Nullable Prefix ipv6(byte[] bytes, int from, int to, int length) {
        if (to - from < 2 || (bytes[from] != ':' && Character.digit(bytes[from], 16) < 0)) {
            return null;
        }
        int[] groups = new int[10];
        int count = 0;
        int gap = bytes[from] == ':' && bytes[from + 1] == ':' ? 0 : -1;
        for (int at = gap == 0 ? from + 2 : from; at < to; ) {
            int start = at;
            int group = 0;
            while (at < to && at - start < 4 && Character.digit(bytes[at], 16) >= 0) {
                group = group << 4 | Character.digit(bytes[at++], 16);
            }
            if (at == start || count >= 8) {
                return null;
            }
            long tail = at < to && bytes[at] == '.' ? ipv4(bytes, start, to) : -1;
            if (tail >= 0) {
                groups[count++] = (int) (tail >> 16);
                groups[count++] = (int) (tail & 0xffff);
                break;
            }
            groups[count++] = group;
            if (at < to && (bytes[at++] != ':' || at == to)) {
                return null;
            }
            if (at < to && bytes[at] == ':' && gap < 0) {
                gap = count;
                at++;
            }
        }
        if (gap < 0 ? count != 8 : count > 7) {
            return null;
        }
        long[] halves = new long[2];
        for (int i = 0; i < count; i++) {
            int place = gap >= 0 && i >= gap ? i + 8 - count : i;
            halves[place / 4] |= (long) groups[i] << (48 - 16 * (place % 4));
        }
        return new Prefix(halves[0], halves[1], length, true);
    }
}
