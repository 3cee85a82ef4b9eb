package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.datalog.Theory;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.placement.search.Mapper;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import flowproof.formats.placement.ChipFiles;
import flowproof.formats.placement.TableFiles;
import flowproof.report.Pages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code map TABLES --target CHIP}. */
@Command(
        description = "Where on the chip does each P4 table go?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 fits, 1 does not fit, 2 bad input, 3 undecided.",
            "The search stops after 40 s, or at --timeout, with the best placement so far and its bound.",
            "",
            "Example:",
            "  flowproof map router.json --target rmt --size ipv4_lpm=200000 --svg stages.svg"
        })
final class MapCommand implements Callable<Integer> {
    private static final Duration USUAL_TIME = Duration.ofSeconds(40);

    private final Console console;

    @Parameters(paramLabel = "TABLES", description = "Logical tables in YAML, or the BMv2 JSON that p4c writes.")
    String file = "";

    @Option(names = "--target", required = true, paramLabel = "rmt|flexpipe|CHIP.yaml", description = "The chip.")
    String target = "";

    @Option(
            names = "--objective",
            paramLabel = "AIM",
            description =
                    "The fewest stages (the default), blocks of memory, or cycles of latency; or spare: the most free bits; or spare=TABLE: the most entries in that table.")
    String aim = "stages";

    @Option(names = "--size", paramLabel = "TABLE=N", description = "Try another size for a table. Repeatable.")
    List<String> sizes = new ArrayList<>();

    @Option(names = "--explain", description = "Also list the dependencies, and for BMv2 how each is derived.")
    boolean explain;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw the stages as SVG; - prints it.")
    @Nullable
    String svg;

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    MapCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (explain && !engine.isEmbedded()) {
            throw new BadInput("--explain", "needs the embedded engine");
        }
        Theory theory = engine.theory(common);
        Chip chip = ChipFiles.read(target);
        TableFiles.Read read = TableFiles.read(file, theory, console::warn);
        TableGraph program = read.program();
        for (String size : sizes) {
            program = sized(program, size);
        }
        Objective objective = objective(program);
        Mapper.unchecked(program, chip).ifPresent(console::warn);
        MapReport report = new MapReport(
                Mapper.map(
                        program,
                        chip,
                        objective,
                        common.timeout == null ? theory.budget().within(USUAL_TIME) : theory.budget()),
                objective);
        html.write(
                out -> Pages.answer(file + " on " + target, report.verdict(), report.reason(), report.sections(), out));
        if (svg != null) {
            String where = svg;
            report.svg()
                    .ifPresentOrElse(
                            picture -> CapacityInputs.write(where, picture, console),
                            () -> console.warn("there is no placement to draw"));
        }
        if (common.json) {
            Map<String, Object> json = report.json();
            json.put(
                    "dependencies",
                    program.dependencies().stream()
                            .map(each -> object(
                                    "from",
                                    each.from(),
                                    "to",
                                    each.to(),
                                    "kind",
                                    each.cause(),
                                    "fields",
                                    each.fields()))
                            .toList());
            console.json(json);
        } else if (!"-".equals(svg) || report.svg().isEmpty()) {
            report.print(console);
            for (Dependency each : explain ? program.dependencies() : List.<Dependency>of()) {
                console.line(each.to() + " waits for " + each.from() + ": " + each.reason());
                read.facts().ifPresent(facts -> facts.explain(each).lines().forEach(line -> console.line("  " + line)));
            }
        }
        return Status.of(report.verdict());
    }

    private static TableGraph sized(TableGraph program, String size) {
        int cut = size.lastIndexOf('=');
        try {
            if (cut < 0) {
                throw new Misread("takes TABLE=N");
            }
            return program.sized(
                    table(program, size.substring(0, cut), "--size"),
                    TableFiles.count(size.substring(cut + 1), "a size", 1, TableFiles.MOST_ENTRIES));
        } catch (Misread fault) {
            throw new BadInput("--size", fault.reason());
        }
    }

    private Objective objective(TableGraph program) {
        String[] parts = aim.split("[=: ]", 2);
        Objective.Aim named = Stream.of(Objective.Aim.values())
                .filter(each ->
                        each.name().equalsIgnoreCase(parts[0]) && (parts.length == 1 || each == Objective.Aim.SPARE))
                .findAny()
                .orElseThrow(() -> new BadInput("--objective", "is stages, memory, latency, spare or spare=TABLE"));
        return new Objective(
                named, Stream.of(parts).skip(1).findAny().map(name -> table(program, name, "--objective")));
    }

    /** By its whole name, or by the end of it where p4c has put the names of controls before. */
    private static String table(TableGraph program, String name, String option) {
        List<LogicalTable> found = program.table(name).map(List::of).orElseGet(() -> program.tables().stream()
                .filter(table -> table.name().endsWith("." + name))
                .toList());
        if (found.size() != 1 || !found.get(0).hasKey()) {
            throw new BadInput(
                    option,
                    found.isEmpty()
                            ? "there is no table named " + name
                            : found.size() == 1
                                    ? name + " has no key, and so no entries"
                                    : name + " could be "
                                            + found.stream()
                                                    .map(LogicalTable::name)
                                                    .collect(Collectors.joining(" or ")));
        }
        return found.get(0).name();
    }
}
