package flowproof.engine.shape;

import flowproof.engine.openflow.Match;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Finds the flows that match a packet in common. Flows with the same masks are joined by a hash of the bits that both fix,
 * as in Srinivasan, Suri and Varghese, "Packet Classification using Tuple Space Search".
 */
public final class RowOverlaps {
    private RowOverlaps() {}

    /** Visits, once each, the pairs whose order can matter. */
    public static void forEach(List<Row> rows, BiConsumer<Row, Row> visitor) {
        Map<Integer, Map<Match, List<Row>>> tables = new TreeMap<>();
        for (Row row : rows) {
            if (isOrdered(row)) {
                tables.computeIfAbsent(row.shape().table(), table -> new LinkedHashMap<>())
                        .computeIfAbsent(masks(row.flow().match()), masks -> new ArrayList<>())
                        .add(row);
            }
        }
        for (Map<Match, List<Row>> table : tables.values()) {
            List<Map.Entry<Match, List<Row>>> tuples = List.copyOf(table.entrySet());
            for (int i = 0; i < tuples.size(); i++) {
                for (int j = 0; j <= i; j++) {
                    Match shared = tuples.get(i).getKey().around(tuples.get(j).getKey());
                    join(tuples.get(i).getValue(), tuples.get(j).getValue(), shared, i == j, visitor);
                }
            }
        }
    }

    /** Whether it can matter which of two flows has the higher priority. */
    public static boolean compete(Row a, Row b) {
        return a.id() != b.id()
                && a.shape().table() == b.shape().table()
                && a.flow().match().overlaps(b.flow().match())
                && isOrdered(a)
                && isOrdered(b)
                && !a.flow().actions().equals(b.flow().actions());
    }

    /** The clauses of a conjunction win no packet themselves. */
    private static boolean isOrdered(Row row) {
        return row.group().isEmpty() && !row.shape().actions().contains(ActionTerms.CLAUSE);
    }

    private static void join(
            List<Row> left, List<Row> right, Match shared, boolean isSame, BiConsumer<Row, Row> visitor) {
        Map<Long, List<Row>> index = new HashMap<>();
        right.forEach(row -> index.computeIfAbsent(hash(row, shared), key -> new ArrayList<>())
                .add(row));
        for (Row row : left) {
            for (Row other : index.getOrDefault(hash(row, shared), List.of())) {
                if ((!isSame || row.id() < other.id()) && compete(row, other)) {
                    visitor.accept(row, other);
                }
            }
        }
    }

    private static Match masks(Match match) {
        return new Match(match.terms().stream()
                .map(term -> new Match.Term(term.slot(), BigInteger.ZERO, term.mask()))
                .toList());
    }

    private static long hash(Row row, Match shared) {
        long hash = 0;
        for (Match.Term term : row.flow().match().terms()) {
            for (Match.Term mask : shared.terms()) {
                if (mask.slot().equals(term.slot())) {
                    hash = hash * 0x9E3779B97F4A7C15L
                            + (term.value().longValue() & mask.mask().longValue());
                }
            }
        }
        return hash;
    }
}
