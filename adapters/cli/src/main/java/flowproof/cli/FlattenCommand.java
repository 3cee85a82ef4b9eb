package flowproof.cli;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.flatten.FlatTable;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import java.util.List;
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
final class FlattenCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "RULESET", description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input.")
    String file = "";

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    FlattenCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Theory theory = engine.theory(common);
        Forwarding.Flows source = rulesets.flows(file, console);
        if (source.reader().hasUnlistedPorts()) {
            throw new BadInput(file, "gives ports by name; add the output of ovs-ofctl show with --with");
        }
        FlatTable flat = FlatTable.of(source.ruleset(), rulesets.dialect, theory);
        Verdict check = Equivalence.compare(
                source.ruleset(),
                flat.ruleset(),
                Equivalence.Options.defaults().dialect(rulesets.dialect).budget(theory.budget()));
        if (check instanceof Verdict.Undecided undecided) {
            throw new LimitExceeded("the single table could not be checked: " + String.join("; ", undecided.reasons()));
        } else if (check instanceof Verdict.Different different) {
            throw new IllegalStateException("the single table is wrong for "
                    + different.differences().get(0).packet());
        }
        List<String> groups =
                flat.ruleset().groups().values().stream().map(ActionText::of).toList();
        List<String> flows = flat.ruleset().flows().stream().map(ActionText::of).toList();
        flat.obstacles().forEach(obstacle -> console.warn("Open vSwitch cannot load this table: " + obstacle));
        if (common.json) {
            console.json(JsonOutput.object("groups", groups, "flows", flows, "obstacles", flat.obstacles()));
        } else {
            groups.forEach(console::line);
            flows.forEach(console::line);
        }
        return Status.YES;
    }
}
