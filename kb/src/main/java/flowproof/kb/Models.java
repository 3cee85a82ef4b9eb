package flowproof.kb;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.RouteProgram;
import java.util.Map;
import java.util.Optional;

/** Reads the programs and pipelines whose texts are stored. It never reads a file. */
public interface Models {
    /** The texts are the program's own under the name "", and those of its maps. */
    RouteProgram program(String name, Map<String, String> texts);

    Datapath pipeline(String name, String text);

    /** The text of a pipeline that ships with the product. */
    Optional<String> shippedPipeline(String name);

    /** Changes whenever the product's answers may. */
    String version();
}
