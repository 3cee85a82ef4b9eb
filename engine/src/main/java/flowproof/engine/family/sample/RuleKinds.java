package flowproof.engine.family.sample;

import flowproof.engine.shape.Row;
import flowproof.engine.shape.Shape;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Divides the rows of a shape into kinds of rule, by the values that belong to the design and not to one switch. A filter
 * for port 23 that nearly every switch has is a kind of its own, beside the filters that each has for itself.
 *
 * @param selectors for each shape, the columns that hold such values
 * @param fixed the names of the kinds, and of the steps towards them: a shape's id, and then each column with its value
 */
public record RuleKinds(SortedMap<String, List<Integer>> selectors, SortedSet<String> fixed) {
    private static final double SIGNIFICANCE = 0.005;

    /**
     * A column is no selector if some other value is on more than this share of the switches, since nothing then stands
     * out.
     */
    private static final double MOST_POPULAR = 0.8;

    public String of(Row row) {
        String kind = row.shape().id() + ":";
        for (int column : selectors.getOrDefault(row.shape().id(), List.of())) {
            String narrower = narrowed(kind, row, column);
            kind = fixed.contains(narrower) ? narrower : kind;
        }
        return kind;
    }

    public static boolean fixes(String kind, int column) {
        return kind.contains(" " + column + "=");
    }

    /** Whether a kind is, or is part of, a relation. */
    public static boolean isIn(String kind, String relation) {
        return kind.equals(relation) || kind.startsWith(relation + ":");
    }

    static String shapeOf(String relation) {
        return relation.split(":", 2)[0];
    }

    private static String narrowed(String kind, Row row, int column) {
        return kind + " " + column + "=" + row.sorted(column);
    }

    /** The switches are not yet divided into kinds. */
    public static RuleKinds infer(Sample sample) {
        RuleKinds kinds = new RuleKinds(new TreeMap<>(), new TreeSet<>());
        for (Shape shape : sample.commonKinds().values()) {
            for (int column = 0; column < shape.parameters().size(); column++) {
                if (!shape.parameters().get(column).domain().isArbitrary()
                        && !isEnumeration(sample, Columns.of(shape.id(), column))) {
                    kinds.divide(sample, shape, column);
                }
            }
        }
        return kinds;
    }

    /**
     * Whether a column is an arithmetic progression whose length varies. Ports 1 to n would otherwise be taken for
     * fixed values, and the switch with the fewest for a stray.
     */
    private static boolean isEnumeration(Sample sample, Columns column) {
        Map<Integer, Integer> lengths = new HashMap<>();
        sample.switches().stream()
                .filter(each -> each.has(column.relation()))
                .forEach(each -> lengths.merge(each.project(column).size(), 1, Integer::sum));
        int holders = lengths.values().stream().mapToInt(count -> count).sum();
        return holders - Collections.max(lengths.values()) > Significance.tolerance(holders)
                && sample.support(
                                each -> each.project(column).size() > 2,
                                each -> isProgression(each.project(column).keySet()))
                        .isPresent();
    }

    private static boolean isProgression(Set<List<BigInteger>> tuples) {
        List<BigInteger> values =
                tuples.stream().map(tuple -> tuple.get(0)).sorted().toList();
        return IntStream.range(1, values.size())
                        .mapToObj(i -> values.get(i).subtract(values.get(i - 1)))
                        .distinct()
                        .count()
                == 1;
    }

    /** Makes the column a selector if some values are on nearly every switch, and stand out from the others. */
    private void divide(Sample sample, Shape shape, int column) {
        Map<String, Integer> holders = new HashMap<>();
        Map<String, String> parents = new HashMap<>();
        for (Instance each : sample.distinct()) {
            Set<String> held = new HashSet<>();
            for (Row row : each.rows(shape.id())) {
                String kind = of(row);
                String narrower = narrowed(kind, row, column);
                parents.put(narrower, kind);
                held.add(kind);
                held.add(narrower);
            }
            int weight = sample.count(each::equals);
            held.forEach(kind -> holders.merge(kind, weight, Integer::sum));
        }
        List<String> universal = new ArrayList<>();
        int fewest = Integer.MAX_VALUE;
        double pairs = 0;
        double agreeing = 0;
        for (Map.Entry<String, String> kind : parents.entrySet()) {
            int count = holders.getOrDefault(kind.getKey(), 0);
            int of = holders.getOrDefault(kind.getValue(), 0);
            if (of < Significance.FEWEST - 1) {
                continue;
            }
            if (of - count <= Significance.tolerance(of)) {
                universal.add(kind.getKey());
                fewest = Math.min(fewest, of);
            } else if (count > MOST_POPULAR * of) {
                return;
            } else {
                pairs += count * (of - 1.0);
                agreeing += count * (count - 1.0);
            }
        }
        // If another value is on one switch, this is the probability that it is not on the next.
        double absence = pairs == 0 ? 1 : 1 - agreeing / pairs;
        if (!universal.isEmpty()
                && Significance.binomialTail(Math.max(1, fewest / 10), fewest, absence) < SIGNIFICANCE) {
            selectors.computeIfAbsent(shape.id(), unused -> new ArrayList<>()).add(column);
            fixed.addAll(universal);
        }
    }
}
