package flowproof.cli.jobs;

import flowproof.api.Diagram;
import flowproof.cli.common.Console;
import flowproof.engine.text.BadInput;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code capacity} and {@code fit} share. */
final class CapacityOptions {

    @Option(
            names = "--sizes",
            paramLabel = "FILE",
            description = "A YAML overlay that gives a pipeline's tables their sizes.")
    @Nullable
    Path overlay;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw the graph as SVG; - prints it.")
    @Nullable
    String svg;

    @Option(names = "--dot", paramLabel = "FILE", description = "Draw the graph for Graphviz; - prints it.")
    @Nullable
    String dot;

    /** Returns whether a picture has taken the place of the report on standard output. */
    boolean draw(Diagram diagram, Console console) {
        Optional.ofNullable(svg).ifPresent(file -> console.write(file, diagram.svg()));
        Optional.ofNullable(dot).ifPresent(file -> console.write(file, diagram.dot()));
        return "-".equals(svg) || "-".equals(dot);
    }

    /** For a report that has no picture, so that neither option goes unheeded. */
    void refusePictures(String why) {
        if (svg != null || dot != null) {
            throw new BadInput(svg != null ? "--svg" : "--dot", why);
        }
    }
}
