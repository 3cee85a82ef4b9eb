package flowproof.engine.policy;

import flowproof.engine.openflow.Origin;
import flowproof.engine.pipeline.operation.Rule;
import java.util.Comparator;
import java.util.List;

/**
 * What a check has found, as plain data.
 *
 * @param policies the violated first, then the undecided
 */
public record Compliance(String verdict, List<Result> policies, List<String> assumptions, List<String> warnings) {
    public static final String HOLDS = "holds";
    public static final String VIOLATED = "violated";
    public static final String UNDECIDED = "undecided";

    private static final List<String> WORST_FIRST = List.of(VIOLATED, UNDECIDED, HOLDS);

    /**
     * The verdict on all facts and rules of one name.
     *
     * @param pairs how many it speaks of; 0 for a rule that derives violations itself
     * @param failing how many violations there are
     * @param violations the first of them
     * @param reasons why some pairs have no answer
     */
    public record Result(
            String name,
            String place,
            String verdict,
            long pairs,
            long failing,
            List<Violation> violations,
            List<String> reasons) {
        public String summary() {
            String all = pairs + (pairs == 1 ? " pair" : " pairs");
            if (verdict.equals(VIOLATED)) {
                return pairs >= failing
                        ? failing + " of " + all
                        : failing + (failing == 1 ? " violation" : " violations");
            }
            return pairs > 0 ? all : verdict.equals(HOLDS) ? "no violation" : "no violation found";
        }
    }

    /**
     * One pair of ports that breaks a policy.
     *
     * @param what what becomes of the traffic, in words
     * @param packet one that shows it, with its bridge's own number for the port; empty if there is none
     * @param flows the one that lets it through, or those that stop it
     */
    public record Violation(
            String policy, String from, String to, String match, String what, String packet, List<Flow> flows) {}

    /** A rule, and where it stands. One that spells out what a port does has the name of its bridge, and line 0. */
    public record Flow(String file, int line, String text) {
        static Flow of(Rule rule) {
            return new Flow(
                    rule.origin().file(), rule.origin().line(), rule.origin().text());
        }

        public String place() {
            return new Origin(file, line, text).place();
        }
    }

    static Compliance of(List<Result> results, List<String> assumptions, List<String> warnings) {
        List<Result> sorted = results.stream()
                .sorted(Comparator.comparingInt(result -> WORST_FIRST.indexOf(result.verdict())))
                .toList();
        return new Compliance(sorted.get(0).verdict(), sorted, assumptions, warnings);
    }

    public List<Violation> violations() {
        return policies.stream().flatMap(result -> result.violations().stream()).toList();
    }

    /** How many policies have the verdict of the whole. */
    public String summary() {
        long alike = policies.stream()
                .filter(result -> result.verdict().equals(verdict))
                .count();
        return (verdict.equals(HOLDS) ? "" : alike + " of ")
                + policies.size()
                + (policies.size() == 1 ? " policy" : " policies");
    }
}
