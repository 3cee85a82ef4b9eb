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
 * The rules that two tables have in common, whatever the numbers of their conjunctions. The tables treat alike every
 * packet that matches none of the others.
 *
 * @param others the rules of either table that have no twin, and a clause of each conjunction that has none
 */
public record TableDiff(Map<Rule, Rule> pairs, List<Rule> others) {
    /** Nothing if a table has two numbers for one conjunction, which only its rules can tell apart. */
    static Optional<TableDiff> of(Table a, Table b, ActionEquality shapes) {
        Map<Long, Set<Object>> clausesOfA = clauses(a);
        Map<Long, Set<Object>> clausesOfB = clauses(b);
        Set<Object> inFirst = new HashSet<>(clausesOfA.values());
        Set<Object> inSecond = new HashSet<>(clausesOfB.values());
        if (inFirst.size() < clausesOfA.size() || inSecond.size() < clausesOfB.size()) {
            return Optional.empty();
        }
        TableDiff twins = new TableDiff(new LinkedHashMap<>(), new ArrayList<>());
        List<Rule> rulesOfA = twins.apartFromConjunctions(a, id -> !inSecond.contains(clausesOfA.get(id)));
        List<Rule> rulesOfB = twins.apartFromConjunctions(b, id -> !inFirst.contains(clausesOfB.get(id)));
        Map<List<Object>, Rule> inB = new LinkedHashMap<>();
        for (Rule rule : rulesOfB) {
            if (inB.putIfAbsent(signature(rule, clausesOfB, shapes), rule) != null) {
                twins.others.add(rule);
            }
        }
        for (Rule rule : rulesOfA) {
            Rule twin = inB.remove(signature(rule, clausesOfA, shapes));
            if (twin == null) {
                twins.others.add(rule);
            } else {
                twins.pairs.put(rule, twin);
            }
        }
        twins.others.addAll(inB.values());
        return Optional.of(twins);
    }

    /** Returns the rules that do not hang on a conjunction without a twin. For such a one, its shortest clause stands. */
    private List<Rule> apartFromConjunctions(Table table, Predicate<Long> hasNoTwin) {
        Set<Long> ids = new HashSet<>();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            if (hasNoTwin.test(conjunction.id())) {
                ids.add(conjunction.id());
                others.addAll(Collections.min(conjunction.clauses(), Comparator.comparingInt(List::size)));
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

    /** A quick test that passes every rule that overlaps one of the others, by the slots that all of those fix. */
    public Predicate<Rule> mayOverlapOthers() {
        Map<Slot, Set<BigInteger>> values = new HashMap<>();
        for (Slot slot : Slots.all()) {
            if (!slot.equals(Slots.CONJ_ID)
                    && others.stream().flatMap(rule -> rule.anyOf().stream()).allMatch(match -> fixes(match, slot))) {
                values.put(
                        slot,
                        others.stream()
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

    private static List<Object> signature(Rule rule, Map<Long, Set<Object>> clauses, ActionEquality shapes) {
        Object conjunction = rule.conjunction().orElse(0) <= 0
                ? rule.conjunction()
                : clauses.getOrDefault(rule.conjunction().getAsLong(), Set.of());
        return List.of(
                rule.priority(),
                rule.anyOf(),
                conjunction,
                shapes.shape(rule.op()).id());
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
