package flowproof.engine.pipeline.operation;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import java.util.List;
import org.junit.jupiter.api.Test;

class ActionEqualityTest {
    private final ActionEquality equality = new ActionEquality();

    private static List<Rule> rules(String... lines) {
        return Pipeline.of(FlowSyntax.ruleset("flows", String.join("\n", lines)), Dialect.OVS)
                .rules();
    }

    private boolean sameWhateverTheTables(Rule a, Rule b) {
        return equality.sameIf(a.op(), b.op(), (own, other) -> true);
    }

    @Test
    void oneTextCanMeanTwoThings() {
        Rule a = rules("group_id=1,type=all,bucket=output:2", "actions=group:1").get(0);
        Rule b = rules("group_id=1,type=all,bucket=output:3", "actions=group:1").get(0);
        assertThat(ActionEquality.sameText(a.flow(), b.flow())).isTrue();
        assertThat(sameWhateverTheTables(a, b)).isFalse();
    }

    @Test
    void theNumberOfAGroupDoesNotCountAcrossPipelines() {
        Rule a = rules("group_id=1,type=all,bucket=output:2", "actions=group:1").get(0);
        Rule b = rules("group_id=7,type=all,bucket=output:2", "actions=group:7").get(0);
        assertThat(sameWhateverTheTables(a, b)).isTrue();
    }

    @Test
    void theCallerVouchesForEveryLookup() {
        Rule a = rules("actions=resubmit(,1),resubmit(,2)", "table=1 actions=drop", "table=2 actions=drop")
                .get(0);
        Rule b = rules("actions=resubmit(,1),resubmit(,3)", "table=1 actions=drop", "table=3 actions=drop")
                .get(0);
        assertThat(sameWhateverTheTables(a, b)).isTrue();
        assertThat(equality.sameIf(a.op(), b.op(), (own, other) -> own.table() == other.table()))
                .isFalse();
    }

    @Test
    void anUndefinedGroupIsTheSameOnlyWithinOnePipeline() {
        List<Rule> rules = rules("ip actions=group:9", "arp actions=group:9");
        assertThat(ActionEquality.allSame(rules)).isTrue();
        assertThat(sameWhateverTheTables(
                        rules.get(0), rules("ip actions=group:9").get(0)))
                .isFalse();
    }

    @Test
    void theOrderOfActionsCounts() {
        List<Rule> rules =
                rules("ip actions=dec_ttl,output:2", "ipv6 actions=output:2,dec_ttl", "tcp actions=dec_ttl,output:2");
        assertThat(ActionEquality.representatives(rules)).containsExactly(rules.get(0), rules.get(1));
        assertThat(sameWhateverTheTables(rules.get(0), rules.get(1))).isFalse();
    }
}
