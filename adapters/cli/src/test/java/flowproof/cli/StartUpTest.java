package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartUpTest {
    @Test
    void aPlainComparisonLoadsNoneOfTheLargeLibraries(@TempDir Path folder) throws Exception {
        Path example = Run.ROOT.resolve("examples/upgrade");
        Run run = Run.inOwnProcess(
                folder,
                List.of("-verbose:class"),
                "equiv",
                example.resolve("before.flows"),
                example.resolve("mistake.flows"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()
                        .lines()
                        .filter(line -> line.contains(" source: "))
                        .map(line -> line.replaceFirst(" source: .*", "")))
                .anyMatch(line -> line.endsWith("flowproof.engine.equivalence.Equivalence"))
                .noneMatch(line -> line.matches(".* (org\\.(drools|kie|apache\\.jena)|com\\.google\\.ortools)\\..*"));
    }
}
