package flowproof.cli.jobs;

import flowproof.api.MapAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.EngineOptions;
import flowproof.cli.common.HtmlOption;
import flowproof.cli.common.Status;
import flowproof.engine.text.BadInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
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
public final class MapCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "TABLES", description = "Logical tables in YAML, or the BMv2 JSON that p4c writes.")
    Path file = Path.of("");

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

    public MapCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        MapAnswer.Question question =
                engine.of(common.flowproof(console)).map(file, target).objective(aim);
        for (String size : sizes) {
            int cut = size.lastIndexOf('=');
            if (cut < 0) {
                throw new BadInput("--size", "takes TABLE=N");
            }
            question.size(size.substring(0, cut), size.substring(cut + 1));
        }
        MapAnswer answer = (explain ? question.explain() : question).ask();
        html.write(answer);
        Optional<String> picture = svg == null ? Optional.empty() : answer.svg();
        if (svg != null && picture.isPresent()) {
            console.write(svg, picture.get());
        } else if (svg != null) {
            console.warn("there is no placement to draw");
        }
        return "-".equals(svg) && picture.isPresent() && !common.json
                ? Status.of(answer)
                : common.print(answer, console);
    }
}
