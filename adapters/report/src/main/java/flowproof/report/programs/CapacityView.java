package flowproof.report.programs;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.Datapath;
import flowproof.report.view.View;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The answer of {@code capacity} for a pipeline. */
public record CapacityView(Datapath pipeline, Capacity capacity) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(pipeline.name() + ": " + count(pipeline.tables().size(), "table") + ", "
                + count(capacity.paths().size(), "path"));
        for (var path : capacity.paths()) {
            lines.addAll(List.of("", String.join(" > ", path.tables())));
            for (Capacity.Closure closure : path.closures()) {
                lines.add("  {" + String.join(", ", closure.fields()) + "} at " + String.join(", ", closure.tables())
                        + ": scope " + shown(closure.scope()) + ", classes " + shown(closure.classes()));
            }
        }
        pipeline.assumptions().forEach(assumption -> lines.add("assumed: " + assumption));
        return lines;
    }

    @Override
    public Object json() {
        List<Map<String, Object>> paths = capacity.paths().stream()
                .map(path -> object(
                        "tables",
                        path.tables(),
                        "closures",
                        path.closures().stream().map(CapacityView::json).toList()))
                .toList();
        return object("paths", paths, "assumptions", pipeline.assumptions());
    }

    private static Object json(Capacity.Closure closure) {
        return object(
                "fields",
                closure.fields(),
                "tables",
                closure.tables(),
                "scope",
                closure.scope(),
                "classes",
                closure.classes());
    }

    private static String shown(Optional<BigInteger> limit) {
        return limit.map(BigInteger::toString).orElse("any");
    }
}
