package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A flow table, lowered.
 *
 * @param rules by falling priority, then in the order of the file
 */
public record Table(List<Rule> rules, List<Conjunction> conjunctions) {
    public static final Table EMPTY = new Table(List.of(), List.of());

    /**
     * Where every clause has a flow that matches and no rule of higher priority does, the table is looked up with
     * {@code conj_id} set to the id.
     *
     * @param quorum where one flow serves several clauses, all the conjunctive flows of the priority: as many of them as there are clauses have to match
     */
    public record Conjunction(long id, int priority, List<List<Rule>> clauses, List<Rule> quorum) {}

    /** "table 40", or "tables 40, 41". */
    public static String names(SortedSet<Integer> tables) {
        return tables.stream()
                .map(table -> table > 255 ? "one that has only a name" : table.toString())
                .distinct()
                .collect(Collectors.joining(", ", tables.size() == 1 ? "table " : "tables ", ""));
    }

    /** Its rules, and the clauses of its conjunctions. */
    public List<Rule> allRules() {
        Set<Rule> all = new LinkedHashSet<>(rules);
        for (Conjunction conjunction : conjunctions) {
            conjunction.clauses().forEach(all::addAll);
            all.addAll(conjunction.quorum());
        }
        return List.copyOf(all);
    }

    /** For each slot that its rules and clauses match on, the bits that any of them does. */
    public SortedMap<Slot, BigInteger> matchedBits() {
        SortedMap<Slot, BigInteger> masks = new TreeMap<>();
        for (Rule rule : allRules()) {
            for (Match match : rule.anyOf()) {
                match.terms()
                        .forEach(term -> masks.merge(term.slot(), term.mask(), (a, b) -> a.equals(b) ? a : a.or(b)));
            }
        }
        return masks;
    }

    /** The table for the packets that match no rule which fails the test. */
    public Table keeping(Predicate<Rule> test) {
        UnaryOperator<List<Rule>> kept = all -> all.stream().filter(test).toList();
        return new Table(
                kept.apply(rules),
                conjunctions.stream()
                        // The shortest clause is the quickest to rule a conjunction out.
                        .filter(whole -> Collections.min(whole.clauses(), Comparator.comparingInt(List::size)).stream()
                                .anyMatch(test))
                        .map(whole -> new Conjunction(
                                whole.id(),
                                whole.priority(),
                                whole.clauses().stream().map(kept).toList(),
                                kept.apply(whole.quorum())))
                        .filter(conjunction -> conjunction.clauses().stream().noneMatch(List::isEmpty))
                        .toList());
    }
}
