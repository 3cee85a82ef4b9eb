package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * A flow, lowered.
 *
 * @param id its index in {@link Pipeline#rules}
 * @param anyOf the packets it matches under the dialect; {@code conj_id} is not among the terms
 * @param conjunction the {@code conj_id} that it matches, if it matches one
 */
public record Rule(int id, Flow flow, List<Match> anyOf, OptionalLong conjunction, Op op) {
    /** Stands for the conjunction of a rule that the lookup for a conjunction never finds. */
    public static final long NO_CONJUNCTION = -1;

    public int priority() {
        return flow.priority();
    }

    public Rule with(Op other) {
        return new Rule(id, flow, anyOf, conjunction, other);
    }

    public Origin origin() {
        return flow.origin();
    }

    /** Where some rules stand, for a message. */
    public static String places(List<Rule> rules) {
        return rules.stream().map(rule -> rule.origin().place()).sorted().collect(Collectors.joining(" and "));
    }

    /** Whether it stands for rules that a {@code learn} action may have added, and not for a line of the ruleset. */
    public boolean isLearned() {
        return flow.match().constrains(Slots.LEARNED_HITS);
    }

    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return id;
    }
}
