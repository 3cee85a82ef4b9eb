package flowproof.api;

import flowproof.engine.atoms.FlowGraph;
import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.ClassCounts;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.formats.capacity.Picture;
import flowproof.formats.capacity.ProgramsAndPipelines;
import flowproof.report.programs.CapacityView;
import flowproof.report.programs.ClassCountsView;
import flowproof.report.programs.DominanceView;
import flowproof.report.view.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The characteristic function of a program or a pipeline, or the dominance of two pipelines. The figures are in the JSON. It is
 * undecided if some exact count of classes is missing.
 */
public final class CapacityAnswer extends Answer {
    private final Optional<Diagram> diagram;

    private CapacityAnswer(QuestionWorker worker, View view, Status status, Optional<Supplier<Picture>> picture) {
        super(worker, view, status);
        diagram = picture.map(drawing -> new Diagram(worker, drawing));
    }

    /** There is none for two pipelines. */
    public Optional<Diagram> diagram() {
        return diagram;
    }

    /** The options of {@link Flowproof#capacity}. */
    public static final class Question {
        private final Settings settings;
        private final List<String> files;
        private final List<String> sets = new ArrayList<>();
        private Optional<String> overlay = Optional.empty();
        private boolean byBranch;

        Question(Settings settings, List<String> files) {
            this.settings = settings;
            this.files = files;
        }

        /** Adds a set of a program's fields, with commas between them. Without any, it takes each field alone, and then all. */
        public Question fields(String names) {
            sets.add(names);
            return this;
        }

        /** Also measures each branch of a program by itself. */
        public Question branches() {
            byBranch = true;
            return this;
        }

        /** Takes the sizes of a pipeline's tables from a YAML overlay. */
        public Question sizes(Path file) {
            overlay = Optional.of(file.toString());
            return this;
        }

        /** Measures. */
        public CapacityAnswer ask() {
            return settings.run(worker -> {
                ProgramsAndPipelines read = ProgramsAndPipelines.read(files, overlay, settings.warnings);
                if (files.size() == 1 && read.programs().size() == 1) {
                    return program(worker, read.programs().get(0));
                } else if (files.size() == 1 && sets.isEmpty()) {
                    return pipeline(worker, read.pipelines().get(0));
                } else if (files.size() == 2 && read.pipelines().size() == 2) {
                    return dominance(
                            worker, read.pipelines().get(0), read.pipelines().get(1));
                }
                throw new BadInput(
                        "capacity",
                        "takes one program, or one or two pipelines without --fields; fit takes a program and a pipeline");
            });
        }

        private CapacityAnswer program(QuestionWorker worker, RouteProgram program) {
            ComputationalLoad load = new ComputationalLoad(program, worker.budget());
            List<Set<String>> asked = sets.isEmpty()
                    ? load.usualSets()
                    : sets.stream().map(set -> load.keys(set, "--fields")).toList();
            ClassCounts counts = ClassCounts.of(load, asked, byBranch);
            Supplier<Picture> picture = () -> {
                FlowGraph graph = FlowGraph.of(program.result(), true);
                return Picture.of(graph, graph.cut(asked.get(0)).variables());
            };
            Status status = counts.limits().isEmpty() ? Status.YES : Status.UNDECIDED;
            return new CapacityAnswer(worker, new ClassCountsView(program, counts), status, Optional.of(picture));
        }

        private static CapacityAnswer pipeline(QuestionWorker worker, Datapath pipeline) {
            Capacity capacity = Capacity.of(pipeline, worker.theory());
            return new CapacityAnswer(
                    worker,
                    new CapacityView(pipeline, capacity),
                    Status.YES,
                    Optional.of(() -> Picture.of(pipeline, capacity.narrowest())));
        }

        private static CapacityAnswer dominance(QuestionWorker worker, Datapath a, Datapath b) {
            View view = new DominanceView(
                    a.name(),
                    b.name(),
                    Capacity.dominates(a, b, worker.theory()),
                    Capacity.dominates(b, a, worker.theory()));
            return new CapacityAnswer(worker, view, Status.YES, Optional.empty());
        }
    }
}
