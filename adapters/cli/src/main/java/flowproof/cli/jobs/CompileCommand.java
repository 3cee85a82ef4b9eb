package flowproof.cli.jobs;

import flowproof.api.CompileAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.Status;
import flowproof.engine.text.BadInput;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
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
public final class CompileCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "PROGRAM", description = "A .route program whose maps have their contents.")
    Path file = Path.of("");

    @Option(
            names = "--packets",
            paramLabel = "FILE",
            description =
                    "Compile only what these packets show, in flow syntax or pcap. The rest goes to the controller.")
    @Nullable
    Path packets;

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
    @Nullable
    Integer tables;

    @Option(
            names = "--max-bits",
            paramLabel = "N",
            description = "How many bits of metadata or registers it has (default: all).")
    @Nullable
    Integer bits;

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
    Path overlay;

    @Option(
            names = "--svg",
            paramLabel = "FILE",
            description = "Draw the decisions; with --packets, before and after they are merged.")
    @Nullable
    Path svg;

    @Mixin
    CommonOptions common = new CommonOptions();

    public CompileCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (pipeline != null && svg != null) {
            throw new BadInput("--pipeline", "fixes the tables, and so has no decisions for --svg");
        }
        CompileAnswer answer = question().ask();
        if (svg != null) {
            console.write(svg, answer.diagram().orElseThrow().svg());
        }
        int status = common.print(answer, console);
        // A refusal is no flow, so it must not go where the flows would. The JSON of a fixed pipeline has it already.
        if (!common.json || pipeline == null || status == Status.YES) {
            answer.remarks().forEach(console.err()::println);
        }
        return status;
    }

    private CompileAnswer.Question question() {
        CompileAnswer.Question question =
                common.flowproof(console).compile(file).inPort(inPort);
        Optional.ofNullable(tables).ifPresent(question::maxTables);
        Optional.ofNullable(bits).ifPresent(question::maxBits);
        Optional.ofNullable(packets).ifPresent(question::packets);
        Optional.ofNullable(pipeline).ifPresent(question::pipeline);
        Optional.ofNullable(overlay).ifPresent(question::sizes);
        if (singleTable) {
            question.singleTable();
        }
        if (noSharing) {
            question.noSharing();
        }
        return ovsRegisters ? question.ovsRegisters() : question;
    }
}
