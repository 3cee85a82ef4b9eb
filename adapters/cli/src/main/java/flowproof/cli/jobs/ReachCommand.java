package flowproof.cli.jobs;

import flowproof.api.Dataplane;
import flowproof.api.Flowproof;
import flowproof.api.ReachAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.HtmlOption;
import flowproof.cli.common.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code reach RULESET}. */
@Command(
        description = "Which packets get from which port to which?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 reachable (some pair is), 1 unreachable, 2 bad input, 3 undecided.",
            "",
            "Example:",
            "  flowproof reach br-int.flows --from 'web-*' --to db-1 --match tcp,tp_dst=5432"
        })
public final class ReachCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            paramLabel = "RULESET|HOST",
            description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input. " + RulesetOptions.HOST)
    String file = "";

    @Option(
            names = "--from",
            paramLabel = "PORT",
            description = "A sender's name, number or glob (default: all). Repeatable.")
    List<String> from = new ArrayList<>();

    @Option(
            names = "--to",
            paramLabel = "PORT",
            description = "A receiver's name, number or glob (default: all). Repeatable.")
    List<String> to = new ArrayList<>();

    @Option(
            names = "--match",
            paramLabel = "MATCH",
            description = "Ask only about the packets that arrive like this, in flow syntax.")
    String match = "";

    @Option(
            names = "--any-state",
            description = "Ask about every state of conntrack, learned flows and ports, and not about first packets.")
    boolean isAnyState;

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    CommonOptions common = new CommonOptions();

    public ReachCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Flowproof flowproof = common.flowproof(console).withDialect(rulesets.dialect);
        Dataplane dataplane = rulesets.read(flowproof, file);
        ReachAnswer answer;
        try (Progress progress = new Progress(console)) {
            ReachAnswer.Question question =
                    flowproof.withProgress(progress).reach(dataplane).match(match);
            from.forEach(question::from);
            to.forEach(question::to);
            answer = (isAnyState ? question.anyState() : question).ask();
        }
        html.write(answer);
        return common.print(answer, console);
    }
}
