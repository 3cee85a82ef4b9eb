package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Ports;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.engine.tracetree.Classes;
import flowproof.engine.tracetree.Draft;
import flowproof.engine.tracetree.Generator;
import flowproof.engine.tracetree.ProgramTrees;
import flowproof.engine.tracetree.Style;
import flowproof.engine.tracetree.Tracer;
import flowproof.engine.tracetree.Tree;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.compile.Compiler;
import flowproof.formats.compile.PacketFiles;
import flowproof.formats.compile.TreePicture;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
            "Exit status: 0 compiled and proved, 1 a limit of the switch is passed, 2 bad input, 3 undecided.",
            "",
            "Example:",
            "  flowproof compile paths.route | ovs-ofctl -O OpenFlow13 add-flows br0 -"
        })
final class CompileCommand implements Callable<Integer> {
    private final Console console;
    private final ToIntBiFunction<Console, String[]> program;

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

    @Option(names = "--no-sharing", description = "A table and a register for each V node, and an ACTION table.")
    boolean noSharing;

    @Option(names = "--ovs-registers", description = "Use Open vSwitch's registers, and not the metadata.")
    boolean ovsRegisters;

    @Option(names = "--max-tables", paramLabel = "N", description = "How many tables the switch has (default: 254).")
    int tables = Compiler.MOST_TABLES;

    @Option(
            names = "--max-bits",
            paramLabel = "N",
            description = "How many bits of metadata or registers it has (default: all).")
    int bits = Integer.MAX_VALUE;

    @Option(
            names = "--pipeline",
            paramLabel = "PIPELINE",
            description = "Fill this fixed pipeline instead, as fit --emit does.")
    @Nullable
    String pipeline;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw the tree before and after it converges.")
    @Nullable
    Path svg;

    @Mixin
    CommonOptions common = new CommonOptions();

    /** The program runs any of its commands. */
    CompileCommand(Console console, ToIntBiFunction<Console, String[]> program) {
        this.console = console;
        this.program = program;
    }

    @Override
    public Integer call() {
        boolean shapesTables = singleTable
                || noSharing
                || ovsRegisters
                || packets != null
                || svg != null
                || tables != Compiler.MOST_TABLES
                || bits != Integer.MAX_VALUE;
        if ((singleTable && noSharing) || (pipeline != null && (shapesTables || file.equals("-")))) {
            throw new BadInput(
                    "compile",
                    "--single-table and --no-sharing exclude each other, and --pipeline takes a program's file and no other choice");
        }
        if (tables < 1 || tables > Compiler.MOST_TABLES || bits < 0 || inPort < 1 || inPort >= Ports.MAX) {
            throw new BadInput(
                    "compile",
                    "--max-tables is from 1 to " + Compiler.MOST_TABLES
                            + ", --max-bits is not negative, and --in-port is a port");
        }
        Budget budget = common.budget();
        Classes classes = new Classes(RouteFiles.parse(file, Source.read(file, Source::text)), budget);
        if (pipeline != null) {
            return handOver(pipeline);
        }
        Optional<Tracer> tracer = Optional.ofNullable(packets).map(path -> observe(classes, path));
        Tree tree = tracer.map(Tracer::converged).orElseGet(() -> ProgramTrees.whole(classes, budget));
        Optional.ofNullable(svg)
                .ifPresent(path -> WholeFile.write(
                        path,
                        false,
                        out -> out.write(
                                TreePicture.of(tracer.map(Tracer::traced).orElse(tree), tree)
                                        .svg())));
        Draft draft =
                Generator.generate(tree, singleTable ? Style.SINGLE_TABLE : noSharing ? Style.DRAFT : Style.SHARED);
        Compiler.Target most = ovsRegisters ? Compiler.Target.OPEN_VSWITCH : Compiler.Target.OPENFLOW;
        Compiler.Target target = new Compiler.Target(tables, ovsRegisters, Math.min(bits, most.registerBits()));
        List<String> shortfalls = target.shortfalls(draft);
        List<String> flows = shortfalls.isEmpty() ? Compiler.proved(draft, target, classes, tracer, budget) : List.of();
        report(draft, flows, shortfalls, tracer.isPresent());
        return shortfalls.isEmpty() ? Status.YES : Status.NO;
    }

    /** A refusal is no flow, so it must not go where the flows would. */
    private int handOver(String fixed) {
        StringWriter out = new StringWriter();
        Stream<String> limit = common.seconds().stream().map(seconds -> "--timeout=" + seconds);
        int status = program.applyAsInt(
                new Console(new PrintWriter(out), console.err(), false),
                Stream.concat(
                                Stream.concat(Stream.of("fit", "--emit=-", "--flows"), limit),
                                Stream.of("--", file, fixed))
                        .toArray(String[]::new));
        List<String> lines = out.toString().lines().toList();
        if (common.json && status != Status.FAILED) {
            console.json(
                    status == Status.YES
                            ? object("verdict", "fits", "rules", lines.size(), "flows", lines)
                            : object(
                                    "verdict",
                                    status == Status.NO ? "does-not-fit" : "undecided",
                                    "reasons",
                                    lines,
                                    "flows",
                                    List.of()));
        } else {
            lines.forEach(status == Status.YES ? console.out()::println : console.err()::println);
        }
        if (status == Status.YES) {
            console.err()
                    .println(Console.count(lines.size(), "rule") + " in the tables of " + Diagnostic.printable(fixed));
        }
        return status;
    }

    private Tracer observe(Classes classes, String path) {
        Tracer tracer = ProgramTrees.tracer(classes);
        Faults faults = new Faults();
        PacketFiles.read(path, inPort).forEach((line, packet) -> classes.outside(packet)
                .ifPresentOrElse(
                        field -> faults.add(
                                path,
                                line,
                                "this packet's " + field + " is not among the values that the program declares"),
                        () -> tracer.observe(packet)));
        faults.check();
        return tracer;
    }

    private void report(Draft draft, List<String> flows, List<String> shortfalls, boolean isPartial) {
        if (common.json) {
            console.json(object(
                    "verdict",
                    shortfalls.isEmpty() ? "fits" : "does-not-fit",
                    "reasons",
                    shortfalls,
                    "rules",
                    draft.entries().size(),
                    "tables",
                    draft.tables(),
                    "register_bits",
                    draft.registerBits(),
                    "flows",
                    flows));
        } else {
            flows.forEach(console.out()::println);
        }
        SortedMap<Integer, Long> counts = draft.entries().stream()
                .collect(Collectors.groupingBy(Draft.Entry::table, TreeMap::new, Collectors.counting()));
        console.err()
                .println(Console.count(draft.entries().size(), "rule") + " in " + Console.count(draft.tables(), "table")
                        + (counts.size() > 1 && counts.size() <= 10
                                ? counts.values().stream()
                                        .map(String::valueOf)
                                        .collect(Collectors.joining(" + ", " (", ")"))
                                : "")
                        + ", " + Console.count(draft.registerBits(), "register bit")
                        + (!shortfalls.isEmpty()
                                ? ""
                                : isPartial
                                        ? "; proved to forward as the program does, or to ask the controller"
                                        : "; proved equal to the program"));
        shortfalls.forEach(shortfall -> console.err().println("does-not-fit: " + shortfall));
    }
}
