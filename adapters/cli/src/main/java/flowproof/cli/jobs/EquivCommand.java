package flowproof.cli.jobs;

import flowproof.api.Answer;
import flowproof.api.Dataplane;
import flowproof.api.EquivAnswer;
import flowproof.api.FirstPacketsAnswer;
import flowproof.api.Flowproof;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.HtmlOption;
import flowproof.cli.common.Progress;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.text.BadInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code equiv A B}. */
@Command(
        description = "Do two rulesets, or two FIBs, forward every packet alike?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 equivalent, 1 different, 2 bad input, 3 undecided.",
            "",
            "Example:",
            "  flowproof equiv before.flows after.flows --match tcp,tp_dst=443"
        })
public final class EquivCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "Flows from ovs-ofctl, Ryu or ONOS; routes; or a live bridge as ovs:NAME or tcp:HOST:PORT.")
    String first = "";

    @Parameters(index = "1", paramLabel = "B", description = "What to compare it with.")
    String second = "";

    @Option(
            names = "--match",
            paramLabel = "MATCH",
            description = "Compare only the packets that arrive like this, in flow syntax.")
    String match = "";

    @Option(
            names = "--first-packets",
            description =
                    "Compare only the frames that leave for the first packet of a connection. A and B may then be hosts, and need share no structure.")
    boolean isFirstPackets;

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "Of routes, compare only this table, VRF or BGP peer. A file that names none stands for it.")
    String table = "";

    @Option(names = "--max-differences", paramLabel = "N", description = "Tell at most this many causes (default: 10).")
    int mostDifferences = 10;

    @Option(
            names = "--method",
            paramLabel = "direct|flatten",
            description = "Run the pipelines symbolically (the default), or flatten each to one table.")
    Equivalence.Method method = Equivalence.Method.DIRECT;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description =
                    "Your own equivalence rules, in Datalog or for Drools. A Drools file is code, and is run. Repeatable.")
    List<Path> ruleFiles = new ArrayList<>();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Option(names = "--with-a", paramLabel = "FILE", description = "As --with, for A alone.")
    List<Path> withFirst = new ArrayList<>();

    @Option(names = "--with-b", paramLabel = "FILE", description = "As --with, for B alone.")
    List<Path> withSecond = new ArrayList<>();

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    CommonOptions common = new CommonOptions();

    public EquivCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (first.equals("-") && second.equals("-")) {
            throw new BadInput("-", "standard input can stand for only one of the two");
        } else if (isFirstPackets && (!table.isEmpty() || method != Equivalence.Method.DIRECT)) {
            throw new BadInput("--first-packets", "cannot be used with --table or --method");
        }
        Flowproof flowproof = engine.of(common.flowproof(console)).withDialect(rulesets.dialect);
        List<String> laterWarnings = new ArrayList<>();
        List<Dataplane> both = ParallelReading.read(
                () -> rulesets.read(flowproof, first, withFirst),
                () -> rulesets.read(flowproof.withWarnings(laterWarnings::add), second, withSecond));
        laterWarnings.forEach(console::warn);
        Answer answer;
        try (Progress progress = new Progress(console)) {
            answer = isFirstPackets
                    ? compareFirstPackets(flowproof.withProgress(progress).equivFirstPackets(both.get(0), both.get(1)))
                    : compare(flowproof.withProgress(progress).equiv(both.get(0), both.get(1)));
        }
        html.write(answer);
        if (common.json && answer instanceof EquivAnswer comparison) {
            comparison.advice().ifPresent(console::warn);
        }
        return common.print(answer, console);
    }

    private Answer compare(EquivAnswer.Question question) {
        ruleFiles.forEach(question::rules);
        if (!table.isEmpty()) {
            question.table(table);
        }
        return question.match(match)
                .maxDifferences(mostDifferences)
                .method(method)
                .ask();
    }

    private Answer compareFirstPackets(FirstPacketsAnswer.Question question) {
        ruleFiles.forEach(question::rules);
        return question.match(match).maxDifferences(mostDifferences).ask();
    }
}
