package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.openflow.Dialect;
import flowproof.formats.text.ChangeText;
import flowproof.formats.text.VerdictJson;
import flowproof.formats.text.VerdictText;
import java.util.List;
import java.util.Optional;

/** Prints the verdict of a comparison. */
final class VerdictReport {
    private VerdictReport() {}

    /** Returns the exit status. */
    static int print(NamedVerdict comparison, Optional<Dialect> dialect, boolean json, Console console) {
        int status = Status.of(comparison.word());
        if (json) {
            console.json(object(
                    "verdict",
                    comparison.word(),
                    "dialect",
                    dialect,
                    "assumptions",
                    comparison.verdict().assumptions(),
                    "reasons",
                    comparison.reasons(),
                    "complete",
                    comparison.isComplete(),
                    "differences",
                    VerdictJson.of(comparison.differences()),
                    "ports",
                    comparison.ports()));
            return status;
        }
        String summary = status == Status.YES
                ? ": every packet is forwarded alike"
                : status == Status.NO
                        ? ": " + (comparison.isComplete() ? "" : "at least ")
                                + Console.count(comparison.differences().size(), "cause")
                        : "";
        console.headline(
                status,
                comparison.word(),
                summary + dialect.map(name -> " (dialect " + name + ")").orElse(""));
        comparison.reasons().forEach(reason -> console.line("  " + reason));
        VerdictText.lines(comparison).forEach(console::line);
        printAssumptions(comparison.verdict().assumptions(), console);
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
