package flowproof.engine.equivalence.backward;

import flowproof.engine.equivalence.witness.MatchSummary;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.alignment.TableCorrespondence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Groups the rules that only one side has into the changes that a person would name. One new access rule is many flows in
 * several tables, and what they have in common is the traffic that they are about.
 */
final class RuleChanges {
    private static final int SHORTEST_ADDRESS = 32;

    private final Map<Rule, Change> ofRule = new IdentityHashMap<>();
    private final Optional<Set<Change>> all;

    /**
     * One change.
     *
     * @param traffic the headers that its rules match
     * @param addresses the fields in which its rules match one of several addresses
     * @param table where it is, if its traffic does not tell it from others
     */
    record Change(Match traffic, Set<Slot> addresses, OptionalInt table) {
        /** For a divergence at no changed rule: the sides start differently, or share a rule that has no model. */
        static final Change UNNAMED = new Change(Match.ANY, Set.of(), OptionalInt.of(-1));

        /** Whether this change's counterexample also stands for another change. */
        boolean covers(Change other) {
            return equals(other) || (table.isEmpty() && addresses.isEmpty() && other.traffic.implies(traffic));
        }
    }

    /** Changes that differ only in an address are one if a report has no room for them all. */
    RuleChanges(TableCorrespondence correspondence, List<Pipeline> pipelines, int room) {
        Map<Rule, Match> headers = new IdentityHashMap<>();
        for (int side = 0; side < pipelines.size(); side++) {
            for (Rule rule : correspondence.unmatchedRules(side)) {
                headers.put(
                        rule,
                        headers(rule, pipelines.get(side).table(rule.flow().table())));
            }
        }
        headers.forEach((rule, match) -> ofRule.put(rule, of(rule, match, true)));
        if (new HashSet<>(ofRule.values()).size() > room) {
            headers.forEach((rule, match) -> ofRule.put(rule, of(rule, match, false)));
        }
        all = correspondence.startsSame() ? Optional.of(new HashSet<>(ofRule.values())) : Optional.empty();
    }

    /** Whether the sides can diverge only at rules whose changes pass a test. */
    boolean areAll(Predicate<Change> test) {
        return all.filter(changes -> changes.stream().allMatch(test)).isPresent();
    }

    /** The tables of the changes that fail a test. */
    IntStream tablesBut(Predicate<Change> test) {
        return ofRule.entrySet().stream()
                .filter(entry -> !test.test(entry.getValue()))
                .mapToInt(entry -> entry.getKey().flow().table())
                .distinct();
    }

    /** The divergences of each change. The broadest come first, since they cover others. */
    Map<Change, List<Edge>> in(ProductGraph graph) {
        Map<Change, List<Edge>> found = new LinkedHashMap<>();
        graph.divergences().forEach(edge -> found.computeIfAbsent(of(edge), change -> new ArrayList<>())
                .add(edge));
        Map<Change, List<Edge>> sorted = new LinkedHashMap<>();
        found.keySet().stream()
                .sorted(Comparator.comparing((Change change) -> change.table().isPresent())
                        .thenComparingInt(change -> change.traffic().terms().size()))
                .forEach(change -> sorted.put(change, found.get(change)));
        return sorted;
    }

    /** Where both sides have a rule of their own, the narrower says more. */
    private Change of(Edge divergence) {
        return divergence.rules().stream()
                .map(ofRule::get)
                .filter(Objects::nonNull)
                .max(Comparator.comparingInt(change ->
                        change.traffic().terms().size() + change.addresses().size()))
                .orElse(Change.UNNAMED);
    }

    private static Match headers(Rule rule, Table table) {
        Match match = rule.flow().match();
        for (Table.Conjunction conjunction :
                rule.conjunction().isPresent() ? table.conjunctions() : List.<Table.Conjunction>of()) {
            for (List<Rule> clause : rule.conjunction().getAsLong() == conjunction.id()
                    ? conjunction.clauses()
                    : List.<List<Rule>>of()) {
                Match shared = clause.stream()
                        .map(each -> each.flow().match())
                        .reduce(Match::around)
                        .orElse(Match.ANY);
                match = match.and(shared).orElse(match);
            }
        }
        return MatchSummary.headersOf(match);
    }

    private static Change of(Rule rule, Match headers, boolean withAddresses) {
        Match traffic = headers;
        Set<Slot> addresses = new TreeSet<>();
        boolean isNamed = false;
        for (Match.Term term : headers.terms()) {
            boolean isAddress =
                    term.slot().width() >= SHORTEST_ADDRESS && term.mask().bitCount() > 1;
            isNamed |=
                    isAddress || term.slot().equals(Slots.TP_DST) || term.slot().equals(Slots.TP_SRC);
            if (isAddress && !withAddresses) {
                addresses.add(term.slot());
                traffic = traffic.without(term.slot().bits());
            }
        }
        return isNamed
                ? new Change(traffic, addresses, OptionalInt.empty())
                : new Change(Match.ANY, addresses, OptionalInt.of(rule.flow().table()));
    }
}
