package flowproof.engine.program;

import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The values of programs and their operators. Numbers and truth values are {@link BigInteger}s, tuples and lists are
 * {@link List}s, and there are strings, sets, {@link Lookup}s and the types here.
 */
public final class RouteValues {
    private static final int WIDEST = 1 << 12;

    /** The values that are only themselves. */
    public enum Special {
        NONE,
        DROP
    }

    /**
     * The numbers from the first to the last.
     *
     * @param width that of the address, if it was written as a prefix; else 0
     */
    public record Span(BigInteger first, BigInteger last, int width) {
        public Span(BigInteger first, BigInteger last) {
            this(first, last, 0);
        }

        public static Span prefix(BigInteger address, int length, int width) {
            return new Span(address, address.or(Constant.ones(width - length)), width);
        }

        public boolean isPrefix() {
            return width > 0;
        }

        // The generated hash gives neighbouring prefixes few values.
        @Override
        public int hashCode() {
            return Integer.rotateLeft(first.hashCode() * 0x9E3779B9, 16) + last.hashCode();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Span span
                    && first.equals(span.first)
                    && last.equals(span.last)
                    && width == span.width;
        }

        @Override
        public String toString() {
            if (!isPrefix()) {
                return "range(" + first + ", " + last.add(BigInteger.ONE) + ")";
            }
            String address = width == Integer.SIZE
                    ? Addresses.ipv4(first)
                    : width > Long.SIZE ? Addresses.ipv6(first) : Addresses.mac(first);
            return address + "/" + (width - freeBits(this));
        }
    }

    /** What a computation gives that Python would stop at. It is an error if some packet's action is one. */
    public record Failure(Place place, String reason) {}

    private RouteValues() {}

    public static BigInteger of(boolean truth) {
        return truth ? BigInteger.ONE : BigInteger.ZERO;
    }

    public static boolean isTrue(Object value) {
        return value != Special.NONE
                && !value.equals(BigInteger.ZERO)
                && !value.equals("")
                && !(value instanceof Collection<?> items && items.isEmpty());
    }

    /** How many low bits a part of a key leaves open: none, unless it is a prefix. */
    public static int freeBits(Object part) {
        return part instanceof Span prefix ? prefix.first().xor(prefix.last()).bitLength() : 0;
    }

    /** A packet's action. Throws {@link BadInput} if the program has failed instead. */
    public static Object asAction(Object value) {
        if (value instanceof Failure failure) {
            throw failure.place().fault("for some packet, " + failure.reason());
        }
        return value;
    }

    /** A value as a program would write it. */
    public static String show(Object value) {
        if (value instanceof Special) {
            return value == Special.NONE ? "None" : "Drop()";
        } else if (value instanceof List<?> items) {
            return items.stream().map(RouteValues::show).collect(Collectors.joining(", ", "(", ")"));
        }
        return value instanceof Lookup ? "a map" : value instanceof String ? "\"" + value + "\"" : value.toString();
    }

    /** Applies an operator to values. A failure among them is passed on, unless it is in the rewrite of a dropped packet. */
    static Object apply(String operator, List<Object> operands, Place place) {
        if (operator.equals("Forward") && operands.get(0) == Special.NONE) {
            return Special.DROP;
        }
        for (Object operand : operands) {
            if (operand instanceof Failure) {
                return operand;
            }
        }
        Object first = operands.isEmpty() ? Special.NONE : operands.get(0);
        return switch (operator) {
            case "tuple" -> List.copyOf(operands);
            case "set" -> new LinkedHashSet<>(operands);
            case "len" ->
                first instanceof Collection<?> items
                        ? BigInteger.valueOf(items.size())
                        : first instanceof Lookup map && !map.isOpen()
                                ? BigInteger.valueOf(map.entries().size())
                                : new Failure(place, show(first) + " has no len");
            case "truth" -> of(isTrue(first));
            case "action" -> first == Special.NONE ? Special.DROP : first;
            case "Forward" -> Forward.of(operands, place);
            case "==" -> of(first.equals(operands.get(1)));
            case "!=" -> of(!first.equals(operands.get(1)));
            case "in" -> contains(operands.get(1), first, place);
            case "lookup" -> lookUp(first, operands.subList(1, operands.size()), place);
            default ->
                first instanceof BigInteger a && operands.get(1) instanceof BigInteger b
                        ? arithmetic(operator, a, b, place)
                        : new Failure(
                                place,
                                operator + " needs numbers, not " + show(first) + " and " + show(operands.get(1)));
        };
    }

