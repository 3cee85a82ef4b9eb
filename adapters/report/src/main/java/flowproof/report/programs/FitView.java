package flowproof.report.programs;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.compile.FitMatrix;
import flowproof.engine.compile.Installation;
import flowproof.formats.capacity.Picture;
import flowproof.report.Pages;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The answer of {@code fit} for one program and one pipeline.
 *
 * @param explains whether the lines have the derivation
 */
public record FitView(FitMatrix.Cell cell, boolean explains) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = lines(cell.installation(), explains);
        lines.addAll(premises().indented());
        return lines;
    }

    @Override
    public Object json() {
        Map<String, Object> json = json(cell.installation());
        json.putAll(premises().json());
        return json;
    }

    @Override
    public void html(Writer out) {
        List<Pages.Section> sections = new ArrayList<>();
        Fit fit = cell.installation().fit();
        if (fit instanceof Fit.Fits fits) {
            sections.add(Pages.Section.ofBars(
                    "Entries in each table",
                    fits.contents().pipeline().tables().stream()
                            .map(table ->
                                    new Pages.Bar(table.name(), fits.contents().entryCount(table), table.maxRules()))
                            .toList()));
            sections.add(Pages.Section.ofLines("Rules", List.of(installability(cell.installation()))));
            sections.add(Pages.Section.ofLines("Derivation", fits.derivation()));
        } else if (fit instanceof Fit.DoesNotFit no) {
            sections.add(Pages.Section.ofLines("What would help", List.of(no.remedy())));
            sections.add(Pages.Section.ofLines("Derivation", no.derivation()));
        }
        sections.add(Pages.Section.ofPicture("The pipeline", picture().svg()));
        sections.add(premises().section());
        Pages.answer(
                cell.program().name() + " on " + cell.pipeline().name(), fit.verdict(), fit.reason(), sections, out);
    }

    /** The pipeline, with its bottleneck marked. */
    public Picture picture() {
        return Picture.of(
                cell.pipeline(), cell.installation().fit() instanceof Fit.DoesNotFit no ? no.bottleneck() : List.of());
    }

    private FitPremises premises() {
        return FitPremises.of(List.of(cell.program()), List.of(cell.pipeline()));
    }

    /** The verdict comes first. */
    static List<String> lines(Installation answer, boolean explains) {
        List<String> lines = new ArrayList<>(
                List.of(answer.fit().verdict() + ": " + answer.fit().reason()));
        if (answer.fit() instanceof Fit.Fits fits) {
            for (Datapath.Stage table : fits.contents().pipeline().tables()) {
                lines.add("  " + table.name() + ": " + fits.contents().entryCount(table)
                        + table.maxRules().map(most -> " of " + most).orElse("") + " entries");
            }
            lines.addAll(explains ? fits.derivation() : List.of());
        } else if (answer.fit() instanceof Fit.DoesNotFit no) {
            lines.add("  what would help: " + no.remedy());
            lines.addAll(explains ? no.derivation() : List.of());
        }
        if (answer.isInstallable()
                || (!answer.obstacle().isEmpty()
                        && !answer.obstacle().equals(answer.fit().reason()))) {
            lines.add("  " + installability(answer));
        }
        return lines;
    }

    static Map<String, Object> json(Installation answer) {
        Fit fit = answer.fit();
        Map<String, Object> json =
                object("verdict", fit.verdict(), "reason", fit.reason(), "installable", answer.isInstallable());
        if (!answer.obstacle().isEmpty()) {
            json.put("obstacle", answer.obstacle());
        }
        if (fit instanceof Fit.Fits fits) {
            json.putAll(object("by_theorem", fits.byTheorem(), "derivation", fits.derivation()));
        } else if (fit instanceof Fit.DoesNotFit no) {
            json.putAll(object("bottleneck", no.bottleneck(), "remedy", no.remedy(), "derivation", no.derivation()));
        }
        return json;
    }

    private static String installability(Installation answer) {
        return answer.flows()
                .map(flows -> "installable: " + count(flows.flowCount(), "flow") + CompileView.andGroups(flows)
                        + ", read back and proved")
                .orElse((answer.fit() instanceof Fit.Fits ? "there is room, but it is " : "")
                        + "not shown to be installable: " + answer.obstacle());
    }
}
