package flowproof.kb.model;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the programs, pipelines and switches whose texts are stored. */
public interface ModelReader {
    /** The texts are the program's own under the name "", and those of its maps. */
    RouteProgram program(String name, Map<String, String> texts);

    Datapath pipeline(String name, String text);

    SwitchModel switchModel(SourceInfo source, List<SourceFile> files);

    /** A switch that was stored without its files, from its facts. Throws {@link BadInput} if they are not enough. */
    SwitchModel recover(SourceInfo source, List<List<Object>> flows, List<List<Object>> ports);

    /** The text of a pipeline that ships with the product. */
    Optional<String> shippedPipeline(String name);

    /** Changes whenever the product's answers may. */
    String version();
}
