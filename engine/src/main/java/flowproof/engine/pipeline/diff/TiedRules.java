package flowproof.engine.pipeline.diff;

import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Rule;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds rules of one priority that overlap and have different actions, without diagrams. Rules are grouped by mask, and
 * each two groups are hash-joined on the bits that both fix.
 */
public final class TiedRules {
    private TiedRules() {}

    /** At most one pair for each two masks. A higher rule may hide the overlap. */
    public static List<List<Rule>> within(List<Rule> rules) {
        Map<Integer, Map<List<Match.Term>, List<Rule>>> byPriority = new LinkedHashMap<>();
        for (Rule rule : rules) {
            List<Match.Term> masks = new ArrayList<>();
            for (Match.Term term : rule.flow().match().terms()) {
                masks.add(new Match.Term(term.slot(), term.mask(), term.mask()));
            }
            byPriority
                    .computeIfAbsent(rule.priority(), priority -> new LinkedHashMap<>())
                    .computeIfAbsent(masks, unused -> new ArrayList<>())
                    .add(rule);
        }
        List<List<Rule>> overlaps = new ArrayList<>();
        for (Map<List<Match.Term>, List<Rule>> sorts : byPriority.values()) {
            List<List<Rule>> lists = new ArrayList<>(sorts.values());
            for (int i = 0; i < lists.size(); i++) {
                for (int j = 0; j < i; j++) {
                    join(lists.get(j), lists.get(i)).ifPresent(overlaps::add);
                }
            }
        }
        return overlaps;
    }

    private static Optional<List<Rule>> join(List<Rule> first, List<Rule> second) {
        Map<List<BigInteger>, List<Rule>> index = new HashMap<>();
        for (Rule rule : first) {
            index.computeIfAbsent(shared(rule, second.get(0)), unused -> new ArrayList<>())
                    .add(rule);
        }
        for (Rule rule : second) {
            for (Rule other : index.getOrDefault(shared(rule, first.get(0)), List.of())) {
                if (!ActionEquality.same(other, rule)) {
                    return Optional.of(List.of(other, rule));
                }
            }
        }
        return Optional.empty();
    }

    /** A rule's values in the bits that another fixes too. */
    private static List<BigInteger> shared(Rule rule, Rule other) {
        List<BigInteger> values = new ArrayList<>();
        for (Match.Term term : rule.flow().match().terms()) {
            if (other.flow().match().constrains(term.slot())) {
                values.add(
                        term.value().and(other.flow().match().mask(term.slot().bits())));
            }
        }
        return values;
    }
}
