package flowproof.cli;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Explainer;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.formats.facts.FactLayout;
import flowproof.formats.facts.FactReader;
import flowproof.formats.facts.FactWriter;
import flowproof.formats.facts.IncludedFiles;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code datalog FILE}. */
@Command(
        description = "Run a Datalog program in Soufflé's dialect, with Soufflé's files.",
        sortOptions = false,
        footer = {"", "Example:", "  flowproof datalog reach.dl -F facts -D - --explain 'reach(\"a\", \"c\")'"})
final class DatalogCommand implements Callable<Integer> {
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

    DatalogCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (!explained.isEmpty() && !engine.isEmbedded()) {
            throw new BadInput("--explain", "needs the embedded engine");
        }
        Budget budget = common.budget();
        Database facts =
                new Database(Program.parse(file, Source.read(file, Source::text), new IncludedFiles(includeFolders)));
        List<Syntax.Directive> directives = facts.program().syntax().directives();
        directives.forEach(FactLayout::of);
        directives.stream()
                .filter(directive -> directive.kind().equals("input"))
                .forEach(directive -> read(directive, facts));
        engine.get().run(facts, budget);
        List<Explanation> explanations =
                explained.stream().map(fact -> Explainer.parse(facts, fact)).toList();
        Map<String, Object> printed = new LinkedHashMap<>();
        for (Syntax.Directive directive : directives) {
            if (directive.kind().equals("output")) {
                write(directive, facts, printed);
            }
        }
        if (common.json) {
            Map<String, Integer> sizes = new LinkedHashMap<>();
            facts.program()
                    .directed("output", "printsize")
                    .forEach(name -> sizes.put(name, facts.relation(name).size()));
            console.json(JsonOutput.object(
                    "sizes",
                    sizes,
                    "relations",
                    printed,
                    "explanations",
                    explanations.stream().map(DatalogCommand::json).toList()));
        } else {
            facts.program().directed("printsize").forEach(name -> console.out()
                    .println(name + "\t" + facts.relation(name).size()));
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

    private void read(Syntax.Directive directive, Database facts) {
        String name = directive.relation().text();
        boolean isStandard = directive.options().getOrDefault("IO", "").equals("stdin");
        String path = isStandard
                ? "-"
                : factFolder
                        .resolve(directive.options().getOrDefault("filename", name + ".facts"))
                        .toString();
        FactReader.read(
                path, Source.read(path, Source::text), FactLayout.of(directive), facts, name, UnaryOperator.identity());
    }

    private void write(Syntax.Directive directive, Database facts, Map<String, Object> printed) throws IOException {
        String name = directive.relation().text();
        FactLayout layout = FactLayout.of(directive);
        if (!outputFolder.toString().equals("-")
                && !directive.options().getOrDefault("IO", "").equals("stdout")) {
            boolean compressed =
                    directive.options().getOrDefault("compress", "").equals("true");
            Path target = outputFolder.resolve(
                    directive.options().getOrDefault("filename", name + (compressed ? ".csv.gz" : ".csv")));
            WholeFile.write(target, compressed, out -> FactWriter.write(facts, name, layout, out));
        } else if (common.json) {
            printed.put(
                    name, facts.rows(name).stream().map(Database.Row::values).toList());
        } else {
            boolean headers = layout.headers() || !directive.options().containsKey("IO");
            console.out()
                    .print("---------------\n" + name + "\n"
                            + (headers
                                    ? String.join(
                                                    layout.delimiter(),
                                                    facts.relation(name)
                                                            .schema()
                                                            .attributes()) + "\n"
                                    : "")
                            + "===============\n");
            FactWriter.write(
                    facts, name, new FactLayout(layout.delimiter(), layout.quoted(), false, List.of()), console.out());
            console.out().print("===============\n");
        }
    }
}
