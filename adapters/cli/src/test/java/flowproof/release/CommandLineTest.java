package flowproof.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import flowproof.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CommandLineTest {
    @ParameterizedTest
    @MethodSource("flowproof.release.Release#all")
    void everyReleasedCommandAndFlagIsStillThere(Release release) throws IOException {
        List<String> gone = new ArrayList<>(release.lines("flags.txt"));
        assertThat(gone).isNotEmpty();
        gone.removeAll(Help.flags(words -> Run.of(words.toArray()).out()));
        assertThat(gone).as("flags that are gone").isEmpty();
    }

    @TestFactory
    List<DynamicTest> everyReleasedExampleKeepsItsStatusAndKeys(@TempDir Path scratch) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (Release release : Release.all()) {
            Path examples = scratch.resolve(release.toString());
            restoreExamples(release, examples);
            for (RecordedRun recorded : RecordedRun.parse(release.lines("example-runs.txt"))) {
                if (isRunAsAnExample(release, recorded)) {
                    continue;
                }
                tests.add(dynamicTest(release + ": " + recorded, () -> {
                    Run run = Run.of(recorded.arguments(examples));
                    assertThat(run.status()).as("%s: %s", recorded, run).isEqualTo(recorded.status());
                    assertThat(recorded.keys()).as("%s", recorded).isSubsetOf(RecordedRun.keysOf(run.out()));
                }));
            }
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    /** Whether {@code ExamplesTest} already holds this run, on the same files, to all that is recorded of it. */
    private static boolean isRunAsAnExample(Release release, RecordedRun recorded) throws IOException {
        Path commands = Run.ROOT.resolve("examples").resolve(recorded.folder()).resolve("commands.txt");
        return recorded.keys().isEmpty()
                && !Files.exists(release.folder().resolve("examples"))
                && Files.exists(commands)
                && Files.readAllLines(commands).contains(recorded.status() + " " + String.join(" ", recorded.words()));
    }

    /** Takes each file from the release's own folder if it is kept there, and otherwise from today's examples. */
    private static void restoreExamples(Release release, Path target) throws IOException {
        for (String line : release.lines("example-files.txt")) {
            String[] parts = line.split(" ", 2);
            Path kept = release.folder().resolve("examples").resolve(parts[1]);
            Path file = Files.exists(kept) ? kept : Run.ROOT.resolve("examples").resolve(parts[1]);
            assertThat(Files.exists(file) && Recorder.checksum(file).equals(parts[0]))
                    .withFailMessage("%s is not as it was released; keep the released text in %s", file, kept)
                    .isTrue();
            Files.createDirectories(target.resolve(parts[1]).getParent());
            Files.copy(file, target.resolve(parts[1]));
        }
    }
}
