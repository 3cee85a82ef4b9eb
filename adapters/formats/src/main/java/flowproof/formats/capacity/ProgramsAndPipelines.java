package flowproof.formats.capacity;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The routing programs and the pipelines among some files, told apart by their content. */
public record ProgramsAndPipelines(List<RouteProgram> programs, List<Datapath> pipelines) {
    /** The overlay gives the pipelines' tables their sizes. Throws {@link BadInput} with the faults of all files. */
    public static ProgramsAndPipelines read(List<String> files, Optional<String> overlay, Consumer<String> warnings) {
        List<RouteProgram> programs = new ArrayList<>();
        List<Datapath> pipelines = new ArrayList<>();
        Faults faults = new Faults();
        for (String file : files) {
            try {
                String text = PipelineFiles.text(file);
                if (RouteFiles.isProgram(file, text)) {
                    programs.add(RouteFiles.read(file, text, warnings));
                } else {
                    pipelines.add(PipelineFiles.parse(file, text, overlay));
                }
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
            }
        }
        faults.check();
        return new ProgramsAndPipelines(programs, pipelines);
    }
}
