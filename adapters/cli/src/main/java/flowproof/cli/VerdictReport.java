package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.audit.Contrast;
import flowproof.engine.openflow.Dialect;
import flowproof.report.ContrastText;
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
        if (!contrast.assumptions().isEmpty()) {
            console.line("");
            console.line("Assuming that:");
            contrast.assumptions().forEach(assumption -> console.line("  - " + assumption));
        }
        return status;
    }
}
