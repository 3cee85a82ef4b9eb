package flowproof.cli.jobs;

import flowproof.api.CheckAnswer;
import flowproof.api.Flowproof;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.HtmlOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code check RULESET --rules POLICY}. */
@Command(
        description = "Does a switch or a host keep to a policy on who may reach whom?",
        sortOptions = false,
        footer = {
            "",
            "A policy has facts such as these, or rules that derive them:",
            "  forbid(\"db is private\", \"uplink\", \"db-.*\", \"ip\").",
            "  require(\"app to db\", \"app-.*\", \"db-.*\", \"tcp,tp_dst=5432\").",
            "",
            "Exit status: 0 holds, 1 violated, 2 bad input, 3 undecided.",
            "",
            "Example:",
            "  flowproof check br-int.flows --rules policy.dl --junit policy.xml"
        })
public final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "RULESET|HOST", description = "Flows from ovs-ofctl, Ryu or ONOS. " + RulesetOptions.HOST)
    String file = "";

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            required = true,
            description = "The policy, in Datalog. Repeatable.")
    List<Path> ruleFiles = new ArrayList<>();

    @Option(
            names = "--max-violations",
            paramLabel = "N",
            description = "Show at most this many of each policy (default: 100).")
    int mostViolations = 100;

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write JUnit XML.")
    @Nullable
    Path junit;

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Flowproof flowproof = engine.of(common.flowproof(console)).withDialect(rulesets.dialect);
        CheckAnswer.Question question =
                flowproof.check(rulesets.read(flowproof, file)).maxViolations(mostViolations);
        ruleFiles.forEach(question::rules);
        CheckAnswer answer = question.ask();
        html.write(answer);
        if (junit != null) {
            console.write(junit, answer.junitXml());
        }
        return common.print(answer, console);
    }
}
