package flowproof.engine.lint;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Theory;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LintTest {
    private static List<Finding> lint(Ruleset ruleset, Dialect dialect) {
        return Lint.of(ruleset, dialect, Theory.embedded()).findings();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "priority=2,ip actions=1;priority=1,tcp actions=2 | 2 shadowed a:1",
                "ip actions=goto_table:1;table=1,ip actions=1;table=1,arp actions=2 | 3 unreachable",
                "priority=2,tcp actions=1;priority=1,ip actions=1 | 1 removable a:2",
                "ip actions=1;in_port=2 actions=3 | 2 ambiguous a:1",
                "ip actions=1,mod_nw_ttl:4 | 1 dead-action",
                "actions=write_actions(1,2) | 1 dead-action",
                "actions=1,goto_table:4 | 1 empty-table",
                "actions=group:4 | 1 missing-group",
                "dl_vlan=5 actions=goto_table:1;table=1,priority=2,dl_vlan=5 actions=2;table=1,priority=1 actions=3 | 3 shadowed a:2",
                "priority=9,in_port=1,arp actions=2;priority=8,arp actions=1,2 | 1 removable a:2",
                "priority=9,ip actions=conjunction(4,1/2);priority=1 actions=2 | 1 incomplete-conjunction",
                "priority=9,tcp actions=1;priority=5,tcp actions=conjunction(4,1/2);priority=5,udp actions=conjunction(4,1/2);priority=5,in_port=1 actions=conjunction(4,2/2);priority=5,conj_id=4 actions=2 | 2 shadowed a:1",
                "table=254,ip actions=2;actions=1,mod_dl_src:02:00:00:00:00:01 | 2 dead-action",
                "ip actions=resubmit(,0) | 1 loop"
            })
    void findsTheOneFault(String flows, String expected) {
        assertThat(lint(FlowSyntax.ruleset("a", flows.replace(';', '\n')), Dialect.OVS))
                .singleElement()
                .satisfies(finding -> {
                    assertThat((finding.origin().line() + " " + finding.kind() + " "
                                            + finding.related().stream()
                                                    .map(Origin::place)
                                                    .collect(Collectors.joining()))
                                    .strip())
                            .isEqualTo(expected);
                    assertThat(finding.packet().isPresent())
                            .isEqualTo(expected.contains("ambiguous") || expected.contains("loop"));
                });
    }

    @ParameterizedTest
    @CsvSource({"PLAIN,OVS", "PLAIN,SPEC"})
    void whatItCallsDeadCanGo(Level level, Dialect dialect) {
        int removed = 0;
        for (int seed = 0; seed < 40; seed++) {
            Ruleset ruleset = parse(new RandomRulesets(seed, level).ruleset());
            for (Finding finding : lint(ruleset, dialect)) {
                if (Set.of("removable", "shadowed", "unreachable").contains(finding.kind())) {
                    Ruleset without = ruleset.withFlows(ruleset.flows().stream()
                            .filter(flow -> !flow.origin().equals(finding.origin()))
                            .toList());
                    assertThat(Equivalence.compare(
                                    ruleset,
                                    without,
                                    Equivalence.Options.defaults().dialect(dialect)))
                            .as("seed %d: %s", seed, finding)
                            .isInstanceOf(Verdict.Equivalent.class);
                    removed++;
                }
            }
        }
        assertThat(removed).isGreaterThan(40);
    }
}
