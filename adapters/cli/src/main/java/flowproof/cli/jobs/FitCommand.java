package flowproof.cli.jobs;

import static java.util.Objects.requireNonNull;

import flowproof.api.Answer;
import flowproof.api.FitAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.HtmlOption;
import flowproof.cli.common.Status;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fit PROGRAM PIPELINE}. */
@Command(
        description = "Can this pipeline run this program? Of several, prints a matrix.",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 all fit, 1 one does not, 2 bad input, 3 undecided.",
            "Named pipelines: simple-dp, example-dp, ofdpa-bridging-routing, ofdpa-overlay, picos-ip-routing, picos-policy-routing.",
            "",
            "Example:",
            "  flowproof fit onPkt.route example-dp --explain --emit tables.json"
        })
public final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "2..*",
            paramLabel = "FILE",
            description = "Programs (.route), and pipelines in YAML, as Table Type Patterns, or by name.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--emit",
            paramLabel = "FILE",
            description = "Write the proved table contents as JSON; - prints them.")
    @Nullable
    String emit;

    @Option(
            names = "--flows",
            description = "Emit OpenFlow flows instead, as for a file named *.flows, if they are installable.")
    boolean flows;

    @Option(names = "--explain", description = "Show how the answer was derived.")
    boolean explain;

    @Option(names = "--minimize", description = "Find the fewest register bits, then rules, that hold each program.")
    boolean minimize;

    @Mixin
    CapacityOptions inputs = new CapacityOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    CommonOptions common = new CommonOptions();

    public FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (minimize || files.size() > 2) {
            if (emit != null) {
                throw new BadInput("--emit", "takes one program and one pipeline, without --minimize");
            }
            inputs.refusePictures("draws one pipeline for one program, without --minimize");
        }
        boolean emitsFlows = emit != null && (flows || emit.endsWith(".flows"));
        FitAnswer answer = question(emitsFlows).ask();
        boolean emits = emit != null && answer.status() == Answer.Status.YES;
        if (emits) {
            console.write(
                    requireNonNull(emit), (emitsFlows ? answer.flowsText() : answer.contentsJson()).orElseThrow());
        }
        html.write(answer);
        boolean isDrawn =
                answer.diagram().isPresent() && inputs.draw(answer.diagram().get(), console);
        return isDrawn || (emits && "-".equals(emit)) ? Status.of(answer) : common.print(answer, console);
    }

    private FitAnswer.Question question(boolean needsFlows) {
        FitAnswer.Question question = engine.of(common.flowproof(console)).fit(files.toArray(String[]::new));
        Optional.ofNullable(inputs.overlay).ifPresent(question::sizes);
        if (explain) {
            question.explain();
        }
        if (minimize) {
            question.minimize();
        }
        return needsFlows ? question.flows() : question;
    }
}
