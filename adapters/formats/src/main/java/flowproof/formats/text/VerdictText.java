package flowproof.formats.text;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Difference.Output;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.openflow.Origin;
import java.util.ArrayList;
import java.util.List;

/** The differences between two rulesets, in full as lines for a terminal, or in brief. */
public final class VerdictText {
    /** A longer path is cut down to the rules that are to blame, and its last. */
    private static final int LONGEST_PATH = 12;

    private static final int WIDEST_RULE = 200;

    private VerdictText() {}

    /** Each difference follows an empty line. */
    public static List<String> lines(NamedVerdict comparison) {
        List<String> lines = new ArrayList<>();
        Outcomes words = new Outcomes(comparison.ports());
        for (int i = 0; i < comparison.differences().size(); i++) {
            Difference difference = comparison.differences().get(i);
            lines.addAll(List.of("", (i + 1) + ". " + Headline.of(comparison, difference)));
            lines.add("   " + traffic(difference) + " differ");
            lines.add("   for example" + words.ingress(difference.packet()) + " " + difference.packet());
            difference.given().forEach(given -> lines.add("   given that " + given));
            add(comparison.a() + ": " + words.of(difference.a()), difference.a(), lines);
            add(comparison.b() + ": " + words.of(difference.b()), difference.b(), lines);
        }
        return lines;
    }

    /** One line on the first difference, or on why there is no verdict. */
    public static String summary(NamedVerdict comparison) {
        List<Difference> differences = comparison.differences();
        if (differences.isEmpty()) {
            return comparison.reasons().isEmpty() ? comparison.word() : String.join("; ", comparison.reasons());
        }
        return summary(differences.get(0))
                + (differences.size() > 1 || !comparison.isComplete() ? " (among other differences)" : "");
    }

    /** The traffic, and in a few words what the second ruleset does with it that the first does not. */
    public static String summary(Difference difference) {
        return traffic(difference) + ": "
                + change(difference.a().outputs(), difference.b().outputs());
    }

    public static String traffic(Difference difference) {
        return (difference.exact() ? "All " : "Some ")
                + (difference.match().isEmpty() ? "packets" : "packets that match " + difference.match());
    }

    private static String change(List<Output> before, List<Output> after) {
        List<Output> added = Outcomes.without(after, before);
        List<Output> removed = Outcomes.without(before, after);
        if (after.isEmpty() || before.isEmpty() || added.isEmpty() == removed.isEmpty()) {
            return first(added.isEmpty() ? after : added) + ", not " + first(removed.isEmpty() ? before : removed);
        }
        return added.isEmpty() ? "no longer " + first(removed) : "also " + first(added);
    }

    private static String first(List<Output> outputs) {
        return outputs.isEmpty()
                ? "dropped"
                : outputs.get(0) + (outputs.size() > 1 ? " and " + (outputs.size() - 1) + " more" : "");
    }

    private static void add(String outcome, Difference.Side side, List<String> lines) {
        lines.add("   " + outcome);
        List<Origin> rules = side.rules();
        for (int i = 0; i < rules.size(); i++) {
            Origin rule = rules.get(i);
            boolean isCause = side.causes().contains(rule);
            if (rules.size() <= LONGEST_PATH || isCause || i == rules.size() - 1) {
                String whole = Outcomes.shortened(rule.text());
                String text = whole.length() > WIDEST_RULE ? whole.substring(0, WIDEST_RULE) + "..." : whole;
                lines.add("     " + (isCause ? "> " : "  ") + rule.file() + ":" + rule.line() + "  " + text);
            }
        }
        if (rules.size() > LONGEST_PATH) {
            lines.add("       (" + rules.size() + " rules in all; trace or --json lists them)");
        }
        side.notes().forEach(note -> lines.add("       " + note));
    }
}
