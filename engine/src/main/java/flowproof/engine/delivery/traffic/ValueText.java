package flowproof.engine.delivery.traffic;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.symbolic.Space;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes sets of values of fields as briefly as it can. */
final class ValueText {
    private static final int MOST_RANGES = 4;

    private final Space space;
    private final Diagrams dd;

    private record Range(BigInteger first, BigInteger last) {}

    ValueText(Space space) {
        this.space = space;
        dd = space.dd();
    }

    /** The terms that flow syntax has come first. */
    List<String> terms(Map<Slot, Integer> box) {
        Match cube = Match.ANY;
        for (Map.Entry<Slot, Integer> field : box.entrySet()) {
            if (isCube(field.getKey(), field.getValue())) {
                cube = cube.and(space.around(field.getValue())).orElseThrow();
            }
        }
        List<String> terms = new ArrayList<>(
                cube.terms().isEmpty() ? List.of() : List.of(cube.toString().split(",", -1)));
        terms.replaceAll(term -> term.replaceFirst("^(udp|sctp)_(src|dst)=", "tp_$2="));
        for (Map.Entry<Slot, Integer> field : box.entrySet()) {
            if (!isCube(field.getKey(), field.getValue())) {
                terms.addAll(terms(field.getKey(), field.getValue()));
            }
        }
        return terms;
    }

    /** Ports and other numbers read better as ranges than under masks. */
    private boolean isCube(Slot slot, int values) {
        Match around = space.around(values);
        boolean isExact = around.mask(slot.bits()).bitCount() == slot.width();
        return space.set(around) == values
                && (isExact
                        || field(slot).notation() != Field.Notation.DECIMAL
                        || ranges(slot, values).size() > 1);
    }

    private List<String> terms(Slot slot, int values) {
        Field field = field(slot);
        Match around = space.around(values);
        List<Range> inside = ranges(slot, values);
        List<Range> outside = ranges(slot, dd.not(values));
        List<Range> gaps = ranges(slot, dd.minus(space.set(around), values));
        if (slot.equals(Slots.ETH_TYPE)
                && inside.size() > 1
                && outside.size() <= MOST_RANGES
                && inside.get(0).first().intValue() == EtherTypes.NONE) {
            return List.of(field + "!=" + text(field, outside.subList(1, outside.size())));
        } else if (outside.size() < inside.size() && outside.size() <= MOST_RANGES) {
            return List.of(field + "!=" + text(field, outside));
        } else if (inside.size() <= MOST_RANGES) {
            return List.of(field + "=" + text(field, inside));
        }
        BigInteger count = count(slot, values);
        BigInteger missing = count(slot, dd.minus(space.set(around), values));
        if (gaps.size() > MOST_RANGES && count.compareTo(missing) < 0) {
            return List.of(field + "=" + text(field, inside) + " (" + count + " values)");
        }
        String exceptions =
                field + "!=" + text(field, gaps) + (gaps.size() > MOST_RANGES ? " (" + missing + " values)" : "");
        return around.constrains(slot)
                ? List.of(
                        field + "=" + FlowText.value(field, around.value(slot.bits()), around.mask(slot.bits())),
                        exceptions)
                : List.of(exceptions);
    }

    private static Field field(Slot slot) {
        return Fields.named(slot.toString())
                .filter(field -> field.width() == slot.width())
                .orElse(new Field(slot.toString(), slot.bits(), Prerequisite.NONE, Field.Notation.HEX));
    }

    private static String text(Field field, List<Range> ranges) {
        return ranges.stream()
                        .limit(MOST_RANGES)
                        .map(range -> text(field, range))
                        .collect(Collectors.joining("|"))
                + (ranges.size() > MOST_RANGES ? "|..." : "");
    }

    private static String text(Field field, Range range) {
        BigInteger free = range.first().xor(range.last());
        boolean isPrefix = free.add(BigInteger.ONE).bitCount() == 1
                && range.first().and(free).signum() == 0;
        if (free.signum() == 0 || (isPrefix && field.notation() != Field.Notation.DECIMAL)) {
            return FlowText.value(
                    field, range.first(), Constant.ones(field.width()).andNot(free));
        }
        return FlowText.value(field, range.first()) + "-" + FlowText.value(field, range.last());
    }

    /** The first ranges of a set, and one more if there are too many. */
    private List<Range> ranges(Slot slot, int values) {
        List<Range> ranges = new ArrayList<>();
        gather(slot, values, slot.width(), BigInteger.ZERO, ranges);
        return ranges;
    }

    private void gather(Slot slot, int node, int freeBits, BigInteger first, List<Range> ranges) {
        if (node == Diagrams.FALSE || ranges.size() > MOST_RANGES) {
            return;
        } else if (node != Diagrams.TRUE) {
            int variable = space.layout().variable(slot, freeBits - 1);
            gather(slot, dd.lowAt(node, variable), freeBits - 1, first, ranges);
            gather(slot, dd.highAt(node, variable), freeBits - 1, first.setBit(freeBits - 1), ranges);
            return;
        }
        boolean adjoins = !ranges.isEmpty()
                && ranges.get(ranges.size() - 1).last().add(BigInteger.ONE).equals(first);
        BigInteger start = adjoins ? ranges.remove(ranges.size() - 1).first() : first;
        ranges.add(new Range(start, first.or(Constant.ones(freeBits))));
    }

    /** How many values of a slot a set has. */
    BigInteger count(Slot slot, int set) {
        Map<Integer, BigInteger> shares = new HashMap<>(Map.of(Diagrams.FALSE, BigInteger.ZERO));
        shares.put(Diagrams.TRUE, BigInteger.ONE.shiftLeft(slot.width()));
        for (int node : Inspection.nodes(dd, set)) {
            if (!dd.isTerminal(node)) {
                shares.put(
                        node,
                        requireNonNull(shares.get(dd.low(node)))
                                .add(shares.get(dd.high(node)))
                                .shiftRight(1));
            }
        }
        return requireNonNull(shares.get(set));
    }
}
