package flowproof.cli.knowledge;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.Status;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.text.BadInput;
import flowproof.formats.facts.DatalogRun;
import flowproof.report.view.JsonOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code datalog FILE}. */
@Command(
        description = "Run a Datalog program in Soufflé's dialect, with Soufflé's files.",
        sortOptions = false,
        footer = {"", "Example:", "  flowproof datalog reach.dl -F facts -D - --explain 'reach(\"a\", \"c\")'"})
public final class DatalogCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "The program; - is standard input.")
    String file = "";

    @Option(
            names = {"-F", "--fact-dir"},
            paramLabel = "DIR",
            description = "Where the .facts files are (default: here).")
    Path factFolder = Path.of(".");

    @Option(
            names = {"-D", "--output-dir"},
            paramLabel = "DIR",
            description = "Where the .csv files go (default: here); - prints them.")
    Path outputFolder = Path.of(".");

    @Option(
            names = {"-I", "--include-dir"},
            paramLabel = "DIR",
            description = "Where else to look for included files. Repeatable.")
    List<Path> includeFolders = new ArrayList<>();

    @Option(
            names = "--explain",
            paramLabel = "FACT",
            description = "Show the proof of a fact, or why it does not hold. Repeatable.")
    List<String> explained = new ArrayList<>();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public DatalogCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (!explained.isEmpty() && !engine.isEmbedded()) {
            throw new BadInput("--explain", "needs the embedded engine");
        }
        DatalogRun run = DatalogRun.evaluate(
                file, new DatalogRun.Folders(factFolder, outputFolder, includeFolders), engine.get(), common.budget());
        List<Explanation> explanations = explained.stream().map(run::explain).toList();
        run.writeFiles();
        if (common.json) {
            console.json(JsonOutput.object(
                    "sizes",
                    run.sizes(),
                    "relations",
                    run.printedRelations(),
                    "explanations",
                    explanations.stream().map(DatalogCommand::json).toList()));
        } else {
            run.print(console.out());
            explanations.forEach(explanation -> explanation.lines().forEach(console::line));
        }
        return Status.YES;
    }

    private static Object json(Explanation explanation) {
        return JsonOutput.object(
                "claim",
                explanation.claim(),
                "reason",
                explanation.reason(),
                "premises",
                explanation.premises().stream().map(DatalogCommand::json).toList());
    }
}
