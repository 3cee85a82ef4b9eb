package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.ClassCounts;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.report.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The answer of {@code capacity} for a program. */
public record ClassCountsView(RouteProgram program, ClassCounts counts) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(program.name()));
        counts.rows().forEach(row -> lines.add(line(row)));
        for (ClassCounts.Branch branch : counts.branches()) {
            lines.addAll(List.of("", "if " + branch.condition()));
            branch.rows().forEach(row -> lines.add(line(row)));
        }
        program.samples().forEach(sample -> lines.add("classes are those of a seeded sample of " + sample));
        counts.limits().forEach(limit -> lines.add("undecided: " + limit));
        return lines;
    }

    @Override
    public Object json() {
        Map<String, Object> json = object("sets", counts.rows());
        if (!counts.branches().isEmpty()) {
            json.put(
                    "branches",
                    counts.branches().stream()
                            .map(branch -> object("condition", branch.condition(), "sets", branch.rows()))
                            .toList());
        }
        json.putAll(object("samples", program.samples(), "undecided", counts.limits()));
        return json;
    }

    private static String line(ClassCounts.Row row) {
        return "  {" + String.join(", ", row.fields()) + "}: scope " + row.scope() + ", classes "
                + row.classes().map(String::valueOf).orElse("?") + ", bound " + row.bound();
    }
}
