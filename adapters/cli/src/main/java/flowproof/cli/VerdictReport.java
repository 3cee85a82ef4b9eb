package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Origin;
import flowproof.formats.openflow.PortNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Prints the verdict of a comparison. */
final class VerdictReport {
    /** A longer path is cut down to the rules that are to blame, and its last. */
    private static final int LONGEST_PATH = 12;

    private static final int WIDEST_RULE = 200;

    private final Console console;
    private final PortNames ports;
    private final List<String> files;

    VerdictReport(Console console, PortNames ports, List<String> files) {
        this.console = console;
        this.ports = ports;
        this.files = files;
    }

    /** Returns the exit status. */
    int print(Verdict verdict, Optional<Dialect> dialect, boolean json) {
        int status = verdict instanceof Verdict.Equivalent
                ? Status.YES
                : verdict instanceof Verdict.Different ? Status.NO : Status.UNDECIDED;
        String word = status == Status.YES ? "equivalent" : status == Status.NO ? "different" : "undecided";
        List<Difference> differences = List.of();
        boolean complete = status != Status.UNDECIDED;
        if (verdict instanceof Verdict.Different different) {
            different.warnings().forEach(console::warn);
            differences = different.differences();
            complete = different.complete();
        }
        List<String> reasons =
                verdict instanceof Verdict.Undecided undecided ? restore(undecided.reasons()) : List.of();
        if (json) {
            console.json(object(
                    "verdict",
                    word,
                    "dialect",
                    dialect,
                    "assumptions",
                    restore(verdict.assumptions()),
                    "reasons",
                    reasons,
                    "complete",
                    complete,
                    "differences",
                    differences.stream().map(this::json).toList()));
            return status;
        }
        String summary = status == Status.YES
                ? ": every packet is forwarded alike"
                : status == Status.NO
                        ? ": " + (complete ? "" : "at least ") + Console.count(differences.size(), "cause")
                        : "";
        console.headline(
                status,
                word,
                summary + dialect.map(name -> " (dialect " + name + ")").orElse(""));
        reasons.forEach(reason -> console.line("  " + reason));
        for (int i = 0; i < differences.size(); i++) {
            print(i + 1, differences.get(i));
        }
        if (!verdict.assumptions().isEmpty()) {
            console.line("");
            console.line("Assuming that:");
            restore(verdict.assumptions()).forEach(assumption -> console.line("  - " + assumption));
        }
        return status;
    }

    private void print(int number, Difference difference) {
        console.line("");
        String traffic =
                difference.match().isEmpty() ? "packets" : "packets that match " + ports.restore(difference.match());
        console.line(number + ". " + (difference.exact() ? "All " : "Some ") + traffic);
        console.line("   for example " + ports.restore(difference.packet()));
        restore(difference.given()).forEach(given -> console.line("   given that " + given));
        print(files.get(0), difference.a());
        print(files.get(1), difference.b());
    }

    private void print(String file, Difference.Side side) {
        console.line("   " + file + ": " + ports.restore(outcome(side)));
        List<Origin> rules = side.rules();
        for (int i = 0; i < rules.size(); i++) {
            Origin rule = rules.get(i);
            boolean isCause = side.causes().contains(rule);
            if (rules.size() <= LONGEST_PATH || isCause || i == rules.size() - 1) {
                String text = rule.text().length() > WIDEST_RULE
                        ? rule.text().substring(0, WIDEST_RULE) + "..."
                        : rule.text();
                console.line("     " + (isCause ? "> " : "  ") + rule.place() + "  " + text);
            }
        }
        if (rules.size() > LONGEST_PATH) {
            console.line("       (" + rules.size() + " rules in all; trace or --json lists them)");
        }
        side.notes().forEach(note -> console.line("       " + note));
    }

    static String outcome(Difference.Side side) {
        return side.outputs().isEmpty()
                ? "dropped"
                : side.outputs().stream().map(Difference.Output::toString).collect(Collectors.joining("; "));
    }

    private Object json(Difference difference) {
        return object(
                "match",
                ports.restore(difference.match()),
                "exact",
                difference.exact(),
                "packet",
                ports.restore(difference.packet()),
                "given",
                restore(difference.given()),
                "replayable",
                difference.replayable(),
                "a",
                json(difference.a(), ports),
                "b",
                json(difference.b(), ports));
    }

    static Map<String, Object> json(Difference.Side side, PortNames ports) {
        return object(
                "outputs",
                        side.outputs().stream()
                                .map(output ->
                                        object("to", ports.restore(output.destination()), "changes", output.changes()))
                                .toList(),
                "rules",
                        side.rules().stream()
                                .map(rule -> object(
                                        "file",
                                        rule.file(),
                                        "line",
                                        rule.line(),
                                        "text",
                                        rule.text(),
                                        "cause",
                                        side.causes().contains(rule)))
                                .toList(),
                "notes", side.notes());
    }

    private List<String> restore(List<String> texts) {
        return texts.stream().map(ports::restore).toList();
    }
}
