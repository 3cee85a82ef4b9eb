package flowproof.cli.jobs;

import flowproof.api.CapacityAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code capacity PROGRAM}, {@code capacity PIPELINE} and {@code capacity PIPELINE PIPELINE}. */
@Command(
        description = "How much does a program need, or a pipeline offer? Of two pipelines: does one dominate?",
        sortOptions = false,
        footer = {"", "Example:", "  flowproof capacity onPkt.route --fields srcIP,srcPort --svg graph.svg"})
public final class CapacityCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "1..2",
            paramLabel = "FILE",
            description = "A .route program; or a pipeline in YAML, as a Table Type Pattern, or by name.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--fields",
            paramLabel = "A,B",
            description = "A set of a program's fields (default: each alone, then all). Repeatable.")
    List<String> sets = new ArrayList<>();

    @Option(names = "--branches", description = "Also each branch of a program by itself.")
    boolean branches;

    @Mixin
    CapacityOptions inputs = new CapacityOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public CapacityCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (files.size() > 1) {
            inputs.refusePictures("draws one program or one pipeline");
        }
        CapacityAnswer.Question question = engine.of(common.flowproof(console)).capacity(files.toArray(String[]::new));
        sets.forEach(question::fields);
        Optional.ofNullable(inputs.overlay).ifPresent(question::sizes);
        CapacityAnswer answer = (branches ? question.branches() : question).ask();
        if (answer.diagram().isPresent() && inputs.draw(answer.diagram().get(), console)) {
            return Status.YES;
        }
        return common.print(answer, console);
    }
}
