package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.classifier.Cover.Step;
import flowproof.engine.diagram.LimitExceeded;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes a decision into one ternary table. What a test rules out cannot be matched, so it comes first, at lower priorities.
 * The entries above it then cover what passes, except where they would only repeat what is below.
 */
public final class TableWriter {
    private final EntryCosts costs;
    private final int most;
    private final List<Entry> entries = new ArrayList<>();

    private TableWriter(Masks masks, int most) {
        costs = new EntryCosts(masks, Double.POSITIVE_INFINITY, Set.of());
        this.most = most;
    }

    /**
     * The entries, the highest first. Throws {@link LimitExceeded} if they are too many.
     *
     * @param miss what the table does when no entry matches, if that is given
     */
    public static List<Entry> write(Decision decision, Optional<Object> miss, Masks masks, int most) {
        // Beside its default and what is below, each child of a read is in some entry, which has one test for each key.
        long ways = decision.reads().stream()
                .mapToLong(read -> read.children().size() - 2L)
                .sum();
        if (ways > (long) most * decision.keys().size()) {
            throw tooMany(most);
        }
        TableWriter writer = new TableWriter(masks, most);
        writer.write(
                decision, Cube.ANY, 0, miss.<Decision>map(Decision.Leaf::new).orElse(EntryCosts.NOTHING));
        writer.entries.sort(Comparator.comparingInt(entry -> -entry.priority()));
        return writer.entries;
    }

    private static LimitExceeded tooMany(int most) {
        return new LimitExceeded("one table takes more than " + most + " entries");
    }

    /** Returns the first priority that is still free. */
    private int write(Decision node, Cube match, int priority, Decision below) {
        if (node.equals(below) || node.equals(ANYTHING)) {
            return priority;
        }
        if (node instanceof Decision.Read read) {
            EntryCosts.Plan plan = costs.plan(read, below);
            Step whole = narrowed(
                    new Step(Ternary.ANY, plan.fallback(), read.cover().steps(plan.form(), plan.fallback())),
                    match.get(read.key()));
            return write(read.key(), whole, match, priority, below);
        }
        if (entries.size() == most) {
            throw tooMany(most);
        }
        entries.add(new Entry(priority, match, ((Decision.Leaf) node).outcome()));
        return priority + 1;
    }

    /** The innermost step that has all of what an earlier read of the field has left. */
    private static Step narrowed(Step step, Ternary known) {
        return step.within().stream()
                .filter(inner -> inner.test().contains(known))
                .findFirst()
                .map(inner -> narrowed(inner, known))
                .orElse(step);
    }

    private int write(String key, Step step, Cube outer, int priority, Decision below) {
        Cube match = outer.and(key, step.test());
        int first = write(step.child(), match, priority, below);
        int free = first;
        for (Step inner : step.within()) {
            if (inner.test().overlaps(outer.get(key))) {
                free = Math.max(free, write(key, inner, outer, first, step.child()));
            }
        }
        return free;
    }
}
