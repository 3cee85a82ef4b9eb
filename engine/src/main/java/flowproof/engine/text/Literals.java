package flowproof.engine.text;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers and addresses as people and switches write them. */
public final class Literals {
    private static final int LONGEST_NUMBER = 400;
    private static final Pattern OTHER_MAC =
            Pattern.compile("\\p{XDigit}{2}(-\\p{XDigit}{2}){5}|\\p{XDigit}{4}([.-])\\p{XDigit}{4}\\2\\p{XDigit}{4}");

    private Literals() {}

    /** Decimal, hexadecimal after 0x, or octal after 0, as C reads it. */
    public static BigInteger number(String text, int width) {
        boolean isHex = text.startsWith("0x") || text.startsWith("0X");
        BigInteger value =
                digits(isHex ? text.substring(2) : text, isHex ? 16 : text.startsWith("0") ? 8 : 10, text, "a number");
        if (value.bitLength() > width) {
            throw new Misread(text + " does not fit in " + width + " bit" + (width == 1 ? "" : "s"));
        }
        return value;
    }

    public static long longOf(String text, int width) {
        return number(text, width).longValue();
    }

    public static int intOf(String text, int width) {
        return number(text, width).intValueExact();
    }

    public static boolean isDecimal(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** Whether the text is a MAC address with dashes, as Windows writes it, or in three groups, as Cisco does. */
    public static boolean isMacWithoutColons(String text) {
        return OTHER_MAC.matcher(text).matches();
    }

    public static BigInteger mac(String text) {
        if (text.indexOf(':') < 0 && isMacWithoutColons(text)) {
            return new BigInteger(text.replace("-", "").replace(".", ""), 16);
        }
        return groups(text.split(":", -1), 6, 16, 8, text, "a MAC address");
    }

    public static BigInteger ipv4(String text) {
        return groups(text.split("\\.", -1), 4, 10, 8, text, "an IPv4 address");
    }

    public static BigInteger ipv6(String text) {
        String expanded = text;
        int lastColon = text.lastIndexOf(':');
        if (text.indexOf('.') > lastColon && lastColon >= 0) {
            long tail = ipv4(text.substring(lastColon + 1)).longValue();
            expanded = text.substring(0, lastColon + 1) + Long.toHexString(tail >> 16) + ":"
                    + Long.toHexString(tail & 0xffff);
        }
        int gap = expanded.indexOf("::");
        List<String> parts = new ArrayList<>(fields(gap < 0 ? expanded : expanded.substring(0, gap)));
        if (gap >= 0) {
            List<String> after = fields(expanded.substring(gap + 2));
            parts.addAll(Collections.nCopies(Math.max(1, 8 - parts.size() - after.size()), "0"));
            parts.addAll(after);
        }
        return groups(parts.toArray(new String[0]), 8, 16, 16, text, "an IPv6 address");
    }

    private static List<String> fields(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(":", -1));
    }

    private static BigInteger groups(String[] parts, int count, int radix, int bits, String text, String what) {
        BigInteger value = BigInteger.ZERO;
        for (String part : parts) {
            BigInteger group = digits(part, radix, text, what);
            if (parts.length != count || group.bitLength() > bits) {
                throw new Misread("'" + text + "' is not " + what);
            }
            value = value.shiftLeft(bits).or(group);
        }
        if (parts.length != count) {
            throw new Misread("'" + text + "' is not " + what);
        }
        return value;
    }

    private static BigInteger digits(String digits, int radix, String text, String what) {
        boolean valid = !digits.isEmpty() && digits.length() <= LONGEST_NUMBER;
        long small = 0;
        for (int i = 0; valid && i < digits.length(); i++) {
            int digit = digits.charAt(i) < 128 ? Character.digit(digits.charAt(i), radix) : -1;
            valid = digit >= 0;
            small = small * radix + digit;
        }
        if (!valid) {
            throw new Misread(text.isEmpty() ? what + " is missing" : "'" + text + "' is not " + what);
        }
        return digits.length() < 16 ? BigInteger.valueOf(small) : new BigInteger(digits, radix);
    }
}
