package flowproof.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.Ruleset;
import java.util.List;

/** Asserts that two rulesets have the very same rules, which is more than equivalence. Where they were read does not count. */
public final class SameRules {
    private SameRules() {}

    public static void assertSameRules(Ruleset actual, Ruleset expected) {
        assertThat(rules(actual)).isEqualTo(rules(expected));
    }

    private static List<Object> rules(Ruleset ruleset) {
        return List.of(
                ruleset.flows().stream()
                        .map(flow -> List.of(
                                flow.table(), flow.priority(), flow.match().terms(), flow.actions()))
                        .toList(),
                ruleset.groups().values().stream()
                        .map(group -> List.of(group.id(), group.type(), group.selection(), group.buckets()))
                        .toList());
    }
}
