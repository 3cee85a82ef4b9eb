package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.compile.Installation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The answer of {@code fit} and of {@code compile --pipeline}, in words and as JSON. */
final class FitReport {
    private FitReport() {}

    /** The verdict comes first. */
    static List<String> lines(Installation answer, boolean explains) {
        List<String> lines = new ArrayList<>(
                List.of(answer.fit().verdict() + ": " + answer.fit().reason()));
        if (answer.fit() instanceof Fit.Fits fits) {
            for (Stage table : fits.contents().pipeline().tables()) {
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

    static String installability(Installation answer) {
        return answer.flows()
                .map(flows -> "installable: " + Console.count(flows.flowCount(), "flow")
                        + (flows.groupCount() == 0 ? "" : " and " + Console.count(flows.groupCount(), "group"))
                        + ", read back and proved")
                .orElse((answer.fit() instanceof Fit.Fits ? "there is room, but it is " : "")
                        + "not shown to be installable: " + answer.obstacle());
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

    /** To one who asked for flows, room alone is no yes. Throws {@link BadInput} if no flows can stand for the program. */
    static int statusForFlows(Installation answer) {
        if (answer.fit() instanceof Fit.Fits && !answer.isInstallable()) {
            answer.fault().ifPresent(fault -> {
                throw fault;
            });
            return Status.UNDECIDED;
        }
        return Status.of(answer.fit().verdict());
    }
}
