package flowproof.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Threads;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.flatten.FlatTable;
import flowproof.engine.host.Host;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Questions share rulesets and hosts between threads, and can be cancelled at any point. */
class SharedModelsTest {
    private static final String RULES = """
            group_id=1,type=select,bucket=output:2,bucket=output:3
            priority=2,ip actions=ct(table=1)
            table=1,priority=2,tcp,tp_dst=%d,ct_state=+trk+new actions=ct(commit),resubmit(,2)
            table=2,priority=1,ip actions=dec_ttl,group:1
            table=2,priority=0,tcp actions=output:4
            """;

    private final Ruleset before = FlowSyntax.ruleset("before", RULES.formatted(80));
    private final Ruleset after = FlowSyntax.ruleset("after", RULES.formatted(81));
    private final Host host = Host.of(before).withSparePort();
    private final Host changed = Host.of(after).withSparePort();

    private Verdict compare(Budget budget) {
        return Equivalence.compare(before, after, Equivalence.Options.defaults().budget(budget));
    }

    private FirstPackets.Result compareFirstPackets(Budget budget) {
        return FirstPackets.compare(host, changed, Match.ANY, Dialect.OVS, budget, stage -> {});
    }

    private String answers() {
        Budget budget = Budget.standard();
        Reachability reachability = new Reachability(host, Dialect.OVS, budget);
        return List.of(
                        compare(budget),
                        Lint.of(before, Dialect.OVS, new Theory(DatalogEngine.EMBEDDED, budget)),
                        reachability
                                .matrix(host.ports(), host.ports(), Match.ANY, stage -> {})
                                .passing()
                                .toList(),
                        compareFirstPackets(budget).changes().stream()
                                .map(Change::pairs)
                                .toList())
                .toString();
    }

    @Test
    void threadsGetTheAnswersThatOneDoes() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4, Threads::withDeepStack);
        List<Future<String>> together = threads.invokeAll(Collections.<Callable<String>>nCopies(8, this::answers));
        String alone = threads.submit(this::answers).get();
        threads.shutdown();
        for (Future<String> answer : together) {
            assertThat(answer.get()).isEqualTo(alone);
        }
        assertThat(alone).contains("tp_dst=81", "shadowed");
    }

    @Test
    void aQuestionThatIsCancelledAtAnyPointProvesNothingFalse() {
        for (int checks = 0; checks < 200; checks += 1 + checks / 3) {
            assertThat(compare(cancelledAfter(checks)))
                    .as("after %d checks", checks)
                    .isNotInstanceOf(Verdict.Equivalent.class);
            assertThat(compareFirstPackets(cancelledAfter(checks)).verdict())
                    .as("after %d checks", checks)
                    .isNotEqualTo("equivalent");
        }
    }

    @Test
    void aCancelledQuestionSaysSo() {
        assertThat(((Verdict.Undecided) compare(cancelledAfter(0))).reasons()).containsExactly("it was stopped");
        assertThat(compareFirstPackets(cancelledAfter(0)).reasons()).containsExactly("it was stopped");
        assertThatThrownBy(() -> FlatTable.of(
                        FlowSyntax.ruleset("plain", "ip actions=output:2"),
                        Dialect.OVS,
                        new Theory(DatalogEngine.EMBEDDED, cancelledAfter(0))))
                .isInstanceOf(LimitExceeded.class);
    }

    private static Budget cancelledAfter(int checks) {
        AtomicInteger left = new AtomicInteger(checks);
        return Budget.standard().withCancellation(() -> left.getAndDecrement() <= 0);
    }
}
