package flowproof.engine.program;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/** Operations that Python would allow and that could never hold. Left alone, they would silently drop a rule. */
final class Mistakes {
    private Mistakes() {}

    /** Throws {@link BadInput} if a field is compared with what no field holds. */
    static void inOperation(String operator, List<Vertex> operands, Place place) {
        boolean isEquality = operator.equals("==") || operator.equals("!=");
        for (int i = 0; (isEquality || operator.equals("in")) && i < 2; i++) {
            Vertex other = operands.get(1 - i);
            Object constant = other.is("constant") ? other.definition().content() : BigInteger.ZERO;
            if (operands.get(i).is("field")
                    && isEquality
                    && (constant instanceof String || constant instanceof RouteValues.Span)) {
                throw place.fault(
                        constant instanceof String
                                ? "a field holds a number, and never a string; write addresses without quotes"
                                : "a field holds one value; test for a prefix with 'in'");
            }
            if (operands.get(i).is("field")
                    && constant instanceof RouteValues.Span span
                    && span.first().bitLength() > Integer.SIZE
                    && span.first().compareTo(operands.get(i).weight()) >= 0) {
                throw place.fault("no value of " + operands.get(i).name() + " is in this prefix");
            }
        }
    }

    /** Throws {@link BadInput} if a lookup could only give None. */
    static void inLookup(Lookup map, List<Vertex> key, Place place) {
        boolean mayBeTuple = key.size() == 1
                && !key.get(0).is("field")
                && key.get(0)
                        .values()
                        .map(all -> all.stream().anyMatch(List.class::isInstance))
                        .orElse(true);
        if (!mayBeTuple && !map.takesKeysOf(key.size())) {
            throw place.fault("no key of this map has " + key.size() + (key.size() == 1 ? " part" : " parts")
                    + "; in a file, each column but the last is one");
        }
        for (int part : IntStream.range(0, key.size())
                .filter(i -> key.get(i).is("field"))
                .toArray()) {
            if (!map.isOpen()
                    && map.entries().keySet().stream()
                            .anyMatch(each -> each.size() == key.size() && each.get(part) instanceof String)) {
                throw place.fault(key.get(part).name()
                        + " holds a number, and a key here is a string; write addresses without quotes");
            }
        }
    }

    /** Throws {@link BadInput} for a key that has a prefix. */
    static List<Object> inKey(List<Object> key, Place place) {
        if (key.stream().anyMatch(RouteValues.Span.class::isInstance)) {
            throw place.fault("a key is one value, and no prefix; test for prefixes with 'in'");
        }
        return key;
    }
}
