package flowproof.cli.knowledge;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import flowproof.kb.query.QueryText;
import flowproof.knowledge.KnowledgeBase;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code query GOAL [FILE]...}. */
@Command(
        description = "Ask about stored facts, or about files, in Datalog or SPARQL.",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 answered, 1 a goal without variables is false, 2 bad input, 3 a fact that it needs is undecided.",
            "The shell's \"relations\" lists what can be asked.",
            "",
            "Example:",
            "  flowproof query 'fits(\"onPkt\", Pipeline)' onPkt.route example-dp simple-dp"
        })
public final class QueryCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "QUERY",
            description = "A goal, or rules of which the last is the answer; - is standard input.")
    String query = "";

    @Parameters(
            index = "1..*",
            paramLabel = "FILE",
            description = "Programs, pipelines, rulesets, hosts, folders, and rules (*.dl).")
    List<String> files = new ArrayList<>();

    @Option(names = "--sparql", description = "The query is SPARQL.")
    boolean sparql;

    @Mixin
    KnowledgeOptions options = new KnowledgeOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public QueryCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (options.store == null && files.isEmpty()) {
            throw new BadInput("query", "needs files after the query, or a --store");
        }
        Budget budget = common.budget();
        String text = query.equals("-") ? Source.read(query, Source::text) : query;
        if (!sparql && text.matches("(?is)\\s*(select|ask|prefix)[\\s{*][^(].*")) {
            throw new BadInput("query", "looks like SPARQL, which needs --sparql");
        }
        KnowledgeBase knowledge = options.open(files, common, console);
        AnswerFormat format = options.format(common);
        return format.print(
                sparql ? knowledge.sparql(text, budget) : knowledge.ask(new QueryText("query", text), budget), console);
    }
}
