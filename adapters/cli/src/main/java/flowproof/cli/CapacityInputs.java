package flowproof.cli;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.formats.capacity.Picture;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.source.WholeFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code capacity} and {@code fit} share, and the reading of their files. */
final class CapacityInputs {

    @Option(
            names = "--sizes",
            paramLabel = "FILE",
            description = "A YAML overlay that gives a pipeline's tables their sizes.")
    @Nullable
    String overlay;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw the graph as SVG; - prints it.")
    @Nullable
    String svg;

    @Option(names = "--dot", paramLabel = "FILE", description = "Draw the graph for Graphviz; - prints it.")
    @Nullable
    String dot;

    /** The programs and pipelines among some files, told apart by their content. */
    record Read(List<RouteProgram> programs, List<Datapath> pipelines) {}

    Read read(List<String> files, Console console) {
        Read read = new Read(new ArrayList<>(), new ArrayList<>());
        Faults faults = new Faults();
        for (String file : files) {
            try {
                String text = PipelineFiles.text(file);
                if (RouteFiles.isProgram(file, text)) {
                    read.programs().add(RouteFiles.read(file, text, console::warn));
                } else {
                    read.pipelines().add(PipelineFiles.parse(file, text, Optional.ofNullable(overlay)));
                }
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
            }
        }
        faults.check();
        return read;
    }

    /** Returns whether a picture has taken the place of the report on standard output. */
    boolean draw(Supplier<Picture> picture, Console console) {
        Optional.ofNullable(svg).ifPresent(file -> write(file, picture.get().svg(), console));
        Optional.ofNullable(dot).ifPresent(file -> write(file, picture.get().dot(), console));
        return "-".equals(svg) || "-".equals(dot);
    }

    /** For a report that has no picture, so that neither option goes unheeded. */
    void refusePictures(String why) {
        if (svg != null || dot != null) {
            throw new BadInput(svg != null ? "--svg" : "--dot", why);
        }
    }

    static void write(String file, String text, Console console) {
        if (file.equals("-")) {
            console.out().print(text);
        } else {
            WholeFile.write(Path.of(file), false, out -> out.write(text));
        }
    }
}
