package flowproof.cli.jobs;

import flowproof.api.Flowproof;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code flatten RULESET}. */
@Command(
        description = "Print the same forwarding as one table with canonical actions.",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0, or 3 if the ruleset is not plain OpenFlow 1.3 or has a tie.",
            "",
            "Example:",
            "  flowproof flatten br0.flows > single.flows"
        })
public final class FlattenCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "RULESET", description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input.")
    String file = "";

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public FlattenCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Flowproof flowproof = engine.of(common.flowproof(console)).withDialect(rulesets.dialect);
        return common.print(flowproof.flatten(rulesets.read(flowproof, file)).ask(), console);
    }
}
