package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    static List<ExampleRun> runs() throws IOException {
        return ExampleRun.in(Run.ROOT.resolve("examples"));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void endsWithItsStatus(ExampleRun example) {
        Run run = Run.of((Object[]) example.arguments());
        assertThat(run.status()).as("%s", run).isEqualTo(example.status());
        assertThat(run.out()).isNotBlank();
    }
}