    private static Object contains(Object container, Object item, Place place) {
        if (container instanceof Span span) {
            return of(item instanceof BigInteger number
                    && number.compareTo(span.first()) >= 0
                    && number.compareTo(span.last()) <= 0);
        }
        return container instanceof Collection<?> items
                ? of(items.contains(item)
                        || items.stream()
                                .anyMatch(member -> member instanceof Span && isTrue(contains(member, item, place))))
                : new Failure(place, "'in' needs a set, list, map or prefix");
    }

    private static Object lookUp(Object target, List<Object> key, Place place) {
        if (target instanceof Lookup map) {
            return map.get(Lookup.flat(key));
        }
        if (target instanceof List<?> items
                && key.size() == 1
                && key.get(0) instanceof BigInteger index
                && index.bitLength() < 31
                && Math.abs(index.intValue() + 0.5) < items.size()) {
            return items.get(Math.floorMod(index.intValue(), items.size()));
        }
        return new Failure(place, show(target) + " has no item " + show(key.size() == 1 ? key.get(0) : key));
    }

    private static Object arithmetic(String operator, BigInteger a, BigInteger b, Place place) {
        boolean isHuge = b.signum() < 0 || b.compareTo(BigInteger.valueOf(WIDEST)) > 0 || a.bitLength() > WIDEST;
        if ((b.signum() == 0 && (operator.equals("//") || operator.equals("%")))
                || (isHuge && Set.of("<<", ">>", "**").contains(operator))) {
            return new Failure(place, a + " " + operator + " " + b + " has no value");
        }
        return switch (operator) {
            case "+" -> a.add(b);
            case "-" -> a.subtract(b);
            case "*" -> a.multiply(b);
            case "%" -> remainder(a, b);
            case "//" -> a.subtract(remainder(a, b)).divide(b);
            case "**" -> a.pow(b.intValue());
            case "&" -> a.and(b);
            case "|" -> a.or(b);
            case "^" -> a.xor(b);
            case "<<" -> a.shiftLeft(b.intValue());
            case ">>" -> a.shiftRight(b.intValue());
            case "min" -> a.min(b);
            case "max" -> a.max(b);
            case "<" -> of(a.compareTo(b) < 0);
            case "<=" -> of(a.compareTo(b) <= 0);
            case ">" -> of(a.compareTo(b) > 0);
            case ">=" -> of(a.compareTo(b) >= 0);
            default -> throw new IllegalArgumentException(operator);
        };
    }

    /** As in Python, it has the sign of the divisor. */
    private static BigInteger remainder(BigInteger a, BigInteger b) {
        return b.signum() > 0 ? a.mod(b) : a.negate().mod(b.negate()).negate();
    }

    /** Reads an IP or MAC address as a number, or a prefix as a {@link Span}. Throws {@link IllegalArgumentException} for a bad one. */
    public static Object address(String text) {
        String[] parts = text.split("/", 2);
        boolean isMac = parts[0].contains(":")
                ? parts[0].split(":", -1).length == 6 && !text.contains("::")
                : Literals.isMacWithoutColons(parts[0]);
        int width = isMac ? 48 : text.contains(":") ? 128 : 32;
        try {
            BigInteger value = width == 32
                    ? Literals.ipv4(parts[0])
                    : width == 48 ? Literals.mac(parts[0]) : Literals.ipv6(parts[0]);
            if (parts.length == 1) {
                return value;
            }
            int free = width - Integer.parseInt(parts[1]);
            if (free < 0 || value.and(Constant.ones(free)).signum() != 0) {
                throw new Misread(text + " is no prefix: it is too long, or has bits set beyond its length");
            }
            return Span.prefix(value, width - free, width);
        } catch (Misread fault) {
            throw new IllegalArgumentException(fault.reason(), fault);
        }
    }
}
