package flowproof.cli;

import flowproof.engine.datalog.Theory;
import flowproof.engine.policy.Compliance;
import flowproof.engine.policy.Policy;
import flowproof.engine.policy.PolicyCheck;
import flowproof.engine.text.BadInput;
import flowproof.formats.policy.PolicyFiles;
import flowproof.formats.source.WholeFile;
import flowproof.formats.text.ComplianceText;
import flowproof.report.ComplianceFiles;
import flowproof.report.Pages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "RULESET|HOST", description = "Flows from ovs-ofctl, Ryu or ONOS. " + RulesetOptions.HOST)
    String file = "";

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            required = true,
            description = "The policy, in Datalog. Repeatable.")
    List<String> ruleFiles = new ArrayList<>();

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

    CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (mostViolations < 1) {
            throw new BadInput("--max-violations", "must be at least 1");
        }
        Theory theory = engine.theory(common);
        Policy policy = PolicyFiles.read(ruleFiles);
        Compliance compliance =
                PolicyCheck.of(rulesets.host(file, console), policy, rulesets.dialect, theory, mostViolations);
        compliance.warnings().forEach(console::warn);
        html.write(out -> Pages.compliance(file, compliance, out));
        if (junit != null) {
            WholeFile.write(junit, false, out -> ComplianceFiles.junit(file, compliance, out));
        }
        int status = Status.of(compliance.verdict());
        if (common.json) {
            console.json(json(compliance));
        } else {
            print(status, compliance);
        }
        return status;
    }

    private void print(int status, Compliance compliance) {
        console.headline(status, compliance.verdict(), ": " + compliance.summary());
        console.line("");
        compliance.policies().forEach(result -> ComplianceText.lines(result).forEach(console::line));
        if (!compliance.assumptions().isEmpty()) {
            console.line("");
            console.line("Assuming that:");
            compliance.assumptions().forEach(assumption -> console.line("  - " + assumption));
        }
    }

    private static Object json(Compliance compliance) {
        List<Map<String, Object>> policies =
                compliance.policies().stream().map(JsonOutput::components).toList();
        policies.forEach(policy -> policy.remove("violations"));
        return JsonOutput.object(
                "verdict", compliance.verdict(),
                "violations", compliance.violations(),
                "policies", policies,
                "assumptions", compliance.assumptions());
    }
}
