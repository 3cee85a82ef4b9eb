package flowproof.engine.lint;

import static java.util.Objects.requireNonNull;

import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what the diagram of a table has shown, for the next switch with the same table. Only the order of priorities
 * matters to a diagram, and neither their numbers nor the order of the lines. Threads may share one.
 */
public final class TableCache {
    private static final int MOST_RULES = 100_000;

    /** Smaller tables are not worth the memory. */
    private static final int FEWEST_RULES = 8;

    private final Map<Key, Analysis> analyses = new LinkedHashMap<>(16, 0.75f, true);
    private int rules;

    /** A rule, with its priority counted from the table's highest. */
    private record Ranked(int rank, Match match, List<Match> anyOf, Op op) {}

    private record Key(int hash, List<Ranked> rules) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && hash == key.hash && rules.equals(key.rules);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /**
     * What a diagram shows.
     *
     * @param winners by the ids of the rules; once it is remembered, by their places in the key
     * @param beaten each a rule that wins nothing, and one that beats it
     * @param ties where rules that act otherwise tie
     */
    record Analysis(List<Integer> winners, List<List<Integer>> beaten, List<Match> ties, Fingerprint.OfTable name) {
        private Analysis renumbered(UnaryOperator<Integer> number) {
            return new Analysis(
                    winners.stream().map(number).toList(),
                    beaten.stream()
                            .map(pair -> pair.stream().map(number).toList())
                            .toList(),
                    ties,
                    name);
        }
    }

    Analysis of(Table table, Supplier<Analysis> analyse) {
        if (table.rules().size() < FEWEST_RULES
                || !table.conjunctions().isEmpty()
                || table.rules().stream().anyMatch(rule -> rule.conjunction().isPresent())) {
            return analyse.get();
        }
        List<Rule> ordered = table.rules().stream()
                .map(rule -> Map.entry(
                        (long) -rule.priority() << Integer.SIZE
                                | Integer.toUnsignedLong(
                                        rule.flow().match().terms().hashCode()),
                        rule))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        Key key = key(ordered);
        Analysis known = recall(key);
        if (known != null) {
            return known.renumbered(place -> ordered.get(place).id());
        }
        Analysis analysis = analyse.get();
        Map<Integer, Integer> places = new HashMap<>();
        ordered.forEach(rule -> places.put(rule.id(), places.size()));
        remember(key, analysis.renumbered(id -> requireNonNull(places.get(id))));
        return analysis;
    }

    private static Key key(List<Rule> ordered) {
        List<Ranked> ranked = new ArrayList<>();
        int rank = 0;
        int hash = 0;
        for (int i = 0; i < ordered.size(); i++) {
            Rule rule = ordered.get(i);
            rank += i > 0 && rule.priority() != ordered.get(i - 1).priority() ? 1 : 0;
            hash = 31 * hash
                    + rule.flow().match().terms().hashCode()
                    + rule.flow().actions().hashCode();
            ranked.add(new Ranked(rank, rule.flow().match(), rule.anyOf(), rule.op()));
        }
        return new Key(hash, ranked);
    }

    private synchronized @Nullable Analysis recall(Key key) {
        return analyses.get(key);
    }

    /** Those that were used longest ago make room. */
    private synchronized void remember(Key key, Analysis analysis) {
        rules += analyses.put(key, analysis) == null ? key.rules().size() : 0;
        for (Iterator<Key> oldest = analyses.keySet().iterator(); rules > MOST_RULES; oldest.remove()) {
            rules -= oldest.next().rules().size();
        }
    }
}
