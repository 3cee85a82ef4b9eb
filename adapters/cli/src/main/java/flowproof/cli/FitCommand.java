package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.capacity.fitting.Minimum;
import flowproof.engine.compile.Installation;
import flowproof.engine.datalog.Theory;
import flowproof.engine.text.BadInput;
import flowproof.formats.capacity.Picture;
import flowproof.formats.compile.Compiler;
import flowproof.report.Pages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fit PROGRAM PIPELINE}. */
@Command(
        description = "Can this pipeline run this program? Of several, prints a matrix.",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 all fit, 1 one does not, 2 bad input, 3 undecided.",
            "Named pipelines: simple-dp, example-dp, ofdpa-bridging-routing, ofdpa-overlay, picos-ip-routing, picos-policy-routing.",
            "",
            "Example:",
            "  flowproof fit onPkt.route example-dp --explain --emit tables.json"
        })
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "2..*",
            paramLabel = "FILE",
            description = "Programs (.route), and pipelines in YAML, as Table Type Patterns, or by name.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--emit",
            paramLabel = "FILE",
            description = "Write the proved table contents as JSON; - prints them.")
    @Nullable
    String emit;

    @Option(
            names = "--flows",
            description = "Emit OpenFlow flows instead, as for a file named *.flows, if they are installable.")
    boolean flows;

    @Option(names = "--explain", description = "Show how the answer was derived.")
    boolean explain;

    @Option(names = "--minimize", description = "Find the fewest register bits, then rules, that hold each program.")
    boolean minimize;

    @Mixin
    CapacityInputs inputs = new CapacityInputs();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Mixin
    HtmlOption html = new HtmlOption();

    @Mixin
    CommonOptions common = new CommonOptions();

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Theory theory = engine.theory(common);
        CapacityInputs.Read read = inputs.read(files, console);
        if (read.programs().isEmpty()
                || read.pipelines().isEmpty()
                || (minimize && read.pipelines().size() > 1)
                || (emit != null && (files.size() > 2 || minimize))) {
            throw new BadInput(
                    "fit", "needs a program and a pipeline; --emit takes one of each, and --minimize one pipeline");
        }
        List<ComputationalLoad> loads = read.programs().stream()
                .map(program -> new ComputationalLoad(program, theory.budget()))
                .toList();
        if (minimize || files.size() > 2) {
            inputs.refusePictures("draws one pipeline for one program, without --minimize");
        }
        if (minimize) {
            return minimize(loads, read.pipelines().get(0), theory);
        }
        return files.size() == 2
                ? single(loads.get(0), read.pipelines().get(0), theory)
                : matrix(loads, read.pipelines(), theory);
    }

    private int single(ComputationalLoad load, Datapath pipeline, Theory theory) {
        Installation answer = Installation.of(load, pipeline, theory, Compiler::readBack);
        Fit fit = answer.fit();
        Map<String, Object> json = FitReport.json(answer);
        Premises premises = Premises.of(List.of(load), List.of(pipeline));
        json.putAll(premises.json());
        boolean wantsFlows = emit != null && (flows || emit.endsWith(".flows"));
        int status = wantsFlows ? FitReport.statusForFlows(answer) : Status.of(fit.verdict());
        if (emit != null && status == Status.YES && fit instanceof Fit.Fits fits) {
            String text = wantsFlows
                    ? String.join("\n", answer.flows().orElseThrow().lines()) + "\n"
                    : ContentsOutput.text(fits.contents());
            CapacityInputs.write(emit, text, console);
        }
        Supplier<Picture> picture =
                () -> Picture.of(pipeline, fit instanceof Fit.DoesNotFit no ? no.bottleneck() : List.of());
        html.write(out -> Pages.answer(
                load.program().name() + " on " + pipeline.name(),
                fit.verdict(),
                fit.reason(),
                sections(answer, picture.get(), premises),
                out));
        boolean drawn = inputs.draw(picture, console);
        if (drawn || ("-".equals(emit) && status == Status.YES)) {
            return status;
        }
        if (common.json) {
            console.json(json);
            return status;
        }
        console.headline(status, fit.verdict(), ": " + fit.reason());
        FitReport.lines(answer, explain).stream().skip(1).forEach(console::line);
        premises.print(console);
        return status;
    }

    private static List<Pages.Section> sections(Installation answer, Picture picture, Premises premises) {
        List<Pages.Section> sections = new ArrayList<>();
        Fit fit = answer.fit();
        if (fit instanceof Fit.Fits fits) {
            sections.add(Pages.Section.ofBars(
                    "Entries in each table",
                    fits.contents().pipeline().tables().stream()
                            .map(table ->
                                    new Pages.Bar(table.name(), fits.contents().entryCount(table), table.maxRules()))
                            .toList()));
            sections.add(Pages.Section.ofLines("Rules", List.of(FitReport.installability(answer))));
            sections.add(Pages.Section.ofLines("Derivation", fits.derivation()));
        } else if (fit instanceof Fit.DoesNotFit no) {
            sections.add(Pages.Section.ofLines("What would help", List.of(no.remedy())));
            sections.add(Pages.Section.ofLines("Derivation", no.derivation()));
        }
        sections.addAll(List.of(Pages.Section.ofPicture("The pipeline", picture.svg()), premises.section()));
        return sections;
    }

    private int matrix(List<ComputationalLoad> loads, List<Datapath> pipelines, Theory theory) {
        List<Fit> all = new ArrayList<>();
        List<Object> cells = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>(
                List.of(Stream.concat(Stream.of(""), pipelines.stream().map(Datapath::name))
                        .toList()));
        for (ComputationalLoad load : loads) {
            List<String> row = new ArrayList<>(List.of(load.program().name()));
            for (Datapath pipeline : pipelines) {
                Installation answer = Installation.of(load, pipeline, theory, Compiler::readBack);
                Fit fit = answer.fit();
                all.add(fit);
                row.add(fit.verdict());
                Map<String, Object> cell = object("program", load.program().name(), "pipeline", pipeline.name());
                cell.putAll(FitReport.json(answer));
                cells.add(cell);
            }
            rows.add(row);
        }
        Fit worst = all.stream()
                .max(Comparator.comparingInt(
                        fit -> fit instanceof Fit.DoesNotFit ? 2 : fit instanceof Fit.Undecided ? 1 : 0))
                .orElseThrow();
        Premises premises = Premises.of(loads, pipelines);
        html.write(out -> Pages.answer(
                "Programs on pipelines",
                worst.verdict(),
                worst.reason(),
                List.of(Pages.Section.ofRows("Verdicts", rows), premises.section()),
                out));
        if (common.json) {
            Map<String, Object> json = object("verdict", worst.verdict(), "reason", worst.reason(), "matrix", cells);
            json.putAll(premises.json());
            console.json(json);
        } else {
            console.table(rows);
            premises.print(console);
        }
        return Status.of(worst.verdict());
    }

    private int minimize(List<ComputationalLoad> loads, Datapath shape, Theory theory) {
        Optional<Minimum> found = Minimum.of(loads, shape, theory);
        if (found.isEmpty()) {
            Datapath roomy = Minimum.roomiest(shape);
            return single(
                    loads.stream()
                            .filter(load -> !(Fitting.decide(load, roomy, theory) instanceof Fit.Fits))
                            .findFirst()
                            .orElseThrow(),
                    roomy,
                    theory);
        }
        Minimum minimum = found.get();
        String reason = minimum.bits() + " register bits and " + minimum.rules() + " rules are enough"
                + (minimum.proved() ? ", and proved least" : "; fewer may be too");
        List<Datapath.Stage> tables = minimum.pipeline().tables();
        Premises premises = Premises.of(loads, List.of(shape));
        List<List<String>> rows = Stream.concat(
                        Stream.of(List.of("table", "register_bits", "max_rules")),
                        tables.stream()
                                .map(table -> List.of(
                                        table.name(),
                                        Integer.toString(table.bits()),
                                        table.maxRules().orElseThrow().toString())))
                .toList();
        html.write(out -> Pages.answer(
                "The least " + shape.name(),
                "fits",
                reason,
                List.of(Pages.Section.ofRows("Sizes", rows), premises.section()),
                out));
        if (common.json) {
            Map<String, Object> json = object(
                    "verdict",
                    "fits",
                    "reason",
                    reason,
                    "optimal",
                    minimum.proved(),
                    "tables",
                    tables.stream()
                            .map(table -> object(
                                    "name", table.name(), "register_bits", table.bits(), "max_rules", table.maxRules()))
                            .toList());
            json.putAll(premises.json());
            console.json(json);
        } else {
            console.headline(Status.YES, "fits", ": " + reason);
            console.table(rows);
            premises.print(console);
        }
        return Status.YES;
    }
}
