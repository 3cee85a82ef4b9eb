package flowproof.cli.jobs;

import flowproof.api.Flowproof;
import flowproof.api.LintAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lint RULESET}. */
@Command(
        description = "Which rules are dead, ambiguous or wasteful?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 no findings, 1 findings, 2 bad input.",
            "",
            "Example:",
            "  flowproof lint br0.flows --severity warning"
        })
public final class LintCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            paramLabel = "RULESET|HOST",
            description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input. " + RulesetOptions.HOST)
    String file = "";

    @Option(
            names = "--severity",
            paramLabel = "info|warning|error",
            description = "Leave out findings below this (default: info).")
    LintAnswer.Severity least = LintAnswer.Severity.INFO;

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public LintCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Flowproof flowproof = engine.of(common.flowproof(console)).withDialect(rulesets.dialect);
        return common.print(
                flowproof.lint(rulesets.read(flowproof, file)).severity(least).ask(), console);
    }
}
