package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.atoms.FlowGraph;
import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.formats.capacity.Picture;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code capacity PROGRAM}, {@code capacity PIPELINE} and {@code capacity PIPELINE PIPELINE}. */
@Command(
        description = "How much does a program need, or a pipeline offer? Of two pipelines: does one dominate?",
        sortOptions = false,
        footer = {"", "Example:", "  flowproof capacity onPkt.route --fields srcIP,srcPort --svg graph.svg"})
final class CapacityCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "1..2",
            paramLabel = "FILE",
            description = "A .route program; or a pipeline in YAML, as a Table Type Pattern, or by name.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--fields",
            paramLabel = "A,B",
            description = "A set of a program's fields (default: each alone, then all). Repeatable.")
    List<String> sets = new ArrayList<>();

    @Option(names = "--branches", description = "Also each branch of a program by itself.")
    boolean branches;

    @Mixin
    CapacityInputs inputs = new CapacityInputs();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    CapacityCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Theory theory = engine.theory(common);
        CapacityInputs.Read read = inputs.read(files, console);
        if (read.pipelines().size() == 2) {
            inputs.refusePictures("draws one program or one pipeline");
            Datapath a = read.pipelines().get(0);
            Datapath b = read.pipelines().get(1);
            List<Boolean> dominates = List.of(Capacity.dominates(a, b, theory), Capacity.dominates(b, a, theory));
            List<String> lines = List.of(
                    a.name() + (dominates.get(0) ? " dominates " : " does not dominate ") + b.name(),
                    b.name() + (dominates.get(1) ? " dominates " : " does not dominate ") + a.name());
            return report(
                    object("a_dominates_b", dominates.get(0), "b_dominates_a", dominates.get(1)), lines, Status.YES);
        }
        if (files.size() > 1 || (read.programs().isEmpty() && !sets.isEmpty())) {
            throw new BadInput(
                    "capacity",
                    "takes one program, or one or two pipelines without --fields; fit takes a program and a pipeline");
        }
        return read.programs().isEmpty()
                ? pipeline(read.pipelines().get(0), theory)
                : program(new ComputationalLoad(read.programs().get(0), theory.budget()));
    }

    private int pipeline(Datapath pipeline, Theory theory) {
        Capacity capacity = Capacity.of(pipeline, theory);
        List<String> lines = new ArrayList<>(
                List.of(pipeline.name() + ": " + Console.count(pipeline.tables().size(), "table") + ", "
                        + Console.count(capacity.paths().size(), "path")));
        for (Capacity.Route path : capacity.paths()) {
            lines.addAll(List.of("", String.join(" > ", path.tables())));
            path.closures()
                    .forEach(closure -> lines.add(
                            "  {" + String.join(", ", closure.fields()) + "} at " + String.join(", ", closure.tables())
                                    + ": scope " + shown(closure.scope()) + ", classes " + shown(closure.classes())));
        }
        pipeline.assumptions().forEach(assumption -> lines.add("assumed: " + assumption));
        Object paths = capacity.paths().stream()
                .map(path -> object(
                        "tables",
                        path.tables(),
                        "closures",
                        path.closures().stream()
                                .map(closure -> object(
                                        "fields",
                                        closure.fields(),
                                        "tables",
                                        closure.tables(),
                                        "scope",
                                        closure.scope(),
                                        "classes",
                                        closure.classes()))
                                .toList()))
                .toList();
        return inputs.draw(() -> Picture.of(pipeline, capacity.narrowest()), console)
                ? Status.YES
                : report(object("paths", paths, "assumptions", pipeline.assumptions()), lines, Status.YES);
    }

    private int program(ComputationalLoad load) {
        RouteProgram program = load.program();
        List<Set<String>> asked = sets.isEmpty()
                ? load.usualSets()
                : sets.stream().map(set -> load.keys(set, "--fields")).toList();
        FlowGraph graph = FlowGraph.of(program.result(), true);
        if (inputs.draw(() -> Picture.of(graph, graph.cut(asked.get(0)).variables()), console)) {
            return Status.YES;
        }
        List<String> lines = new ArrayList<>(List.of(program.name()));
        Set<String> limits = new LinkedHashSet<>();
        Map<String, Object> result = object("sets", measure(load, program.result(), asked, lines, limits));
        if (branches) {
            result.put(
                    "branches",
                    program.graph().branches(program.result(), test -> true, 64).stream()
                            .map(branch -> {
                                lines.addAll(List.of("", "if " + branch.condition()));
                                return object(
                                        "condition",
                                        branch.condition(),
                                        "sets",
                                        measure(load, branch.result(), asked, lines, limits));
                            })
                            .toList());
        }
        program.samples().forEach(sample -> lines.add("classes are those of a seeded sample of " + sample));
        limits.forEach(limit -> lines.add("undecided: " + limit));
        result.putAll(object("samples", program.samples(), "undecided", limits));
        return report(result, lines, limits.isEmpty() ? Status.YES : Status.UNDECIDED);
    }

    private static List<Map<String, Object>> measure(
            ComputationalLoad load, Vertex result, List<Set<String>> asked, List<String> lines, Set<String> limits) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Set<String> keys : asked.stream().distinct().toList()) {
            Optional<Integer> classes = Optional.empty();
            try {
                load.actions();
                classes = Optional.of(load.classes(result, keys).count());
            } catch (LimitExceeded limit) {
                limits.add(limit.reason());
            }
            BigInteger bound = ComputationalLoad.bound(result, keys);
            rows.add(object(
                    "fields",
                    load.program().fields().stream()
                            .filter(field -> keys.contains(field.key()))
                            .map(MatchField::name)
                            .toList(),
                    "scope",
                    load.scope(keys),
                    "classes",
                    classes,
                    "bound",
                    bound));
            lines.add("  {" + load.names(keys) + "}: scope " + load.scope(keys) + ", classes "
                    + classes.map(String::valueOf).orElse("?") + ", bound " + bound);
        }
        return rows;
    }

    private static String shown(Optional<BigInteger> limit) {
        return limit.map(BigInteger::toString).orElse("any");
    }

    private int report(Object json, List<String> lines, int status) {
        if (common.json) {
            console.json(json);
        } else {
            lines.forEach(console::line);
        }
        return status;
    }
}
