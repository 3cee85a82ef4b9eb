package flowproof.api;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.compile.Compilation;
import flowproof.engine.compile.Installation;
import flowproof.engine.compile.Style;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.tracetree.Header;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.compile.DecisionPicture;
import flowproof.formats.compile.PacketFiles;
import flowproof.formats.source.Source;
import flowproof.report.programs.CompileView;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * OpenFlow 1.3 rules that are proved to implement a routing program. Its text is the rules alone, for {@code ovs-ofctl add-flows}. It
 * is a no if a limit of the switch is passed, and undecided if no rules were found that a fixed pipeline accepts.
 */
public final class CompileAnswer extends Answer {
    private final CompileView view;
    private final Optional<Diagram> diagram;

    private CompileAnswer(QuestionWorker worker, CompileView view, String verdict, Optional<Diagram> diagram) {
        super(worker, view, verdict);
        this.view = view;
        this.diagram = diagram;
    }

    /** For a yes, the flows and groups, as they were read back from the text for their proof. */
    public Optional<Ruleset> ruleset() {
        return view.flows().map(ProvedFlows::ruleset);
    }

    /** The size of the result and what was proved of it, or why there is none. */
    public List<String> remarks() {
        return view.remarks().stream().map(Diagnostic::printable).toList();
    }

    /** The decisions that were compiled, unless they went into a fixed pipeline. */
    public Optional<Diagram> diagram() {
        return diagram;
    }

    /** The options of {@link Flowproof#compile}. */
    public static final class Question {
        private final Settings settings;
        private final String file;
        private Style style = Style.SHARED;
        private int tables = Compilation.MOST_TABLES;
        private int bits = Integer.MAX_VALUE;
        private boolean hasOvsRegisters;
        private Optional<String> packets = Optional.empty();
        private int inPort = 1;
        private Optional<String> pipeline = Optional.empty();
        private Optional<String> overlay = Optional.empty();

        Question(Settings settings, Path program) {
            this.settings = settings;
            file = program.toString();
        }

        /** Compiles only what the packets of a file show, in flow syntax or pcap. The rest goes to the controller. */
        public Question packets(Path observed) {
            packets = Optional.of(observed.toString());
            return this;
        }

        /** Gives the ingress port of the packets that name none, if it is not 1. */
        public Question inPort(int port) {
            inPort = within(port, 1, Ports.MAX - 1, "--in-port");
            return this;
        }

        /** Makes one table, with a flow for each path, as Maple does. */
        public Question singleTable() {
            return style(Style.SINGLE_TABLE);
        }

        /** Makes a table and a register for each map, and a table of actions. */
        public Question noSharing() {
            return style(Style.DRAFT);
        }

        /** Uses Open vSwitch's registers, and not the metadata. */
        public Question ovsRegisters() {
            hasOvsRegisters = true;
            return this;
        }

        /** Says how many tables the switch has, if it is fewer than 254. */
        public Question maxTables(int most) {
            tables = within(most, 1, Compilation.MOST_TABLES, "--max-tables");
            return this;
        }

        /** Says how many bits of metadata or registers the switch has. */
        public Question maxBits(int most) {
            bits = within(most, 0, Integer.MAX_VALUE, "--max-bits");
            return this;
        }

        /** Fills a fixed pipeline or a Table Type Pattern, given as for {@link Flowproof#fit}. Only {@link #sizes} goes with it. */
        public Question pipeline(String fileOrName) {
            pipeline = Optional.of(fileOrName);
            return this;
        }

        /** Takes the sizes of that pipeline's tables from a YAML overlay. */
        public Question sizes(Path sizes) {
            overlay = Optional.of(sizes.toString());
            return this;
        }

        /** Compiles. Throws {@link LimitExceeded} for a program that takes too many flows. */
        public CompileAnswer ask() {
            Compilation.Target target = new Compilation.Target(style, tables, hasOvsRegisters, bits);
            if (pipeline.isPresent() && (packets.isPresent() || !target.equals(Compilation.Target.OPENFLOW))) {
                throw new BadInput("--pipeline", "fixes the tables, and so takes no other choice");
            } else if (pipeline.isEmpty() && overlay.isPresent()) {
                throw new BadInput("--sizes", "needs --pipeline");
            }
            return settings.run(worker -> {
                ComputationalLoad load = new ComputationalLoad(
                        RouteFiles.read(file, Source.read(file, Source::text), settings.warnings), worker.budget());
                return pipeline.map(fixed -> install(worker, load, fixed))
                        .orElseGet(() -> compile(worker, load, target));
            });
        }

        private CompileAnswer compile(QuestionWorker worker, ComputationalLoad load, Compilation.Target target) {
            Compilation compiled = packets.map(
                            path -> Compilation.of(load, path, PacketFiles.read(path, inPort), target))
                    .orElseGet(() -> Compilation.of(load, target));
            Diagram diagram = new Diagram(worker, () -> DecisionPicture.of(compiled.before(), compiled.after()));
            return new CompileAnswer(
                    worker, CompileView.of(compiled, packets.isPresent()), compiled.verdict(), Optional.of(diagram));
        }

        private CompileAnswer install(QuestionWorker worker, ComputationalLoad load, String fixed) {
            // Flows can match only on headers, so another field is refused before the search.
            Header.of(load.program());
            Installation answer = Installation.of(
                    load, PipelineFiles.parse(fixed, PipelineFiles.text(fixed), overlay), worker.theory());
            return new CompileAnswer(worker, CompileView.of(answer, fixed), answer.verdictOnFlows(), Optional.empty());
        }

        private Question style(Style chosen) {
            if (style != Style.SHARED && style != chosen) {
                throw new BadInput("compile", "--single-table and --no-sharing exclude each other");
            }
            style = chosen;
            return this;
        }

        private static int within(int number, long least, long most, String option) {
            if (number < least || number > most) {
                throw new BadInput(option, "must be from " + least + " to " + most);
            }
            return number;
        }
    }
}
