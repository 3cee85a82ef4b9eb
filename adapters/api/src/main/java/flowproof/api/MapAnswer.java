package flowproof.api;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.placement.search.Mapper;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import flowproof.formats.placement.ChipFiles;
import flowproof.formats.placement.TableFiles;
import flowproof.report.programs.MapView;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Where the tables of a P4 program go on a chip. */
public final class MapAnswer extends Answer {
    private final MapView view;

    /**
     * The part of a table that lies in one place.
     *
     * @param table the table's name
     * @param stage counted from 1
     * @param memory the kind of memory, as the chip calls it
     * @param entries how many of the table's entries it holds
     * @param blocks how many blocks of that memory they take
     */
    public record Part(String table, int stage, String memory, long entries, long blocks) {}

    private MapAnswer(QuestionWorker worker, MapView view) {
        super(worker, view, view.mapping().verdict());
        this.view = view;
    }

    /** For a yes, the placement, which has been checked against the chip's numbers. */
    public List<Part> parts() {
        return placed().stream()
                .flatMap(placed -> placed.placement().pieces().stream())
                .map(piece -> new Part(piece.table(), piece.stage(), piece.memory(), piece.entries(), piece.blocks()))
                .toList();
    }

    /** For a yes, how many stages the placement takes. */
    public OptionalInt stages() {
        return placed().stream().mapToInt(placed -> placed.placement().stages()).findAny();
    }

    /** Whether there is a placement, and it is proved best for the objective. */
    public boolean isOptimal() {
        return placed().filter(Mapping.Placed::isOptimal).isPresent();
    }

    /** For a no, tables that do not fit even without the others. */
    public List<String> conflict() {
        return view.mapping() instanceof Mapping.Refused refused ? List.copyOf(refused.conflict()) : List.of();
    }

    /** For a yes, a picture of the stages. */
    public Optional<String> svg() {
        return view.svg();
    }

    private Optional<Mapping.Placed> placed() {
        return view.mapping() instanceof Mapping.Placed placed ? Optional.of(placed) : Optional.empty();
    }

    /** The options of {@link Flowproof#map}. The search ends at the time limit, or after 40 s if there is none, with its best so far. */
    public static final class Question {
        private static final Duration USUAL_TIME = Duration.ofSeconds(40);

        private final Settings settings;
        private final String file;
        private final String target;
        private final Map<String, String> sizes = new LinkedHashMap<>();
        private String objective = "stages";
        private boolean explains;

        Question(Settings settings, Path tables, String target) {
            this.settings = settings;
            file = tables.toString();
            this.target = target;
        }

        /** Aims at the fewest {@code stages}, blocks of {@code memory} or cycles of {@code latency}; or at {@code spare} or {@code spare=TABLE}. */
        public Question objective(String aim) {
            objective = aim;
            return this;
        }

        /** Tries another number of entries for a table, written as in its YAML. */
        public Question size(String table, String entries) {
            sizes.remove(table);
            sizes.put(table, entries);
            return this;
        }

        /** Has the text list the dependencies, and for BMv2 how each is derived. */
        public Question explain() {
            explains = true;
            return this;
        }

        /** Places the tables. */
        public MapAnswer ask() {
            if (explains && !settings.engine.equals(DatalogEngine.EMBEDDED)) {
                throw new BadInput("--explain", "needs the embedded engine");
            }
            return settings.run(worker -> {
                Chip chip = ChipFiles.read(target);
                TableFiles.Read read = TableFiles.read(file, worker.theory(), settings.warnings);
                TableGraph program = resized(read.program());
                Objective aim = Objective.parse(objective, program, "--objective");
                Mapper.unchecked(program, chip).ifPresent(settings.warnings);
                Budget budget = worker.budget();
                Mapping mapping = Mapper.map(
                        program, chip, aim, budget.deadline().isPresent() ? budget : budget.within(USUAL_TIME));
                List<String> explanation = explains ? MapView.explain(program, read.facts()) : List.of();
                return new MapAnswer(worker, new MapView(file + " on " + target, program, aim, mapping, explanation));
            });
        }

        private TableGraph resized(TableGraph read) {
            TableGraph program = read;
            for (Map.Entry<String, String> size : sizes.entrySet()) {
                try {
                    program = program.sized(
                            program.keyedTable(size.getKey(), "--size"),
                            TableFiles.count(size.getValue(), "a size", 1, TableFiles.MOST_ENTRIES));
                } catch (Misread fault) {
                    throw new BadInput("--size", fault.reason());
                }
            }
            return program;
        }
    }
}
