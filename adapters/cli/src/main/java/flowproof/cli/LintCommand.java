package flowproof.cli;

import flowproof.engine.datalog.Theory;
import flowproof.engine.lint.Finding;
import flowproof.engine.lint.HostLint;
import flowproof.engine.lint.Lint;
import java.util.List;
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
final class LintCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            paramLabel = "RULESET|HOST",
            description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input. " + RulesetOptions.HOST)
    String file = "";

    @Option(
            names = "--severity",
            paramLabel = "info|warning|error",
            description = "Leave out findings below this (default: info).")
    Finding.Severity least = Finding.Severity.INFO;

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    LintCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Theory theory = engine.theory(common);
        Lint lint = rulesets.isHost(file)
                ? HostLint.of(rulesets.host(file, console), rulesets.dialect, theory)
                : Lint.of(rulesets.flows(file, console).ruleset(), rulesets.dialect, theory);
        List<Finding> findings = lint.findings().stream()
                .filter(finding -> finding.severity().compareTo(least) >= 0)
                .toList();
        if (common.json) {
            console.json(JsonOutput.object(
                    "findings", findings.stream().map(this::json).toList(), "left_out", lint.leftOut()));
        } else {
            for (Finding finding : findings) {
                console.line(finding.origin().place() + ": " + finding.severity() + ": " + finding.kind() + ": "
                        + finding.reason());
                finding.packet()
                        .ifPresent(packet -> console.line("    for example " + rulesets.portNames.restore(packet)));
            }
            console.line(findings.isEmpty() ? "no findings" : Console.count(findings.size(), "finding"));
            lint.leftOut().forEach(check -> console.line("not checked: " + check));
        }
        return findings.isEmpty() ? Status.YES : Status.NO;
    }

    private Object json(Finding finding) {
        return JsonOutput.object(
                "file",
                finding.origin().file(),
                "line",
                finding.origin().line(),
                "severity",
                finding.severity(),
                "kind",
                finding.kind(),
                "reason",
                finding.reason(),
                "related",
                finding.related().stream()
                        .map(other -> JsonOutput.object("file", other.file(), "line", other.line()))
                        .toList(),
                "packet",
                finding.packet().map(rulesets.portNames::restore));
    }
}
