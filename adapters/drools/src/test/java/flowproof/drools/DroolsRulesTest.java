package flowproof.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DroolsRulesTest {
    private static final int THREADS = 4;

    /** The text is on line 2. */
    private static SiteRules compile(String text) {
        return DroolsRules.compile("r.drl", "import flowproof.engine.site.*\n" + text, new MatchParser());
    }

    private static Verdict compare(String a, String b, SiteRules rules) {
        return Equivalence.compare(
                FlowSyntax.ruleset("a", a),
                FlowSyntax.ruleset("b", b),
                Equivalence.Options.defaults().rules(List.of(rules)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Arrival(has(\"nw_src\", \"10.0.0.0/8\")) $o : Output() | tcp,nw_src=10.9.0.0/16 | tcp,nw_src=10.0.0.0/7",
                "$o : Output(has(\"tcp_dst\", \"0x10/0xfff0\")) | tcp,tp_dst=22 | tcp,tp_dst=32",
                "$o : Output(has(\"tcp_dst\", 22)) | tcp,tp_dst=22 | udp,tp_dst=22",
                "$o : Output(value(\"ip_dscp\") != 37) | ip,ip_dscp=35 | ip"
            })
    void aRuleExcusesJustThePacketsThatPassItsTests(String condition, String inside, String beyond) {
        SiteRules rules = compile("rule mute when " + condition + " then delete($o); end");
        assertThat(compare(inside + " actions=output:2", "actions=drop", rules)).isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare(beyond + " actions=output:2", "actions=drop", rules)).isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aRuleForOneSideMakesEqualRulesetsDiffer() {
        SiteRules rules = compile("rule b when Switch(side == \"b\") $o : Output(isTo(1)) then delete($o); end");
        assertThat(compare("actions=output:1", "actions=output:1", rules)).isInstanceOf(Verdict.Different.class);
        assertThat(compare("actions=drop", "actions=output:1", rules)).isInstanceOf(Verdict.Equivalent.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rule x when Outpt() then end",
                "rule x when Output( then end",
                "rule x when Output() then nothing(); end"
            })
    void aRuleThatDoesNotCompileIsLocated(String rule) {
        assertThatThrownBy(() -> compile(rule)).isInstanceOf(BadInput.class).hasMessageContaining("r.drl:2: ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rule spin when $o : Output() then delete($o); insert($o.to(2)); end | r.drl:2: the rule \"spin\" never stops firing",
                "rule \"typo\" when Output(has(\"vlam\", 1)) then end | r.drl:2: the rule \"typo\" failed: vlam is no field",
                "rule late when $o : Output() then $o.with(\"vlam\", 1); end | r.drl:2: the rule \"late\" failed: vlam is no field",
                "rule some when Output(isTo(1)) then insert(new Renumbering(\"dl_vlan\", 1, 2)); end | cannot depend on an Output"
            })
    void aRuleThatFailsAsItRunsIsNamed(String rule, String message) {
        SiteRules rules = compile(rule);
        assertThatThrownBy(() -> compare("actions=output:1", "actions=output:3", rules))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    /** Each thread compiles rules of its own, and all share another, whose first use is then a race. */
    @Test
    void rulesCanBeCompiledAndRunOnSeveralThreads() throws Exception {
        SiteRules shared = compile(
                "rule odd when $o : Output(isTo(1), value(\"ip_ecn\") % 2 == 1) then delete($o); insert($o.to(2)); end");
        CyclicBarrier start = new CyclicBarrier(THREADS);
        List<Callable<List<Boolean>>> jobs = IntStream.range(0, THREADS)
                .<Callable<List<Boolean>>>mapToObj(ecn -> () -> {
                    start.await();
                    List<Boolean> equivalent = new ArrayList<>();
                    String before = "in_port=9,ip,ip_ecn=" + ecn + " actions=output:1";
                    for (int round = 0; round < Integer.getInteger("flowproof.rounds", 5); round++) {
                        equivalent.add(
                                compare(before, before.replace("output:1", "output:2"), shared)
                                        instanceof Verdict.Equivalent);
                    }
                    SiteRules own = compile(
                            "rule own when $o : Output(has(\"ip_ecn\", " + (ecn | 1) + ")) then delete($o); end");
                    equivalent.add(compare(before, "actions=drop", own) instanceof Verdict.Equivalent);
                    return equivalent;
                })
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            List<Future<List<Boolean>>> results = threads.invokeAll(jobs);
            for (int ecn = 0; ecn < THREADS; ecn++) {
                assertThat(results.get(ecn).get()).containsOnly(ecn % 2 == 1);
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
