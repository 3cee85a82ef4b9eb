package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.fitting.Minimum;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The answer of {@code fit --minimize}: the least sizes of a shape of pipeline. */
public record MinimumView(Minimum minimum, List<RouteProgram> programs, Datapath shape) implements View {
    public String reason() {
        return minimum.bits() + " register bits and " + minimum.rules() + " rules are enough"
                + (minimum.proved() ? ", and proved least" : "; fewer may be too");
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("fits: " + reason()));
        lines.addAll(Text.table(rows()));
        lines.addAll(premises().indented());
        return lines;
    }

    @Override
    public Object json() {
        List<Map<String, Object>> tables = minimum.pipeline().tables().stream()
                .map(table ->
                        object("name", table.name(), "register_bits", table.bits(), "max_rules", table.maxRules()))
                .toList();
        Map<String, Object> json =
                object("verdict", "fits", "reason", reason(), "optimal", minimum.proved(), "tables", tables);
        json.putAll(premises().json());
        return json;
    }

    @Override
    public void html(Writer out) {
        List<Pages.Section> sections =
                List.of(Pages.Section.ofRows("Sizes", rows()), premises().section());
        Pages.answer("The least " + shape.name(), "fits", reason(), sections, out);
    }

    private List<List<String>> rows() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("table", "register_bits", "max_rules")));
        for (Datapath.Stage table : minimum.pipeline().tables()) {
            rows.add(List.of(
                    table.name(),
                    Integer.toString(table.bits()),
                    table.maxRules().orElseThrow().toString()));
        }
        return rows;
    }

    private FitPremises premises() {
        return FitPremises.of(programs, List.of(shape));
    }
}
