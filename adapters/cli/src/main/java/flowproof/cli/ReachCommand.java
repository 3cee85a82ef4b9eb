package flowproof.cli;

import flowproof.engine.delivery.Overview;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import flowproof.formats.text.ReachText;
import flowproof.report.Pages;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
final class ReachCommand implements Callable<Integer> {
    /** So many of a page's closed cells open to the rules that close them. */
    private static final int MOST_CLOSED_CELLS = 40;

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

    ReachCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Budget budget = common.budget();
        Host host = rulesets.host(file, console)
                .including(Stream.concat(from.stream(), to.stream()).toList())
                .withSparePort();
        Match traffic = rulesets.arriving(match, host, console);
        if (traffic.constrains(Slots.IN_PORT)) {
            throw new BadInput("--match", "names an ingress port; give that with --from");
        }
        List<OutsidePort> senders = ports(host, from);
        List<OutsidePort> receivers = ports(host, to);
        Reachability engine = new Reachability(host, rulesets.dialect, isAnyState, budget);
        Overview overview;
        try (Progress progress = new Progress(console)) {
            overview = Overview.of(engine, senders, receivers, traffic, progress);
        }
        ReachText text = new ReachText(overview, host);
        html.write(out -> Pages.reach(
                host.name() + (match.isEmpty() ? "" : ", " + match),
                new ReachText(overview.withDeadEnds(engine, traffic, MOST_CLOSED_CELLS), host),
                out));
        int status = Status.of(text.verdict());
        if (common.json) {
            console.json(ReachJson.of(text));
        } else {
            console.headline(status, text.verdict(), text.summary().isEmpty() ? "" : ": " + text.summary());
            text.lines().forEach(console::line);
            VerdictReport.printAssumptions(overview.assumptions(), console);
        }
        return status;
    }

    private static List<OutsidePort> ports(Host host, List<String> patterns) {
        return patterns.isEmpty()
                ? host.ports()
                : patterns.stream()
                        .flatMap(pattern -> host.ports(pattern).stream())
                        .distinct()
                        .toList();
    }
}
