package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;
import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.classifier.Cover.Form;
import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.MatchField;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A decision as the fewest entries of a table that matches its keys exactly, but for one that it may match by prefix. The
 * entries are counted without being listed, since a key that the decision ignores multiplies them.
 */
public final class KeyedTable {
    private final List<MatchField> exact;
    private final Optional<MatchField> prefix;
    private final Decision root;

    /** What is left to decide once the exact keys are known, and for how many of their values. */
    private final Map<Decision, BigInteger> cells = new LinkedHashMap<>();

    private final Map<List<Decision>, Boolean> needsEntries = new HashMap<>();

    /** The registers among the exact keys must be as the decision reads them. */
    public KeyedTable(Decision decision, List<MatchField> keys, Optional<MatchField> prefix, Budget budget) {
        List<String> asRead =
                decision.reads().stream().map(Read::key).distinct().toList();
        exact = keys.stream()
                .sorted(Comparator.comparing((MatchField key) -> !Registers.isRegister(key.key()))
                        .thenComparingInt(key -> asRead.indexOf(key.key())))
                .toList();
        this.prefix = prefix;
        root = Tabulation.inOrder(
                decision,
                Stream.concat(exact.stream(), prefix.stream())
                        .map(MatchField::key)
                        .toList(),
                budget);
        cells.put(root, exact.stream().map(MatchField::size).reduce(BigInteger.ONE, BigInteger::multiply));
        root.reads().stream().filter(read -> !isCell(read)).forEach(this::spread);
        cells.remove(ANYTHING);
    }

    private boolean isCell(Decision node) {
        return !(node instanceof Read read) || prefix.map(MatchField::key).equals(Optional.of(read.key()));
    }

    private void spread(Read read) {
        BigInteger left = read.atoms().field().size();
        BigInteger each = requireNonNull(cells.remove(read)).divide(left);
        for (Map.Entry<Integer, Decision> edge : read.edges().entrySet()) {
            BigInteger size = read.atoms().size(edge.getKey(), edge.getKey() + 1);
            cells.merge(edge.getValue(), each.multiply(size), BigInteger::add);
            left = left.subtract(size);
        }
        cells.merge(read.otherwise(), each.multiply(left), BigInteger::add);
    }

    /** The decision with each key read once, the registers first. */
    public Decision decision() {
        return root;
    }

    /** The outcome that saves the most entries as that of a miss. Nothing if no packet comes. */
    public Optional<Object> bestMiss() {
        Map<Decision, BigInteger> saved = new LinkedHashMap<>();
        cells.forEach((cell, count) -> (cell instanceof Read read
                        ? read.cover().bestDefaults(Form.NESTED_PREFIXES)
                        : List.of(cell))
                .forEach(leaf -> saved.merge(leaf, count, BigInteger::add)));
        return saved.entrySet().stream().max(Map.Entry.comparingByValue()).map(most -> ((Decision.Leaf) most.getKey())
                .outcome());
    }

    public BigInteger count(Object miss) {
        Decision fallback = new Decision.Leaf(miss);
        return cells.entrySet().stream()
                .map(cell -> BigDecimal.valueOf(entries(cell.getKey(), fallback))
                        .toBigInteger()
                        .multiply(cell.getValue()))
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static double entries(Decision cell, Decision miss) {
        if (cell instanceof Read read) {
            return read.cover().count(Form.NESTED_PREFIXES, miss);
        }
        return cell.equals(miss) || cell.equals(ANYTHING) ? 0 : 1;
    }

    /** The longest prefixes first. Each has its length as its priority. */
    public List<Entry> entries(Object miss) {
        List<Entry> entries = new ArrayList<>();
        list(root, 0, Cube.ANY, new Decision.Leaf(miss), entries);
        entries.sort(Comparator.comparingInt(entry -> -entry.priority()));
        return entries;
    }

    private void list(Decision node, int index, Cube match, Decision miss, List<Entry> into) {
        if (!needsEntries(node, miss)) {
            return;
        } else if (index == exact.size()) {
            List<Cover.Step> steps = node instanceof Read read
                    ? read.cover().steps(Form.NESTED_PREFIXES, miss)
                    : List.of(new Cover.Step(Ternary.ANY, node, List.of()));
            list(steps, match, into);
            return;
        }
        MatchField key = exact.get(index);
        Function<Decision, Consumer<BigInteger>> onwards = child ->
                value -> list(child, index + 1, match.and(key.key(), Ternary.exact(value, key.bits())), miss, into);
        if (node instanceof Read read && read.key().equals(key.key())) {
            Stream<Integer> atoms = needsEntries(read.otherwise(), miss)
                    ? IntStream.range(0, read.atoms().count()).boxed()
                    : read.edges().keySet().stream();
            atoms.filter(atom -> needsEntries(read.child(atom), miss))
                    .forEach(atom -> read.atoms().forEachValue(atom, onwards.apply(read.child(atom))));
        } else {
            LongStream.range(0, key.size().longValueExact())
                    .mapToObj(BigInteger::valueOf)
                    .forEach(onwards.apply(node));
        }
    }

    private void list(List<Cover.Step> steps, Cube match, List<Entry> into) {
        for (Cover.Step step : steps) {
            Cube own = prefix.map(field -> match.and(field.key(), step.test())).orElse(match);
            into.add(new Entry(step.test().mask().bitCount(), own, ((Decision.Leaf) step.child()).outcome()));
            list(step.within(), match, into);
        }
    }

    private boolean needsEntries(Decision node, Decision miss) {
        Boolean known = needsEntries.get(List.of(node, miss));
        if (known == null) {
            known = isCell(node)
                    ? entries(node, miss) > 0
                    : node.children().stream().anyMatch(child -> needsEntries(child, miss));
            needsEntries.put(List.of(node, miss), known);
        }
        return known;
    }
}
