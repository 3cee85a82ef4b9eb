package flowproof.engine.compile;

import static flowproof.engine.testing.Programs.program;
import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.frontend.RouteProgram;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One program and one pipeline serve many questions, which may run at once or be cancelled. */
class SharedProgramTest {
    private static final String TEXT = """
        zones = {10.0.0.0/8: 1, 10.1.0.0/16: 2, 192.168.0.0/16: 3}
        def f(srcIP, dstIP):
            if srcIP not in zones:
                return Drop()
            return Forward(1 if zones[srcIP] == zones[dstIP] else 2)
        """;

    private static String verdict(RouteProgram program, int bits, Budget budget) {
        Datapath pipeline = pipeline(
                table("a", "srcIP")
                        .kind(Datapath.Matching.LPM)
                        .registerBits(bits)
                        .next("b"),
                table("b", "dstIP").kind(Datapath.Matching.LPM).reads("a").egress());
        return Installation.fit(
                        new ComputationalLoad(program, budget), pipeline, new Theory(DatalogEngine.EMBEDDED, budget))
                .verdict();
    }

    @Test
    void threadsThatShareAProgramGetItsVerdicts() throws Exception {
        RouteProgram program = program(TEXT);
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            List<Future<String>> verdicts = pool.invokeAll(IntStream.range(0, 16)
                    .<Callable<String>>mapToObj(i -> () -> verdict(program, 1 + i % 2, Budget.standard()))
                    .toList());
            for (int i = 0; i < verdicts.size(); i++) {
                assertThat(verdicts.get(i).get()).isEqualTo(i % 2 == 0 ? "does-not-fit" : "fits");
            }
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void aCancelledQuestionHasNoAnswer() {
        RouteProgram program = program(TEXT);
        Budget cancelled = Budget.standard().withCancellation(() -> true);
        assertThat(verdict(program, 2, cancelled)).isEqualTo("undecided");
        assertThatThrownBy(() -> Compilation.of(new ComputationalLoad(program, cancelled), Compilation.Target.OPENFLOW))
                .isInstanceOf(LimitExceeded.class)
                .hasMessageContaining("stopped");
        assertThat(verdict(program, 2, Budget.standard())).isEqualTo("fits");
    }
}
