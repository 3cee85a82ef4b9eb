package flowproof.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadsTest {
    private final Flowproof flowproof = Flowproof.create();

    @Test
    void threadsThatShareDataplanesGetTheAnswersOfOneThread() throws Exception {
        Dataplane host = flowproof.read(Examples.path("host/compute-1"));
        Dataplane before = flowproof.read(Examples.path("upgrade/before.flows"));
        Dataplane mistake = flowproof.read(Examples.path("upgrade/mistake.flows"));
        ReachAnswer shared = flowproof.reach(host).ask();
        List<Callable<String>> questions = List.of(
                () -> flowproof.equiv(before, mistake).match("in_port=1").ask().json(),
                () -> flowproof.reach(host).match("tcp").ask().json(),
                () -> flowproof
                        .check(host)
                        .rules(Examples.path("host/policy.dl"))
                        .ask()
                        .json(),
                () -> flowproof.lint(host).ask().json(),
                () -> flowproof.trace(host, "in_port=web-1,arp").ask().json(),
                () -> flowproof
                        .compile(Examples.path("compile/paths.route"))
                        .ask()
                        .json(),
                () -> flowproof
                        .map(Examples.path("placement/router.yaml"), "rmt")
                        .ask()
                        .json(),
                shared::json);
        List<Callable<String>> all = questions.stream()
                .flatMap(question -> Collections.nCopies(4, question).stream())
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(8);
        try {
            List<Future<String>> together = pool.invokeAll(all);
            for (int place = 0; place < questions.size(); place++) {
                String alone = questions.get(place).call();
                for (Future<String> answer : together.subList(4 * place, 4 * place + 4)) {
                    assertThat(answer.get()).isEqualTo(alone);
                }
            }
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void theCallersStackDoesNotMatter() throws Exception {
        String chain = IntStream.range(0, 200)
                .mapToObj(table -> "table=" + table + ",ipv6 actions=goto_table:" + (table + 1) + "\n")
                .collect(Collectors.joining());
        FutureTask<Answer.Status> task = new FutureTask<>(() -> flowproof
                .equiv(
                        flowproof.parse("a", chain + "table=200,ipv6,ipv6_dst=::1 actions=1"),
                        flowproof.parse("b", "ipv6,ipv6_dst=::1 actions=1"))
                .ask()
                .status());
        new Thread(null, task, "shallow", 1).start();
        assertThat(task.get()).isEqualTo(Answer.Status.YES);
    }

    @Test
    void anInterruptCancelsTheQuestionAndIsKept() {
        Dataplane host = flowproof.read(Examples.path("host/compute-1"));
        Thread caller = Thread.currentThread();
        AtomicBoolean isSent = new AtomicBoolean();
        // The question interrupts its own caller, and waits until that has been noticed, so that no clock is needed.
        Flowproof interrupting = flowproof.withProgress(stage -> {
            if (!isSent.getAndSet(true)) {
                caller.interrupt();
                while (caller.isInterrupted() || caller.getState() != Thread.State.WAITING) {
                    Thread.onSpinWait();
                }
            }
        });
        ReachAnswer answer = interrupting.reach(host).ask();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(answer.status()).isEqualTo(Answer.Status.UNDECIDED);
        assertThat(answer.reasons()).containsExactly("it was stopped");
        assertThat(flowproof.reach(host).ask().status()).isEqualTo(Answer.Status.YES);
    }

    @Test
    void noQuestionThatIsOutOfTimeSaysYes() {
        Dataplane host = flowproof.read(Examples.path("host/compute-1"));
        Dataplane before = flowproof.read(Examples.path("upgrade/before.flows"));
        Dataplane after = flowproof.read(Examples.path("upgrade/after.flows"));
        Flowproof late = flowproof.withTimeout(Duration.ofNanos(-1));
        List<Supplier<Answer>> questions = List.of(
                late.equiv(before, after)::ask,
                late.equivFirstPackets(host, host)::ask,
                late.reach(host)::ask,
                late.check(host).rules("p", "forbid(\"p\", \"lab\", \"db-1\", \"ip\").")::ask,
                late.lint(before)::ask,
                late.flatten(before)::ask,
                late.fit(Examples.file("capacity/onPkt.route"), "example-dp")::ask,
                late.compile(Examples.path("compile/paths.route"))::ask);
        for (Supplier<Answer> question : questions) {
            try {
                Answer answer = question.get();
                assertThat(answer.status()).as(answer.getClass().getName()).isEqualTo(Answer.Status.UNDECIDED);
            } catch (LimitExceeded limit) {
                assertThat(limit.reason()).containsAnyOf("time limit", "stopped");
            }
        }
    }

    @Test
    void evidenceThatIsCutShortIsNotPassedOffAsWhole() {
        AtomicBoolean isCancelled = new AtomicBoolean();
        Flowproof cancellable = flowproof.withBudget(Budget.standard().withCancellation(isCancelled::get));
        ReachAnswer answer = cancellable
                .reach(flowproof.read(Examples.path("host/compute-1")))
                .match("tcp")
                .ask();
        isCancelled.set(true);
        assertThatThrownBy(answer::connections).isInstanceOf(LimitExceeded.class);
        assertThatThrownBy(answer::pairs).isInstanceOf(LimitExceeded.class);
        isCancelled.set(false);
        assertThat(answer.connections()).hasSize(17);
        assertThat(answer.pairs().values())
                .filteredOn(Answer.Status.YES::equals)
                .hasSize(17);
    }
}
