package flowproof.engine.family.sample;

import static java.util.Objects.requireNonNull;

import flowproof.engine.shape.Row;
import flowproof.engine.shape.RowOverlaps;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One switch's rows, sorted into relations. A relation is either a kind of rule, or all the kinds of one shape.
 */
public final class Instance {
    /** Enough to mend by, where a thousand rules stand on the wrong side of one. */
    private static final int MOST_INVERSIONS = 64;

    private final List<Row> rows;
    private final RuleKinds kinds;
    private final Map<Integer, String> kindOf = new HashMap<>();
    private final SortedMap<String, List<Row>> byKind = new TreeMap<>();
    private final Map<String, List<Row>> byShape = new HashMap<>();
    private final Map<Columns, Map<List<BigInteger>, List<Row>>> projections = new HashMap<>();
    private @Nullable Map<RuleOrder, List<List<Row>>> inversions;

    public Instance(List<Row> rows, RuleKinds kinds) {
        this.rows = rows;
        this.kinds = kinds;
        for (Row row : rows) {
            String kind = kinds.of(row);
            kindOf.put(row.id(), kind);
            byKind.computeIfAbsent(kind, unused -> new ArrayList<>()).add(row);
            byShape.computeIfAbsent(row.shape().id(), unused -> new ArrayList<>())
                    .add(row);
        }
    }

    public List<Row> rows() {
        return rows;
    }

    public List<Row> rows(String relation) {
        return byKind.getOrDefault(relation, byShape.getOrDefault(relation, List.of()));
    }

    public boolean has(String relation) {
        return !rows(relation).isEmpty();
    }

    public Set<String> kinds() {
        return byKind.keySet();
    }

    public Instance with(List<Row> others) {
        return new Instance(others, kinds);
    }

    /** Each combination of values in some columns, with the rows that hold it. */
    public Map<List<BigInteger>, List<Row>> project(Columns columns) {
        return projections.computeIfAbsent(columns, unused -> {
            Map<List<BigInteger>, List<Row>> tuples = new LinkedHashMap<>();
            for (Row row : rows(columns.relation())) {
                columns.tuples(row).forEach(tuple -> tuples.computeIfAbsent(tuple, key -> new ArrayList<>())
                        .add(row));
            }
            return tuples;
        });
    }

    /** For each order that two overlapping flows could be held to, the pairs that are not in it, the would-be winner first. */
    public Map<RuleOrder, List<List<Row>>> inversions() {
        if (inversions == null) {
            Map<RuleOrder, List<List<Row>>> found = new LinkedHashMap<>();
            RowOverlaps.forEach(rows, (a, b) -> {
                note(a, b, found);
                note(b, a, found);
            });
            inversions = found;
        }
        return inversions;
    }

    private void note(Row winner, Row loser, Map<RuleOrder, List<List<Row>>> found) {
        for (RuleOrder order : RuleOrder.between(
                winner, requireNonNull(kindOf.get(winner.id())), loser, requireNonNull(kindOf.get(loser.id())))) {
            List<List<Row>> pairs = found.computeIfAbsent(order, unused -> new ArrayList<>());
            if (winner.rank() <= loser.rank() && pairs.size() < MOST_INVERSIONS) {
                pairs.add(List.of(winner, loser));
            }
        }
    }
}
