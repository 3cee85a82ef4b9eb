package flowproof.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.text.BadInput;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.compile.PacketFiles;
import flowproof.formats.facts.FactLayout;
import flowproof.formats.facts.FactReader;
import flowproof.formats.fib.FibReader;
import flowproof.formats.placement.ChipFiles;
import flowproof.formats.placement.TableFiles;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The target for Jazzer, with its seeds and findings. A reader may refuse its input, and must not fail
 * in any other way. The first byte chooses the reader. docs/architecture.md says how to run it.
 */
public class FuzzTest {
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length == 0) {
            return;
        }
        byte[] rest = Arrays.copyOfRange(input, 1, input.length);
        try {
            read(
                    (char) input[0],
                    rest,
                    Source.read(
                            "input",
                            new ByteArrayInputStream(rest),
                            source -> "rpi".indexOf(input[0]) >= 0 ? "" : source.text()));
        } catch (BadInput | LimitExceeded refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    private static void read(char reader, byte[] bytes, String text) throws IOException {
        Budget budget = Budget.standard().withMaxNodes(100_000).withTimeout(Duration.ofMillis(200));
        switch (reader) {
            case 'r' -> {
                if (Forwarding.read(
                                file(bytes),
                                List.of(),
                                Optional.empty(),
                                Optional.empty(),
                                new PortNames(),
                                warning -> {})
                        instanceof Forwarding.Flows flows) {
                    Pipeline.of(flows.ruleset(), Dialect.OVS);
                }
            }
            case 'i' -> {
                Fib fib = Source.read(
                        "input", new ByteArrayInputStream(bytes), source -> FibReader.read(source, warning -> {}));
                assertThat(FibEquivalence.compare(
                                fib, fib, Equivalence.Options.defaults().budget(budget)))
                        .isNotInstanceOf(Verdict.Different.class);
            }
            case 'g' ->
                new ComputationalLoad(
                                RouteFiles.parse("input", text, map -> text.substring(text.lastIndexOf('#') + 1)),
                                budget)
                        .actions();
            case 'y' -> PipelineFiles.parse("input", text, Optional.empty());
            case 'd' -> DatalogEngine.EMBEDDED.run(new Database(Program.parse(text)), budget);
            case 'f' ->
                FactReader.read(
                        "input",
                        text,
                        FactLayout.QUOTED,
                        new Database(Program.parse(".decl r(a: symbol, b: number, c: unsigned)")),
                        "r",
                        UnaryOperator.identity());
            case 't' -> TableFiles.read(file(bytes), Theory.embedded(), warning -> {});
            case 'c' -> ChipFiles.parse("input", text);
            default -> PacketFiles.read(file(bytes), 1);
        }
    }

    private static String file(byte[] bytes) throws IOException {
        Path file = Path.of(
                System.getProperty("java.io.tmpdir"),
                "flowproof-fuzz-" + ProcessHandle.current().pid());
        file.toFile().deleteOnExit();
        return Files.write(file, bytes).toString();
    }

    static List<Path> corpus() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("corpus")
    void anInputIsReadOrRefused(Path file) throws IOException {
        byte[] input = Files.readAllBytes(file);
        assertThatNoException().isThrownBy(() -> fuzzerTestOneInput(input));
    }
}
