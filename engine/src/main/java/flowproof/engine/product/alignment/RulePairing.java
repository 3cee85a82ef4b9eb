package flowproof.engine.product.alignment;

import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.diff.TableDiff;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The rules of two corresponding tables that have the same match, priority and actions. */
final class RulePairing {
    private final Map<Rule, Rule> matched = new IdentityHashMap<>();
    private final Set<Rule> paired = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Op, Rule> counterparts = new IdentityHashMap<>();
    private final List<Match> differingMatches;

    RulePairing(Optional<TableDiff> found, TableCorrespondence correspondence) {
        List<Rule> unpaired = new ArrayList<>(found.map(TableDiff::unmatched).orElse(List.of()));
        found.map(TableDiff::matched).orElse(Map.of()).forEach((own, other) -> {
            Rule known = counterparts.get(own.op());
            if ((known != null && known.op() == other.op()) || correspondence.areSame(own.op(), other.op())) {
                matched.put(own, other);
                paired.add(other);
                counterparts.putIfAbsent(own.op(), other);
            } else {
                unpaired.add(own);
            }
        });
        differingMatches = found.isEmpty()
                ? List.of(Match.ANY)
                : unpaired.stream().flatMap(rule -> rule.anyOf().stream()).toList();
    }

    /** A table beside itself, which can act otherwise where its rules tie. */
    RulePairing(Table table, List<Match> ties) {
        for (Rule rule : table.rules()) {
            matched.put(rule, rule);
            counterparts.putIfAbsent(rule.op(), rule);
        }
        differingMatches = ties;
    }

    /** The tables do the same with every packet that matches none of these. */
    List<Match> differingMatches() {
        return differingMatches;
    }

    boolean isUnmatched(Rule rule) {
        return !matched.containsKey(rule) && !paired.contains(rule);
    }

    /**
     * A rule of the second side with the same actions as one of the first, if any rule with those actions is matched.
     */
    Optional<Rule> counterpart(Rule rule) {
        return Optional.ofNullable(counterparts.get(rule.op()));
    }

    /** The second side's rules in the order of the first's, if the two lists are matched with each other. */
    Optional<List<Rule>> matchedAmong(List<Rule> own, List<Rule> theirs) {
        List<Rule> found = own.stream()
                .map(matched::get)
                .filter(Objects::nonNull)
                .filter(theirs::contains)
                .toList();
        return found.size() == own.size() && own.size() == theirs.size() ? Optional.of(found) : Optional.empty();
    }
}
