package flowproof.engine.pipeline.diff;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The rules that two tables have in common, whatever the numbers of their conjunctions. Every packet that matches no
 * unmatched rule finds a matched pair. The actions of a pair have one {@link ActionEquality.Shape#id}, which
 * {@link ActionEquality#sameIf} has yet to confirm.
 *
 * @param matched from each rule of the first table to the second's with the same priority and match
 * @param unmatched the other rules of either table, and a clause of each conjunction that only one has
 */
public record TableDiff(Map<Rule, Rule> matched, List<Rule> unmatched) {
    /** Nothing if a table has two numbers for one conjunction, which only its rules can tell apart. */
    static Optional<TableDiff> of(Table a, Table b, ActionEquality equality) {
        Map<Long, Set<Object>> clausesOfA = clauses(a);
        Map<Long, Set<Object>> clausesOfB = clauses(b);
        Set<Object> inFirst = new HashSet<>(clausesOfA.values());
        Set<Object> inSecond = new HashSet<>(clausesOfB.values());
        if (inFirst.size() < clausesOfA.size() || inSecond.size() < clausesOfB.size()) {
            return Optional.empty();
        }
        TableDiff diff = new TableDiff(new LinkedHashMap<>(), new ArrayList<>());
        List<Rule> rulesOfA = diff.apartFromConjunctions(a, id -> !inSecond.contains(clausesOfA.get(id)));
        List<Rule> rulesOfB = diff.apartFromConjunctions(b, id -> !inFirst.contains(clausesOfB.get(id)));
        Map<List<Object>, Rule> inB = new LinkedHashMap<>();
        for (Rule rule : rulesOfB) {
            if (inB.putIfAbsent(signature(rule, clausesOfB, equality), rule) != null) {
                diff.unmatched.add(rule);
            }
        }
        for (Rule rule : rulesOfA) {
            Rule partner = inB.remove(signature(rule, clausesOfA, equality));
            if (partner == null) {
                diff.unmatched.add(rule);
            } else {
                diff.matched.put(rule, partner);
            }
        }
        diff.unmatched.addAll(inB.values());
        return Optional.of(diff);
    }

    /**
     * Returns the rules that depend on no unmatched conjunction. The shortest clause of such a conjunction stands for
     * it.
     */
    private List<Rule> apartFromConjunctions(Table table, Predicate<Long> isUnmatched) {
        Set<Long> ids = new HashSet<>();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            if (isUnmatched.test(conjunction.id())) {
                ids.add(conjunction.id());
                unmatched.addAll(Collections.min(conjunction.clauses(), Comparator.comparingInt(List::size)));
            }
        }
        // Rules for number 0 match without any conjunction.
        ids.remove(0L);
        return ids.isEmpty()
                ? table.rules()
                : table.rules().stream()
                        .filter(rule -> !ids.contains(rule.conjunction().orElse(0)))
                        .toList();
    }

    /** A quick test that passes every rule that overlaps an unmatched one, by the slots that all of those fix. */
    public Predicate<Rule> mayOverlapUnmatched() {
        Map<Slot, Set<BigInteger>> values = new HashMap<>();
        for (Slot slot : Slots.all()) {
            if (!slot.equals(Slots.CONJ_ID)
                    && unmatched.stream()
                            .flatMap(rule -> rule.anyOf().stream())
                            .allMatch(match -> fixes(match, slot))) {
                values.put(
                        slot,
                        unmatched.stream()
                                .flatMap(rule -> rule.anyOf().stream())
                                .map(match -> match.value(slot.bits()))
                                .collect(Collectors.toSet()));
            }
        }
        return rule -> rule.anyOf().stream().anyMatch(match -> values.entrySet().stream()
                .allMatch(slot -> !fixes(match, slot.getKey())
                        || slot.getValue().contains(match.value(slot.getKey().bits()))));
    }

    private static boolean fixes(Match match, Slot slot) {
        return match.mask(slot.bits()).bitCount() == slot.width();
    }

    private static List<Object> signature(Rule rule, Map<Long, Set<Object>> clauses, ActionEquality equality) {
        Object conjunction = rule.conjunction().orElse(0) <= 0
                ? rule.conjunction()
                : clauses.getOrDefault(rule.conjunction().getAsLong(), Set.of());
        return List.of(
                rule.priority(),
                rule.anyOf(),
                conjunction,
                equality.shape(rule.op()).id());
    }

    /** What each conjunction matches, which stands in for its number. */
    private static Map<Long, Set<Object>> clauses(Table table) {
        Map<Long, Set<Object>> byId = new HashMap<>();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            Set<Object> clauses = conjunction.clauses().stream()
                    .map(clause -> clause.stream().map(Rule::anyOf).collect(Collectors.toSet()))
                    .collect(Collectors.toSet());
            byId.computeIfAbsent(conjunction.id(), id -> new HashSet<>())
                    .add(List.of(
                            conjunction.priority(),
                            clauses,
                            conjunction.quorum().stream().map(Rule::anyOf).collect(Collectors.toSet()),
                            conjunction.id() == 0));
        }
        return byId;
    }
}
