package flowproof.api;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Minimum;
import flowproof.engine.compile.FitMatrix;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import flowproof.formats.capacity.ProgramsAndPipelines;
import flowproof.report.programs.ContentsJson;
import flowproof.report.programs.FitMatrixView;
import flowproof.report.programs.FitView;
import flowproof.report.programs.MinimumView;
import flowproof.report.view.View;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Whether pipelines can run routing programs. It is a yes if each can run each, and a no if one cannot run one. */
public final class FitAnswer extends Answer {
    private final List<Cell> cells;
    private final Optional<FitView> single;

    /**
     * One program on one pipeline.
     *
     * @param program its name
     * @param pipeline its name
     * @param status whether the tables have room for contents that are proved equal to the program
     * @param reason why, in words
     * @param tables for a yes, what each table holds
     * @param bottleneck for a no, the tables that the reason is about
     * @param flows the OpenFlow rules, if some were found that the pipeline accepts
     */
    public record Cell(
            String program,
            String pipeline,
            Status status,
            String reason,
            List<Table> tables,
            List<String> bottleneck,
            Optional<Ruleset> flows) {}

    /**
     * The use of one table.
     *
     * @param name as the pipeline calls it
     * @param entries how many it holds, or with {@link Question#minimize} how many it needs room for
     * @param registerBits the width of the register that it writes
     */
    public record Table(String name, BigInteger entries, int registerBits) {}

    private FitAnswer(QuestionWorker worker, View view, String verdict, List<Cell> cells) {
        super(worker, view, verdict);
        this.cells = cells;
        single = view instanceof FitView one ? Optional.of(one) : Optional.empty();
    }

    /** Program by program. */
    public List<Cell> cells() {
        return cells;
    }

    /** For one program that fits one pipeline, the proved entries of each table as JSON. */
    public Optional<String> contentsJson() {
        return worker.run(() -> single.flatMap(one -> one.cell().installation().fit() instanceof Fit.Fits fits
                ? Optional.of(ContentsJson.text(fits.contents()))
                : Optional.empty()));
    }

    /** For one program on one pipeline, the rules in the syntax of ovs-ofctl, if they are installable. */
    public Optional<String> flowsText() {
        return single.flatMap(one -> one.cell().installation().flows())
                .map(flows -> String.join("\n", flows.lines()) + "\n");
    }

    /** For one program on one pipeline, that pipeline with its bottleneck. */
    public Optional<Diagram> diagram() {
        return single.map(one -> new Diagram(worker, one::picture));
    }

    private static Cell cell(FitMatrix.Cell cell) {
        Fit fit = cell.installation().fit();
        List<Table> tables = new ArrayList<>();
        if (fit instanceof Fit.Fits fits) {
            fits.contents()
                    .pipeline()
                    .tables()
                    .forEach(table ->
                            tables.add(new Table(table.name(), fits.contents().entryCount(table), table.bits())));
        }
        return new Cell(
                cell.program().name(),
                cell.pipeline().name(),
                statusOf(fit.verdict()),
                fit.reason(),
                List.copyOf(tables),
                fit instanceof Fit.DoesNotFit no ? List.copyOf(no.bottleneck()) : List.of(),
                cell.installation().flows().map(ProvedFlows::ruleset));
    }

    /** The options of {@link Flowproof#fit}. */
    public static final class Question {
        private final Settings settings;
        private final List<String> files;
        private Optional<String> overlay = Optional.empty();
        private boolean explains;
        private boolean minimizes;
        private boolean needsFlows;

        Question(Settings settings, List<String> files) {
            this.settings = settings;
            this.files = files;
        }

        /** Takes the sizes of the pipelines' tables from a YAML overlay. */
        public Question sizes(Path file) {
            overlay = Optional.of(file.toString());
            return this;
        }

        /** Has the text show how the answer was derived. */
        public Question explain() {
            explains = true;
            return this;
        }

        /** Finds the fewest register bits, and then rules, with which one pipeline's shape holds each program. */
        public Question minimize() {
            minimizes = true;
            return this;
        }

        /** For one program on one pipeline, gives a yes only if there are also flows that the pipeline accepts. */
        public Question flows() {
            needsFlows = true;
            return this;
        }

        /** Decides. */
        public FitAnswer ask() {
            return settings.run(worker -> {
                ProgramsAndPipelines read = ProgramsAndPipelines.read(files, overlay, settings.warnings);
                if (read.programs().isEmpty()
                        || read.pipelines().isEmpty()
                        || (minimizes && read.pipelines().size() > 1)) {
                    throw new BadInput("fit", "needs a program and a pipeline, and --minimize takes only one pipeline");
                } else if (needsFlows && (minimizes || files.size() > 2)) {
                    throw new BadInput("--flows", "takes one program and one pipeline, without --minimize");
                }
                List<ComputationalLoad> loads = read.programs().stream()
                        .map(program -> new ComputationalLoad(program, worker.budget()))
                        .toList();
                if (minimizes) {
                    return minimum(worker, loads, read);
                }
                FitMatrix matrix = FitMatrix.of(loads, read.pipelines(), worker.theory());
                if (files.size() == 2) {
                    return single(worker, matrix);
                }
                View view = new FitMatrixView(matrix, read.programs(), read.pipelines());
                return new FitAnswer(
                        worker,
                        view,
                        matrix.worst().verdict(),
                        matrix.cells().stream().map(FitAnswer::cell).toList());
            });
        }

        private FitAnswer single(QuestionWorker worker, FitMatrix matrix) {
            FitMatrix.Cell only = matrix.cells().get(0);
            String verdict = needsFlows
                    ? only.installation().verdictOnFlows()
                    : only.installation().fit().verdict();
            return new FitAnswer(worker, new FitView(only, explains), verdict, List.of(cell(only)));
        }

        private FitAnswer minimum(QuestionWorker worker, List<ComputationalLoad> loads, ProgramsAndPipelines read) {
            Datapath shape = read.pipelines().get(0);
            Optional<Minimum> found = Minimum.of(loads, shape, worker.theory());
            if (found.isEmpty()) {
                return single(worker, FitMatrix.ofFirstMisfit(loads, shape, worker.theory()));
            }
            MinimumView view = new MinimumView(found.get(), read.programs(), shape);
            List<Table> tables = found.get().pipeline().tables().stream()
                    .map(table -> new Table(table.name(), table.maxRules().orElseThrow(), table.bits()))
                    .toList();
            List<Cell> cells = read.programs().stream()
                    .map(program -> new Cell(
                            program.name(),
                            shape.name(),
                            Status.YES,
                            view.reason(),
                            tables,
                            List.of(),
                            Optional.empty()))
                    .toList();
            return new FitAnswer(worker, view, "fits", cells);
        }
    }
}
