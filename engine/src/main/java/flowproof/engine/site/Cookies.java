package flowproof.engine.site;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cookies that have given values in the bits of a mask. */
public record Cookies(long value, long mask) {
    private static final Pattern WRITTEN =
            Pattern.compile("\\s*(0[xX]\\p{XDigit}+|\\d+)\\s*(?:/\\s*(0[xX]\\p{XDigit}+|\\d+|-1)\\s*)?");

    /** Reads {@code value} or {@code value/mask}, as ovs-ofctl takes them. Nothing for another text. */
    public static Optional<Cookies> parse(String text) {
        Matcher parts = WRITTEN.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            long mask = parts.group(2) == null || parts.group(2).equals("-1") ? -1 : number(parts.group(2));
            return Optional.of(new Cookies(number(parts.group(1)) & mask, mask));
        } catch (NumberFormatException tooWide) {
            return Optional.empty();
        }
    }

    public boolean include(long cookie) {
        return (cookie & mask) == value;
    }

    private static long number(String text) {
        boolean isHex = text.length() > 2 && Character.toLowerCase(text.charAt(1)) == 'x';
        return isHex
                ? Long.parseUnsignedLong(text.substring(2), 16)
                : Long.parseUnsignedLong(text, text.startsWith("0") ? 8 : 10);
    }
}
