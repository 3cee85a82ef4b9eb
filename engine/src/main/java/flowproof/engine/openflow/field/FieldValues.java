package flowproof.engine.openflow.field;

import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the values of fields, and the names of fields and their parts. */
public final class FieldValues {
    private static final List<String> TCP_FLAGS =
            List.of("fin", "syn", "rst", "psh", "ack", "urg", "ece", "cwr", "ns", "[200]", "[400]", "[800]");
    private static final Pattern PART = Pattern.compile("(\\w+)(?:\\[(?:(\\d{1,4})(?:\\.\\.(\\d{1,4}))?)?])?");

    /** A value, and the bits of it that count. */
    public record Masked(BigInteger value, BigInteger mask) {
        public Masked {
            value = value.and(mask);
        }
    }

    private FieldValues() {}

    public static Field field(String name) {
        return Fields.named(name).orElseThrow(() -> new Misread("'" + name + "' is not a field"));
    }

    public static boolean isSubfield(String text) {
        int bracket = text.indexOf('[');
        return Fields.named(bracket < 0 ? text : text.substring(0, bracket)).isPresent();
    }

    /** As a run of bits, {@code in_port} has 16 and {@code vlan_vid} 12, though their matches take more. */
    public static Subfield subfield(String text) {
        Matcher parts = PART.matcher(text);
        if (!parts.matches()) {
            throw new Misread("'" + text + "' is not a field or a range of its bits");
        }
        Field field = field(
                switch (parts.group(1)) {
                    case "in_port" -> "NXM_OF_IN_PORT";
                    case "vlan_vid" -> "dl_vlan";
                    default -> parts.group(1);
                });
        if (parts.group(2) == null) {
            return Subfield.of(field);
        }
        int first = Integer.parseInt(parts.group(2));
        int last = parts.group(3) == null ? first : Integer.parseInt(parts.group(3));
        if (first > last || last >= field.width()) {
            throw new Misread(text + " is not within the " + field.width() + " bits of " + field);
        }
        return new Subfield(field, first, last - first + 1);
    }

    public static Masked masked(Field field, String text, ToLongFunction<String> ports) {
        BigInteger all = Constant.ones(field.width());
        return switch (field.notation()) {
            case DECIMAL, HEX -> numeric(text, field.width());
            case MAC -> pair(text, Literals::mac, Literals::mac, all);
            case IPV4 -> address(text, Literals::ipv4, field.width());
            case IPV6 -> address(text, Literals::ipv6, field.width());
            case PORT -> new Masked(BigInteger.valueOf(ports.applyAsLong(text)), all);
            case TCP_FLAGS -> flags(text, TCP_FLAGS, field.width());
            case CT_STATE -> flags(text, FlowText.CT_FLAGS, field.width());
            case TUNNEL_FLAGS -> flags(text, List.of("oam"), field.width());
            case FRAGMENT -> fragment(text);
            case PACKET_TYPE -> packetType(text, all);
        };
    }

    /** A mask may be wider than the field, as in {@code /-1} or a 16-bit mask on a VID. */
    static Masked numeric(String text, int width) {
        BigInteger all = Constant.ones(width);
        return pair(
                text,
                value -> Literals.number(value, width),
                mask -> mask.equals("-1")
                        ? all
                        : Literals.number(mask, Math.max(width, 64)).and(all),
                all);
    }

    private static Masked address(String text, Function<String, BigInteger> parse, int width) {
        return pair(
                text,
                parse,
                mask -> {
                    if (!Literals.isDecimal(mask)) {
                        return parse.apply(mask);
                    }
                    if (mask.length() > 3 || Integer.parseInt(mask) > width) {
                        throw new Misread("/" + mask + " is longer than the address");
                    }
                    return Addresses.prefixMask(Integer.parseInt(mask), width);
                },
                Constant.ones(width));
    }

    private static Masked pair(
            String text, Function<String, BigInteger> value, Function<String, BigInteger> mask, BigInteger all) {
        int slash = text.indexOf('/');
        return slash < 0
                ? new Masked(value.apply(text), all)
                : new Masked(value.apply(text.substring(0, slash)), mask.apply(text.substring(slash + 1)));
    }

    /** A number with or without a mask, {@code +a-b} for some flags, or {@code a|b} for all. */
    private static Masked flags(String text, List<String> names, int width) {
        if (text.isEmpty() || Character.isDigit(text.charAt(0))) {
            return numeric(text, width);
        }
        boolean signed = text.startsWith("+") || text.startsWith("-");
        BigInteger value = BigInteger.ZERO;
        BigInteger mask = signed ? BigInteger.ZERO : Constant.ones(width);
        for (String flag : text.split(signed ? "(?=[+-])" : "\\|", -1)) {
            int bit = names.indexOf((signed ? flag.substring(1) : flag).toLowerCase(Locale.ROOT));
            if (bit < 0 || (signed && mask.testBit(bit))) {
                throw new Misread(
                        bit < 0
                                ? "'" + flag + "' is none of the flags " + String.join(", ", names)
                                : names.get(bit) + " is given twice");
            }
            value = flag.startsWith("-") ? value : value.setBit(bit);
            mask = mask.setBit(bit);
        }
        return new Masked(value, mask);
    }

    private static Masked fragment(String text) {
        List<Integer> known = FlowText.FRAGMENTS.get(text.toLowerCase(Locale.ROOT));
        return known == null
                ? numeric(text, 2)
                : new Masked(BigInteger.valueOf(known.get(0)), BigInteger.valueOf(known.get(1)));
    }

    private static Masked packetType(String text, BigInteger all) {
        if (Literals.isDecimal(text)) {
            return new Masked(Literals.number(text, 32), all);
        }
        String[] parts = text.replaceAll("[() ]", "").split(",", -1);
        if (parts.length != 2) {
            throw new Misread("a packet type is written (namespace,type)");
        }
        return new Masked(Literals.number(parts[0], 16).shiftLeft(16).or(Literals.number(parts[1], 16)), all);
    }
}
