package flowproof.engine.audit;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The pipeline of a switch, and what is asked of it.
 *
 * @param numbers the OpenFlow table that each of its tables is
 * @param headroom the percentage of each table that must stay free
 * @param programs those that it must be able to run
 */
public record Hardware(Datapath pipeline, Map<String, Integer> numbers, int headroom, List<RouteProgram> programs) {
    public Optional<Datapath.Stage> stage(int number) {
        return pipeline.tables().stream()
                .filter(table -> numbers.getOrDefault(table.name(), -1) == number)
                .findAny();
    }
}
