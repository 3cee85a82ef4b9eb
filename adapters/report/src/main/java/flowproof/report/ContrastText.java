package flowproof.report;

import flowproof.audit.Contrast;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The differences between two rulesets, as lines for a terminal. */
public final class ContrastText {
    /** A longer path is cut down to the rules that are to blame, and its last. */
    private static final int LONGEST_PATH = 12;

    private static final int WIDEST_RULE = 200;

    private ContrastText() {}

    /** Each difference follows an empty line. */
    public static List<String> lines(@Nullable Contrast contrast) {
        List<String> lines = new ArrayList<>();
        for (int i = 0; contrast != null && i < contrast.differences().size(); i++) {
            Contrast.Cause cause = contrast.differences().get(i);
            lines.addAll(List.of("", (i + 1) + ". " + cause.traffic(), "   for example " + cause.packet()));
            cause.given().forEach(given -> lines.add("   given that " + given));
            add(contrast.a(), cause.a(), lines);
            add(contrast.b(), cause.b(), lines);
        }
        return lines;
    }

    private static void add(String file, Contrast.Side side, List<String> lines) {
        lines.add("   " + file + ": " + side.outcome());
        List<Contrast.Step> rules = side.rules();
        for (int i = 0; i < rules.size(); i++) {
            Contrast.Step rule = rules.get(i);
            if (rules.size() <= LONGEST_PATH || rule.cause() || i == rules.size() - 1) {
                String text = rule.text().length() > WIDEST_RULE
                        ? rule.text().substring(0, WIDEST_RULE) + "..."
                        : rule.text();
                lines.add("     " + (rule.cause() ? "> " : "  ") + rule.file() + ":" + rule.line() + "  " + text);
            }
        }
        if (rules.size() > LONGEST_PATH) {
            lines.add("       (" + rules.size() + " rules in all; trace or --json lists them)");
        }
        side.notes().forEach(note -> lines.add("       " + note));
    }
}
