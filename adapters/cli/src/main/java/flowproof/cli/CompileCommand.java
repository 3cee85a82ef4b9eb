package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.compile.Compilation;
import flowproof.engine.compile.Installation;
import flowproof.engine.compile.Style;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.engine.tracetree.Header;
import flowproof.engine.tracetree.ProgramTracer;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.compile.Compiler;
import flowproof.formats.compile.DecisionPicture;
import flowproof.formats.compile.PacketFiles;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code compile PROGRAM}. */
@Command(
        description = "Which multi-table OpenFlow rules implement this routing program?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 compiled and proved, 1 a limit of the switch is passed, 2 bad input, 3 undecided or not installable.",
            "",
            "Example:",
            "  flowproof compile paths.route | ovs-ofctl -O OpenFlow13 add-flows br0 -"
        })
final class CompileCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "PROGRAM", description = "A .route program whose maps have their contents.")
    String file = "";

    @Option(
            names = "--packets",
            paramLabel = "FILE",
            description =
                    "Compile only what these packets show, in flow syntax or pcap. The rest goes to the controller.")
    @Nullable
    String packets;

    @Option(
            names = "--in-port",
            paramLabel = "N",
            description = "The ingress port of packets that name none (default: 1).")
    int inPort = 1;

    @Option(names = "--single-table", description = "One table, with a flow for each path, as in Maple.")
    boolean singleTable;

    @Option(names = "--no-sharing", description = "A table and a register for each map, and an ACTION table.")
    boolean noSharing;

    @Option(names = "--ovs-registers", description = "Use Open vSwitch's registers, and not the metadata.")
    boolean ovsRegisters;

    @Option(names = "--max-tables", paramLabel = "N", description = "How many tables the switch has (default: 254).")
    int tables = Compilation.MOST_TABLES;

    @Option(
            names = "--max-bits",
            paramLabel = "N",
            description = "How many bits of metadata or registers it has (default: all).")
    int bits = Integer.MAX_VALUE;

    @Option(
            names = "--pipeline",
            paramLabel = "PIPELINE",
            description = "Fill this fixed pipeline or Table Type Pattern instead.")
    @Nullable
    String pipeline;

    @Option(
            names = "--sizes",
            paramLabel = "FILE",
            description = "A YAML overlay that gives the pipeline's tables their sizes.")
    @Nullable
    String overlay;

    @Option(
            names = "--svg",
            paramLabel = "FILE",
            description = "Draw the decisions; with --packets, before and after they are merged.")
    @Nullable
    Path svg;

    @Mixin
    CommonOptions common = new CommonOptions();

    CompileCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        boolean shapesTables = singleTable
                || noSharing
                || ovsRegisters
                || packets != null
                || svg != null
                || tables != Compilation.MOST_TABLES
                || bits != Integer.MAX_VALUE;
        if ((singleTable && noSharing) || (pipeline != null && shapesTables) || (pipeline == null && overlay != null)) {
            throw new BadInput(
                    "compile",
                    "--single-table and --no-sharing exclude each other, --pipeline takes no other choice, and --sizes needs it");
        }
        if (tables < 1 || tables > Compilation.MOST_TABLES || bits < 0 || inPort < 1 || inPort >= Ports.MAX) {
            throw new BadInput(
                    "compile",
                    "--max-tables is from 1 to " + Compilation.MOST_TABLES
                            + ", --max-bits is not negative, and --in-port is a port");
        }
        ComputationalLoad load = new ComputationalLoad(
                RouteFiles.read(file, Source.read(file, Source::text), console::warn), common.budget());
        return pipeline != null ? install(load, pipeline) : compile(load);
    }

    private int compile(ComputationalLoad load) {
        Style style = singleTable ? Style.SINGLE_TABLE : noSharing ? Style.DRAFT : Style.SHARED;
        Compilation.Target target = new Compilation.Target(style, tables, ovsRegisters, bits);
        Compilation compiled = packets == null
                ? Compilation.of(load, target, Compiler::readBack)
                : Compilation.of(load, observe(load, packets), target, Compiler::readBack);
        if (svg != null) {
            WholeFile.write(
                    svg,
                    false,
                    out -> out.write(DecisionPicture.of(compiled.before(), compiled.after())
                            .svg()));
        }
        List<String> flows = compiled.flows().map(ProvedFlows::lines).orElse(List.of());
        if (common.json) {
            console.json(object(
                    "verdict", compiled.flows().isPresent() ? "fits" : "does-not-fit",
                    "reasons", compiled.shortfalls(),
                    "rules", compiled.rules(),
                    "tables", compiled.tables(),
                    "register_bits", compiled.registerBits(),
                    "flows", flows));
        } else {
            flows.forEach(console.out()::println);
        }
        String proof = packets == null
                ? "; proved equal to the program"
                : "; proved to forward as the program does, or to ask the controller";
        console.err()
                .println(Console.count(compiled.rules(), "rule") + " in " + Console.count(compiled.tables(), "table")
                        + compiled.flows().map(CompileCommand::byTable).orElse("") + ", "
                        + Console.count(compiled.registerBits(), "register bit")
                        + (compiled.flows().isPresent() ? proof : ""));
        compiled.shortfalls().forEach(shortfall -> console.err().println("does-not-fit: " + shortfall));
        return compiled.flows().isPresent() ? Status.YES : Status.NO;
    }

    private static String byTable(ProvedFlows flows) {
        Collection<Long> counts = flows.flowsByTable().values();
        return counts.size() > 1 && counts.size() <= 10
                ? counts.stream().map(String::valueOf).collect(Collectors.joining(" + ", " (", ")"))
                : "";
    }

    /** A refusal is no flow, so it must not go where the flows would. */
    private int install(ComputationalLoad load, String fixed) {
        Header.of(load.program());
        Datapath datapath = PipelineFiles.parse(fixed, PipelineFiles.text(fixed), Optional.ofNullable(overlay));
        Installation answer =
                Installation.of(load, datapath, new Theory(DatalogEngine.EMBEDDED, load.budget()), Compiler::readBack);
        int status = FitReport.statusForFlows(answer);
        List<String> flows = answer.flows().map(ProvedFlows::lines).orElse(List.of());
        List<String> reasons = answer.isInstallable() ? List.of() : FitReport.lines(answer, false);
        if (common.json) {
            console.json(object(
                    "verdict",
                    status == Status.UNDECIDED ? "undecided" : answer.fit().verdict(),
                    "installable",
                    answer.isInstallable(),
                    "reasons",
                    reasons,
                    "rules",
                    answer.flows().map(ProvedFlows::flowCount).orElse(0),
                    "flows",
                    flows));
        } else {
            flows.forEach(console.out()::println);
            reasons.stream().map(Diagnostic::printable).forEach(console.err()::println);
        }
        answer.flows().ifPresent(proved -> console.err()
                .println(Console.count(proved.flowCount(), "rule") + byTable(proved)
                        + (proved.groupCount() == 0 ? "" : " and " + Console.count(proved.groupCount(), "group"))
                        + " in the tables of " + Diagnostic.printable(fixed) + "; proved equal to the program"));
        return status;
    }

    private ProgramTracer observe(ComputationalLoad load, String path) {
        ProgramTracer seen = new ProgramTracer(load.program(), load.diagrams());
        Faults faults = new Faults();
        PacketFiles.read(path, inPort).forEach((line, packet) -> seen.outside(packet)
                .ifPresentOrElse(
                        field -> faults.add(
                                path,
                                line,
                                "this packet's " + field + " is not among the values that the program declares"),
                        () -> seen.tracer().observe(packet)));
        faults.check();
        return seen;
    }
}
