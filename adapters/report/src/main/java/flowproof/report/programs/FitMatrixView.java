package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.compile.FitMatrix;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The answer of {@code fit} for several programs or pipelines. */
public record FitMatrixView(FitMatrix matrix, List<RouteProgram> programs, List<Datapath> pipelines) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = Text.table(rows());
        lines.addAll(premises().indented());
        return lines;
    }

    @Override
    public Object json() {
        List<Object> cells = new ArrayList<>();
        for (FitMatrix.Cell cell : matrix.cells()) {
            Map<String, Object> json = object(
                    "program",
                    cell.program().name(),
                    "pipeline",
                    cell.pipeline().name());
            json.putAll(FitView.json(cell.installation()));
            cells.add(json);
        }
        Map<String, Object> json = object(
                "verdict", matrix.worst().verdict(), "reason", matrix.worst().reason(), "matrix", cells);
        json.putAll(premises().json());
        return json;
    }

    @Override
    public void html(Writer out) {
        List<Pages.Section> sections =
                List.of(Pages.Section.ofRows("Verdicts", rows()), premises().section());
        Pages.answer(
                "Programs on pipelines",
                matrix.worst().verdict(),
                matrix.worst().reason(),
                sections,
                out);
    }

    private List<List<String>> rows() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of(""), pipelines.stream().map(Datapath::name))
                .toList());
        for (int first = 0; first < matrix.cells().size(); first += pipelines.size()) {
            List<FitMatrix.Cell> cells = matrix.cells().subList(first, first + pipelines.size());
            List<String> row = new ArrayList<>(List.of(cells.get(0).program().name()));
            cells.forEach(cell -> row.add(cell.installation().fit().verdict()));
            rows.add(row);
        }
        return rows;
    }

    private FitPremises premises() {
        return FitPremises.of(programs, pipelines);
    }
}
