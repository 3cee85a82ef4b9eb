package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.audit.Contrast;
import flowproof.engine.delivery.Change;
import flowproof.engine.delivery.FirstPackets;
import flowproof.engine.openflow.Dialect;
import flowproof.report.ChangeText;
import flowproof.report.ContrastText;
import java.util.List;
import java.util.Optional;

/** Prints the verdict of a comparison. */
final class VerdictReport {
    private VerdictReport() {}

    /** Returns the exit status. */
    static int print(Contrast contrast, Optional<Dialect> dialect, boolean json, Console console) {
        int status = Status.of(contrast.verdict());
        if (json) {
            console.json(object(
                    "verdict",
                    contrast.verdict(),
                    "dialect",
                    dialect,
                    "assumptions",
                    contrast.assumptions(),
                    "reasons",
                    contrast.reasons(),
                    "complete",
                    contrast.complete(),
                    "differences",
                    contrast.differences(),
                    "ports",
                    contrast.ports()));
            return status;
        }
        String summary = status == Status.YES
                ? ": every packet is forwarded alike"
                : status == Status.NO
                        ? ": " + (contrast.complete() ? "" : "at least ")
                                + Console.count(contrast.differences().size(), "cause")
                        : "";
        console.headline(
                status,
                contrast.verdict(),
                summary + dialect.map(name -> " (dialect " + name + ")").orElse(""));
        contrast.reasons().forEach(reason -> console.line("  " + reason));
        ContrastText.lines(contrast).forEach(console::line);
        printAssumptions(contrast.assumptions(), console);
        return status;
    }

    /** The same for first packets, with at most so many changes. */
    static int print(FirstPackets.Result result, Dialect dialect, int most, boolean json, Console console) {
        int status = Status.of(result.verdict());
        if (json) {
            console.json(ReachJson.of(result, dialect, most));
            return status;
        }
        ChangeText text = new ChangeText(result);
        console.headline(
                status,
                result.verdict(),
                (text.summary().isEmpty() ? "" : ": " + text.summary()) + " (dialect " + dialect + ")");
        result.reasons().forEach(reason -> console.line("  " + reason));
        for (int place = 0; place < result.changes().size(); place++) {
            Change change = result.changes().get(place);
            if (place <= most) {
                console.line("");
            }
            console.line((place + 1) + ". " + ChangeText.title(change));
            (place < most ? text.lines(change) : List.of(ChangeText.pairs(change)))
                    .forEach(line -> console.line("   " + line));
        }
        printAssumptions(result.assumptions(), console);
        return status;
    }

    static void suggestFirstPackets(boolean json, Console console) {
        String advice =
                "the same frames leave for these packets, and only what the switch stores differs; to compare frames alone, add --first-packets";
        if (json) {
            console.warn(advice);
        } else {
            console.line("");
            console.line("Note: " + advice + ".");
        }
    }

    static void printAssumptions(List<String> assumptions, Console console) {
        if (!assumptions.isEmpty()) {
            console.line("");
            console.line("Assuming that:");
            assumptions.forEach(assumption -> console.line("  - " + assumption));
        }
    }
}
