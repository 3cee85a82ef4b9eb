package flowproof.engine.equivalence;

import flowproof.engine.openflow.Match;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a comparison has found so far. It survives a limit, so that what was settled can still be told. */
public final class Findings {
    private static final int MOST_LISTED_TIES = 5;

    private final int mostDifferences;
    private final Set<String> sharedTies = new HashSet<>();
    private final Map<Object, Difference> differences = new LinkedHashMap<>();
    private final Set<String> doubts = new LinkedHashSet<>();
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean complete = true;

    public Findings(int mostDifferences) {
        this.mostDifferences = mostDifferences;
    }

    /** Only the first difference of each cause is kept. */
    public void add(Object cause, Difference difference) {
        differences.putIfAbsent(cause, difference);
    }

    public boolean isFull() {
        return differences.size() >= mostDifferences;
    }

    boolean hasDifferences() {
        return !differences.isEmpty();
    }

    public void leaveOutDifferences() {
        complete = false;
    }

    public void doubt(String reason) {
        doubts.add(reason);
    }

    public void assume(String assumption) {
        assumptions.add(assumption);
    }

    public void assumeScope(Match scope) {
        if (!scope.terms().isEmpty()) {
            assume("only packets that arrive as " + scope + " are compared");
        }
    }

    void assumeSameWinner(String placesInA, String placesInB) {
        if (sharedTies.add(placesInA) && sharedTies.size() <= MOST_LISTED_TIES) {
            assume("the rules at " + placesInA + " tie as those at " + placesInB
                    + " do, and the same match wins in both");
        } else if (sharedTies.size() > MOST_LISTED_TIES) {
            assume("more rules tie alike on both sides, and the same match wins in both; lint lists them");
        }
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    public Verdict verdict() {
        if (hasDifferences()) {
            List<Difference> sorted = new ArrayList<>(differences.values());
            sorted.sort(Comparator.comparing(difference -> !difference.replayable()));
            List<String> notes = new ArrayList<>(warnings);
            doubts.forEach(doubt -> notes.add("other packets are undecided: " + doubt));
            return new Verdict.Different(List.copyOf(assumptions), sorted, complete && doubts.isEmpty(), notes);
        }
        return doubts.isEmpty() && complete
                ? new Verdict.Equivalent(List.copyOf(assumptions))
                : new Verdict.Undecided(List.copyOf(assumptions), List.copyOf(doubts));
    }
}
