package flowproof.engine.flatten;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables and figures are those of Sanger, Luckie and Nelson, "Identifying Equivalent SDN Forwarding Behaviour". */
class FlattenTest {
    private static Verdict compare(Ruleset a, Ruleset b, Dialect dialect, Equivalence.Method method) {
        return Equivalence.compare(
                a, b, Equivalence.Options.defaults().dialect(dialect).method(method));
    }

    private static void assertEquivalent(String a, String b) {
        for (Equivalence.Method method : Equivalence.Method.values()) {
            assertThat(compare(FlowSyntax.ruleset("a", a), FlowSyntax.ruleset("b", b), Dialect.SPEC, method))
                    .isInstanceOf(Verdict.Equivalent.class);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "group:1 | output:1",
                "output:1,set_field:4097->vlan_vid | output:1",
                "set_field:4097->vlan_vid,set_field:4098->vlan_vid,output:1 | set_field:4098->vlan_vid,output:1",
                "set_field:4097->vlan_vid,pop_vlan,output:1 | pop_vlan,output:1",
                "push_vlan:0x8100,pop_vlan,output:1 | output:1"
            })
    void table1(String original, String minimal) {
        Ruleset ruleset =
                FlowSyntax.ruleset("a", "group_id=1,type=indirect,bucket=output:1\ndl_vlan=5 actions=" + original);
        assertThat(ActionText.of(FlatTable.of(ruleset, Dialect.SPEC, Theory.embedded())
                        .ruleset()
                        .flows()
                        .get(0)
                        .actions()))
                .isEqualTo(minimal);
    }

    @Test
    void figures1And2() {
        assertEquivalent("""
                priority=10,tcp,tp_dst=1/3 actions=write_actions(output:1),goto_table:2
                priority=9,tcp,tp_dst=2/7 actions=write_actions(output:2),goto_table:2
                table=2,priority=100,tcp,tp_dst=8/8 actions=clear_actions
                table=2,priority=0 actions=""", """
                priority=100,tcp,tp_dst=8/8 actions=drop
                priority=0 actions=goto_table:2
                table=2,priority=10,tcp,tp_dst=2/7 actions=output:2
                table=2,priority=10,tcp,tp_dst=1/7 actions=output:1
                table=2,priority=10,tcp,tp_dst=5/7 actions=output:1""");
    }

    @Test
    void figure4() {
        Ruleset ruleset = FlowSyntax.ruleset("a", """
                group_id=1,type=indirect,bucket=push_vlan:0x8100,set_field:00:00:00:00:00:0a->eth_dst,set_field:2->vlan_vid,output:2
                actions=set_field:1->vlan_vid,output:1,group:1,set_field:3->vlan_vid,output:3""");
        Database facts = Theory.facts("actions.dl");
        new ActionFacts(facts, ruleset, Dialect.SPEC, "")
                .root(ruleset.flows().get(0).actions());
        Theory.embedded().derive(facts);
        assertThat(facts.rows("copies").stream().map(row -> row.text(1) + row.text(2)))
                .containsExactly(
                        "output:1,set_field:4097->vlan_vid",
                        "output:2,set_field:00:00:00:00:00:0a->dl_dst,set_field:4097->vlan_vid,push_vlan:0x8100,set_field:4098->vlan_vid",
                        "output:3,set_field:4099->vlan_vid");
    }

    @Test
    void figure6() {
        String always = "priority=1,ip,nw_dst=1.1.1.0/31 actions=set_field:1.1.1.1->ip_dst,output:1\n";
        assertEquivalent(always, always + "priority=2,ip,nw_dst=1.1.1.1 actions=output:1");
        assertEquivalent(
                always,
                "priority=2,ip,nw_dst=1.1.1.0 actions=set_field:1.1.1.1->ip_dst,output:1\npriority=1,ip,nw_dst=1.1.1.0/31 actions=output:1");
    }

    @Test
    void figure7() {
        String both = "priority=1 actions=mod_dl_dst:0:0:0:0:0:a,mod_dl_src:0:0:0:0:0:b,output:1\n";
        assertEquivalent(both, both + """
                priority=4,dl_dst=0:0:0:0:0:a,dl_src=0:0:0:0:0:b actions=output:1
                priority=3,dl_src=0:0:0:0:0:b actions=mod_dl_dst:0:0:0:0:0:a,output:1
                priority=2,dl_dst=0:0:0:0:0:a actions=mod_dl_src:0:0:0:0:0:b,output:1""");
    }

    @Test
    void aMatchAfterAPopIsOnTheInnerTag() {
        FlatTable flat = FlatTable.of(
                FlowSyntax.ruleset("a", "dl_vlan=5 actions=pop_vlan,goto_table:1\ntable=1,dl_vlan=7 actions=output:3"),
                Dialect.OVS,
                Theory.embedded());
        assertThat(flat.ruleset().flows().get(0).match()).hasToString("dl_vlan=5,dl_vlan1=7");
        assertThat(flat.obstacles()).singleElement().asString().contains("inner tag");
    }

    @ParameterizedTest
    @CsvSource({"PLAIN,OVS", "PLAIN,SPEC", "FULL,OVS", "FULL,SPEC"})
    void theMethodsAgreeAndAFlatTableIsItsSource(Level level, Dialect dialect) {
        int decided = 0;
        for (int seed = 0; seed < 50; seed++) {
            RandomRulesets random = new RandomRulesets(seed, level);
            List<String> lines = random.ruleset();
            Ruleset a = parse(lines);
            Ruleset b = parse(random.changed(lines));
            Verdict flat = compare(a, b, dialect, Equivalence.Method.FLATTEN);
            if (!(flat instanceof Verdict.Undecided)) {
                assertThat(flat).as("seed %d", seed).hasSameClassAs(compare(a, b, dialect, Equivalence.Method.DIRECT));
                assertThat(compare(
                                a,
                                FlatTable.of(a, dialect, Theory.embedded()).ruleset(),
                                dialect,
                                Equivalence.Method.DIRECT))
                        .as("seed %d", seed)
                        .isNotInstanceOf(Verdict.Different.class);
                decided++;
            }
        }
        assertThat(decided).isGreaterThan(level == Level.PLAIN ? 48 : 25);
    }
}
