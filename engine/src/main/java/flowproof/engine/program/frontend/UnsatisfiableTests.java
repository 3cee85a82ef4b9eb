package flowproof.engine.program.frontend;

import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import flowproof.engine.text.Diagnostic;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds comparisons and lookups that Python would allow and that could never succeed. Left alone, they would silently
 * drop a rule.
 */
final class UnsatisfiableTests {
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();
    private final Set<List<Object>> checked = new HashSet<>();

    List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** Throws {@link BadInput} if a field is compared with what no field holds. */
    void inOperation(String operator, List<Vertex> operands, Place place) {
        boolean isEquality = operator.equals("==") || operator.equals("!=");
        for (int i = 0; (isEquality || operator.equals("in")) && i < 2; i++) {
            Vertex other = operands.get(1 - i);
            if (!other.is("constant") || !(operands.get(i).definition().content() instanceof MatchField field)) {
                continue;
            }
            Object constant = other.definition().content();
            if (isEquality && constant instanceof String) {
                throw place.fault("a field holds a number, and never a string; write addresses without quotes");
            } else if (isEquality && constant instanceof RouteValues.Span) {
                throw place.fault("a field holds one value; test for a prefix with 'in'");
            } else if (constant instanceof RouteValues.Span span
                    && span.first().bitLength() > Integer.SIZE
                    && span.first().compareTo(field.size()) >= 0) {
                throw place.fault("no value of " + field.name() + " is in this prefix"
                        + (span.width() > Long.SIZE ? "; IPv6 has the fields ipv6_src and ipv6_dst" : ""));
            } else if (!field.canHold(constant)
                    && (constant instanceof BigInteger || constant instanceof RouteValues.Span)) {
                warnings.add(place.note(
                        field.name() + " can never be " + (isEquality ? "" : "in ") + RouteValues.show(constant)));
            }
        }
    }

    /** Throws {@link BadInput} if a lookup is of the wrong form, and warns of keys that it can never find. */
    void inLookup(Lookup written, Lookup used, List<Vertex> key, Place place) {
        if (!checked.add(List.of(used, key))) {
            return;
        }
        boolean mayBeTuple = key.size() == 1
                && !key.get(0).is("field")
                && key.get(0)
                        .values()
                        .map(all -> all.stream().anyMatch(List.class::isInstance))
                        .orElse(true);
        List<List<Object>> keys = used.entries().keySet().stream()
                .filter(each -> each.size() == key.size())
                .toList();
        if (used.isOpen() || written.entries().isEmpty() || (keys.isEmpty() && mayBeTuple)) {
            return;
        } else if (used.entries().isEmpty()) {
            warnings.add(place.note("no key can ever match, since the prefixes are of another kind of address"));
            return;
        } else if (keys.isEmpty()) {
            throw place.fault("no key of this map has " + key.size() + (key.size() == 1 ? " part" : " parts")
                    + "; in a file, each column but the last is one");
        }
        for (int part = 0; part < key.size(); part++) {
            int index = part;
            inColumn(keys.stream().map(each -> each.get(index)).toList(), key.get(part), key.size() > 1, place);
        }
    }

    private void inColumn(List<Object> column, Vertex part, boolean hasSeveral, Place place) {
        String hint = hasSeveral ? "; are the parts of the key in the order of the map's?" : "";
        if (part.definition().content() instanceof MatchField field) {
            if (column.stream().anyMatch(String.class::isInstance)) {
                throw place.fault(
                        field.name() + " holds a number, and a key here is a string; write addresses without quotes");
            }
            List<Object> never =
                    column.stream().filter(value -> !field.canHold(value)).toList();
            if (!never.isEmpty()) {
                warnings.add(place.note(never.size() + " of " + column.size() + " keys can never match, since "
                        + field.name() + " cannot be " + RouteValues.show(never.get(0)) + hint));
            }
        } else if (column.stream()
                        .filter(RouteValues.Span.class::isInstance)
                        .map(prefix -> ((RouteValues.Span) prefix).width())
                        .distinct()
                        .count()
                > 1) {
            throw place.fault("this map has prefixes of IPv4 and of IPv6, so its key must be a field");
        } else if (!part.is("constant")
                && part.values().isPresent()
                && column.stream()
                        .noneMatch(value -> value instanceof RouteValues.Span
                                || part.values().get().contains(value))) {
            warnings.add(place.note("no key can ever match: " + part.name() + " never gives one such as "
                    + RouteValues.show(column.get(0)) + hint));
        }
    }

    /** Throws {@link BadInput} for a key that has a range. */
    static List<Object> inKey(List<Object> key, Place place) {
        if (key.stream().anyMatch(part -> part instanceof RouteValues.Span span && !span.isPrefix())) {
            throw place.fault("a key is one value or a prefix; test for a range with 'in'");
        }
        return key;
    }
}
