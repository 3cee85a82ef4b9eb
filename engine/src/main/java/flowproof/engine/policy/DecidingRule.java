package flowproof.engine.policy;

import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Scenario;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the rule that lets a packet through: of those without which it would not arrive, the one most like an ACL's. */
final class DecidingRule {
    /** What marks a rule as one that filters, and not one that forwards, the surest sign first. */
    private static final List<Set<Slot>> SIGNS = List.of(
            Set.of(Slots.TP_DST, Slots.TP_SRC, Slots.ICMP_TYPE),
            Set.of(Slots.CONJ_ID),
            Set.of(Slots.IP_PROTO),
            Set.of(Slots.IPV4_SRC, Slots.IPV6_SRC),
            Set.of(Slots.IPV4_DST, Slots.IPV6_DST));

    private DecidingRule() {}

    static Optional<Rule> rule(Pipeline pipeline, Witness witness, OutsidePort to) {
        List<Rule> rules = new ArrayList<>(new LinkedHashSet<>(witness.trace().rules()));
        rules.removeIf(rule -> Host.isWiring(rule.flow().table()));
        Collections.reverse(rules);
        rules.sort(Comparator.comparingInt(DecidingRule::rank));
        return rules.stream()
                .filter(rule -> witness.isUsual() && !arrives(pipeline.without(rule), witness, to))
                .findFirst()
                .or(() -> rules.stream().findFirst());
    }

    private static int rank(Rule rule) {
        return IntStream.range(0, SIGNS.size())
                .filter(rank -> SIGNS.get(rank).stream().anyMatch(rule.flow().match()::constrains))
                .findFirst()
                .orElse(SIGNS.size());
    }

    private static boolean arrives(Pipeline pipeline, Witness witness, OutsidePort to) {
        return new Scenario(Set.of(), Match.ANY, List.of())
                .run(pipeline, witness.packet()).effects().stream()
                        .anyMatch(effect -> effect.port().equals(OptionalLong.of(to.number())));
    }
}
