package flowproof.engine.audit;

import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;

/**
 * A finding of lint, or an exceeded limit.
 *
 * @param subject the rule, table or program that it is about, in words that do not change when lines move
 */
public record Flaw(String severity, String kind, String place, String reason, String packet, String subject) {
    /** A rule as a subject: its table, priority and match, without its line and its counters. */
    public static String subject(Origin origin, Ruleset ruleset, PortNames names) {
        return ruleset.flows().stream()
                .filter(flow -> flow.origin().equals(origin))
                .map(flow -> names.restore(ActionText.of(flow).replaceFirst(" actions=.*", "")))
                .findFirst()
                .orElse(origin.text());
    }
}
