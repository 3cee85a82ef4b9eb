package flowproof.engine.equivalence.context;

import flowproof.engine.openflow.Match;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a comparison has found so far: differences, reasons for doubt, and assumptions. It outlives an exceeded limit,
 * so that a partial result is still reported. Equivalence is proved only if the method ends with no difference, no
 * doubt and nothing marked incomplete.
 *
 * @param <E> the evidence for one difference
 */
public final class Findings<E> {
    private static final int MOST_LISTED_TIES = 3;

    private final int mostDifferences;
    private final Set<String> sharedTies = new LinkedHashSet<>();
    private final Map<Object, Example<E>> differences = new LinkedHashMap<>();
    private final Set<String> doubts = new LinkedHashSet<>();
    private final Set<String> quirkDoubts = new LinkedHashSet<>();
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Set<String> proofAssumptions = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean complete = true;
    private boolean hasUnlistedTies;

    private record Example<E>(String packet, E evidence) {}

    public Findings(int mostDifferences) {
        this.mostDifferences = mostDifferences;
    }

    /** Only the first difference of each cause is kept, and only the first cause of each packet. */
    public void add(Object cause, String packet, E evidence) {
        if (differences.values().stream().noneMatch(other -> other.packet().equals(packet))) {
            differences.putIfAbsent(cause, new Example<>(packet, evidence));
        } else if (!differences.containsKey(cause)) {
            markIncomplete();
        }
    }

    public boolean isFull() {
        return differences.size() >= mostDifferences;
    }

    public boolean hasDifferences() {
        return !differences.isEmpty();
    }

    /** Notes that there may be differences whose causes are not listed. */
    public void markIncomplete() {
        complete = false;
    }

    public void doubt(String reason) {
        doubts.add(reason);
    }

    public void assume(String assumption) {
        assumptions.add(assumption);
    }

    /** An assumption that only a proof of equivalence needs. A confirmed difference stands without it. */
    public void assumeForProof(String assumption) {
        proofAssumptions.add(assumption);
    }

    public void assumeScope(Match scope) {
        if (!scope.terms().isEmpty()) {
            assume("only packets that arrive as " + scope + " are compared");
        }
    }

    /** OpenFlow leaves the winner of a tie open. A tie that both sides have is assumed to go the same way in both. */
    public void assumeSameWinner(String placesInA, String placesInB) {
        sharedTies.add(
                "the rules at " + placesInA + " tie as those at " + placesInB + " do, and the same match wins in both");
    }

    /** The same for ties that have not been listed. */
    public void assumeSameWinners() {
        hasUnlistedTies = true;
    }

    /** Takes the result of another method, which has answered the whole question. */
    public void replaceBy(Findings<E> other) {
        differences.clear();
        differences.putAll(other.differences);
        doubts.clear();
        doubts.addAll(other.doubts);
        assumptions.addAll(other.assumptions);
        proofAssumptions.addAll(other.proofAssumptions);
        sharedTies.clear();
        sharedTies.addAll(other.sharedTies);
        complete = other.complete;
        hasUnlistedTies = other.hasUnlistedTies;
    }

    /** Keeps this proof, and adds what another method has found out about quirks. */
    public void takeQuirksOf(Findings<E> other) {
        proofAssumptions.addAll(other.proofAssumptions);
        other.quirkDoubts.forEach(this::doubtForQuirk);
    }

    public void doubtForQuirk(String reason) {
        quirkDoubts.add(reason);
        doubt(reason);
    }

    public int mostDifferences() {
        return mostDifferences;
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    /** In the order in which they were found. */
    public List<E> differences() {
        return differences.values().stream().map(Example::evidence).toList();
    }

    /** Whether every packet has been decided, and every difference belongs to a listed cause. */
    public boolean isComplete() {
        return complete && doubts.isEmpty();
    }

    public boolean provesEquivalence() {
        return isComplete() && !hasDifferences();
    }

    public List<String> doubts() {
        return List.copyOf(doubts);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Those of a proof count only if there is one. */
    public List<String> assumptions() {
        List<String> all = new ArrayList<>(assumptions);
        if (provesEquivalence()) {
            all.addAll(proofAssumptions);
            all.addAll(
                    sharedTies.size() <= MOST_LISTED_TIES && !hasUnlistedTies
                            ? sharedTies
                            : List.of(
                                    "where the same rules tie on both sides, the same one wins in both; lint lists the ties that packets meet"));
        }
        return List.copyOf(all);
    }
}
