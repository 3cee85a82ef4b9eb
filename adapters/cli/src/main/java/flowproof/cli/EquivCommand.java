package flowproof.cli;

import flowproof.drools.RuleFiles;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.report.Pages;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
final class EquivCommand implements Callable<Integer> {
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
    List<String> ruleFiles = new ArrayList<>();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Option(names = "--with-a", paramLabel = "FILE", description = "As --with, for A alone.")
    List<String> withFirst = new ArrayList<>();

    @Option(names = "--with-b", paramLabel = "FILE", description = "As --with, for B alone.")
    List<String> withSecond = new ArrayList<>();

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    CommonOptions common = new CommonOptions();

    EquivCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (first.equals("-") && second.equals("-")) {
            throw new BadInput("-", "standard input can stand for only one of the two");
        }
        if (mostDifferences < 1) {
            throw new BadInput("--max-differences", "must be at least 1");
        }
        if (isFirstPackets) {
            return compareFirstPackets();
        }
        Equivalence.Options options = Equivalence.Options.defaults()
                .dialect(rulesets.dialect)
                .mostDifferences(mostDifferences)
                .budget(common.budget())
                .method(method)
                .engine(engine.get());
        List<String> laterWarnings = new ArrayList<>();
        List<Forwarding> both = Both.read(
                () -> rulesets.read(first, withFirst, console::warn),
                () -> rulesets.read(second, withSecond, laterWarnings::add));
        laterWarnings.forEach(console::warn);

        if (both.get(0) instanceof Forwarding.Flows a && both.get(1) instanceof Forwarding.Flows b) {
            if (!table.isEmpty()) {
                throw new BadInput(
                        "--table", "chooses a routing table; for flows, --entry-table says where packets start");
            }
            RulesetBuilder.checkComparable(a.reader(), b.reader(), first, second);
            options.scope(RulesetOptions.scope(
                    a.reader(), match, slot -> slot.role().isInput(), "is zero in every arriving packet"));
            if (!ruleFiles.isEmpty()) {
                options.rules(RuleFiles.read(ruleFiles, a.reader())).warnings(console::warn);
            }
            Verdict verdict;
            try (Progress progress = new Progress(console)) {
                verdict = Equivalence.compare(a.ruleset(), b.ruleset(), options.progress(progress));
            }
            return report(verdict, Optional.of(rulesets.dialect), Narration.ports(a.ruleset(), b.ruleset()));
        }
        if (both.get(0) instanceof Forwarding.Routes a && both.get(1) instanceof Forwarding.Routes b) {
            if (!ruleFiles.isEmpty()) {
                throw new BadInput("--rules", "site rules are about ports and fields, and FIBs have only next hops");
            }
            Set<Slot> read = Set.of(Slots.ETH_TYPE, Slots.IPV4_DST, Slots.IPV6_DST);
            options.scope(RulesetOptions.scope(
                    new RulesetBuilder(rulesets.portNames, console::warn),
                    match,
                    read::contains,
                    "is not read by a FIB"));
            return report(FibEquivalence.compare(chosen(a), chosen(b), options), Optional.empty(), PortListing.NONE);
        }
        boolean firstIsFib = both.get(0) instanceof Forwarding.Routes;
        throw new BadInput(
                firstIsFib ? first : second,
                "holds routes, which cannot be compared with the flows in " + (firstIsFib ? second : first)
                        + ": a route names a next hop, and nothing says which port and MAC address that is");
    }

    private Fib chosen(Forwarding.Routes routes) {
        return table.isEmpty() ? routes.fib() : routes.fib().only(table);
    }

    private int report(Verdict verdict, Optional<Dialect> dialect, PortListing ports) {
        if (verdict instanceof Verdict.Different different) {
            different.warnings().forEach(console::warn);
        }
        NamedVerdict comparison = NamedVerdict.of(first, second, verdict, rulesets.portNames::restore, ports);
        html.write(out -> Pages.equivalence(comparison, out));
        int status = VerdictReport.print(comparison, dialect, common.json, console);
        if (verdict instanceof Verdict.Different different && Narration.differOnlyInState(different)) {
            VerdictReport.suggestFirstPackets(common.json, console);
        }
        return status;
    }

    private int compareFirstPackets() throws InterruptedException {
        Budget budget = common.budget();
        if (!table.isEmpty() || method != Equivalence.Method.DIRECT) {
            throw new BadInput("--first-packets", "cannot be used with --table or --method");
        }
        List<String> laterWarnings = new ArrayList<>();
        List<Host> hosts = Both.read(
                () -> rulesets.host(first, withFirst, console::warn),
                () -> rulesets.host(second, withSecond, laterWarnings::add));
        laterWarnings.forEach(console::warn);
        Match traffic = rulesets.arriving(match, hosts.get(0), console);
        List<SiteRules> rules =
                ruleFiles.isEmpty() ? List.of() : RuleFiles.read(ruleFiles, rulesets.reader(hosts.get(0), console));
        FirstPackets.Result result;
        try (Progress progress = new Progress(console)) {
            result = FirstPackets.compare(
                    hosts.get(0),
                    hosts.get(1),
                    traffic,
                    rulesets.dialect,
                    rules,
                    new Theory(engine.get(), budget),
                    progress);
        }
        result.warnings().forEach(console::warn);
        html.write(out -> Pages.changes(result, out));
        return VerdictReport.print(result, rulesets.dialect, mostDifferences, common.json, console);
    }
}
