package flowproof.formats.text;

import flowproof.engine.policy.Compliance;
import flowproof.engine.policy.Compliance.Result;
import flowproof.engine.policy.Compliance.Violation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result of a check, as lines for a terminal. */
public final class ComplianceText {
    /**
     * Violations that have one cause.
     *
     * @param heading the traffic, and what becomes of it
     */
    public record Cause(String heading, List<Compliance.Flow> flows, List<Violation> violations) {}

    private ComplianceText() {}

    public static List<Cause> causes(Result result) {
        Map<List<Object>, Cause> causes = new LinkedHashMap<>();
        for (Violation violation : result.violations()) {
            String heading = (violation.match().isEmpty() ? "traffic" : violation.match()) + " " + violation.what();
            causes.computeIfAbsent(
                            List.of(heading, violation.flows()),
                            key -> new Cause(heading, violation.flows(), new ArrayList<>()))
                    .violations()
                    .add(violation);
        }
        return List.copyOf(causes.values());
    }

    /** Empty if all violations are shown. */
    public static String rest(Result result) {
        long more = result.failing() - result.violations().size();
        return more == 0 ? "" : "and " + more + " more, which --max-violations would show";
    }

    /** A line with the verdict, and the evidence indented below it. */
    public static List<String> lines(Result result) {
        List<String> lines = new ArrayList<>(
                List.of(result.verdict() + ": " + result.name() + " (" + result.place() + "): " + result.summary()));
        for (Cause cause : causes(result)) {
            lines.add("  " + cause.heading() + (cause.flows().isEmpty() ? "" : ", decided by"));
            cause.flows().forEach(flow -> lines.add("      " + flow.place() + "  " + Outcomes.shortened(flow.text())));
            for (Violation violation : cause.violations()) {
                lines.add("    " + violation.from() + " to " + violation.to()
                        + (violation.packet().isEmpty() ? "" : ": " + violation.packet()));
            }
        }
        if (!rest(result).isEmpty()) {
            lines.add("  " + rest(result));
        }
        result.reasons().forEach(reason -> lines.add("  some pairs have no answer: " + reason));
        return lines;
    }
}
