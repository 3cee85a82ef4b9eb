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
            Outcomes words = new Outcomes(contrast);
            lines.addAll(List.of("", (i + 1) + ". " + Headline.of(contrast, cause)));
            lines.add("   " + cause.traffic() + " differ");
            lines.add("   for example" + words.ingress(cause.packet()) + " " + cause.packet());
            cause.given().forEach(given -> lines.add("   given that " + given));
            add(contrast.a() + ": " + words.of(cause.a()), cause.a(), lines);
            add(contrast.b() + ": " + words.of(cause.b()), cause.b(), lines);
        }
        return lines;
    }

    private static void add(String outcome, Contrast.Side side, List<String> lines) {
        lines.add("   " + outcome);
        List<Contrast.Step> rules = side.rules();
        for (int i = 0; i < rules.size(); i++) {
            Contrast.Step rule = rules.get(i);
            if (rules.size() <= LONGEST_PATH || rule.cause() || i == rules.size() - 1) {
                String whole = Outcomes.shortened(rule.text());
                String text = whole.length() > WIDEST_RULE ? whole.substring(0, WIDEST_RULE) + "..." : whole;
                lines.add("     " + (rule.cause() ? "> " : "  ") + rule.file() + ":" + rule.line() + "  " + text);
            }
        }
        if (rules.size() > LONGEST_PATH) {
            lines.add("       (" + rules.size() + " rules in all; trace or --json lists them)");
        }
        side.notes().forEach(note -> lines.add("       " + note));
    }
}
