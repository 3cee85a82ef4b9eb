package flowproof.engine.family;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.shape.Row;
import flowproof.engine.shape.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Repairs a switch so that it satisfies its family's pattern, and asks whether that changes its forwarding. The repair
 * is greedy: each step takes the edit that leaves the fewest violations, so one wrong value is reported once, however
 * many constraints it violates. The pattern only raises the suspicion, and the proof is a comparison of the switch with
 * its repair.
 */
public final class Repair {
    private static final int MOST_EDITS = 8;
    private static final int MOST_TRIED = 12;
    private static final int MOST_ALTERNATIVES = 3;

    /** With more edits than this, they are only tried all together. */
    private static final int MOST_TRIED_ALONE = 4;

    private final FamilyPattern pattern;
    private final Ruleset ruleset;
    private final Instance original;
    private final List<Instance> peers;
    private final Set<String> tolerated;
    private final Equivalence.Options comparison;
    private final Map<List<Edit>, Verdict> verdicts = new HashMap<>();

    /**
     * One way in which a switch departs from its family.
     *
     * @param fault as in "lacks the rule that drops tcp port 23"
     * @param contrast what follows that, with {@code %s} for "the other 39"
     * @param constraint one that it breaks
     */
    public record Reason(String fault, String contrast, String constraint) {
        /** The whole of it, where so many of the other switches keep the constraint. */
        public String sentence(int keepers, int others) {
            return fault + String.format(contrast, keepers == others ? "the other " + others : keepers + " others");
        }
    }

    /** The verdict is on the mended switch and the real one, in this order. */
    public record Outcome(List<Reason> reasons, Verdict verdict) {}

    /** Edits that do equally well, the likeliest first. */
    private record Step(List<Edit> alternatives, String constraint) {
        Edit best() {
            return alternatives.get(0);
        }
    }

    /** The suspected constraints are those that nearly all of the family keep. The switch may break others. */
    public Repair(
            FamilyPattern pattern,
            Ruleset ruleset,
            List<Ruleset> models,
            Set<String> suspected,
            Equivalence.Options comparison) {
        this.pattern = pattern;
        this.comparison = comparison;
        original = new Instance(Rows.of(ruleset), pattern.kinds());
        peers = models.stream()
                .map(model -> new Instance(Rows.of(model), pattern.kinds()))
                .toList();
        List<Violation> all = pattern.violations(original);
        tolerated = all.stream()
                .map(Violation::id)
                .filter(id -> !suspected.contains(id))
                .collect(Collectors.toSet());
        this.ruleset = withTiesLost(
                ruleset,
                all.stream().filter(each -> suspected.contains(each.id())).toList());
    }

    /**
     * Where the pattern orders two rules and the switch gives them one priority, either may win. The comparison assumes
     * the worse case.
     */
    private Ruleset withTiesLost(Ruleset given, List<Violation> violations) {
        List<Row> losing = violations.stream()
                .filter(each -> each.constraint() instanceof Precedence
                        && each.row().rank() == each.rows().get(1).rank())
                .map(each -> each.row().ranked(each.row().rank() - 0.5))
                .toList();
        return losing.isEmpty()
                ? given
                : Rows.ruleset(given.name(), Edit.putting(losing, "", "").applyTo(original.rows()), given);
    }

    public Outcome confirm() {
        List<Step> steps = plan();
        if (steps.isEmpty()) {
            return new Outcome(
                    List.of(),
                    new Verdict.Undecided(List.of(), List.of("no edit was found that mends it by the pattern")));
        }
        List<Edit> edits = steps.stream().map(Step::best).collect(Collectors.toCollection(ArrayList::new));
        List<Step> harmful = new ArrayList<>(steps);
        if (steps.size() <= MOST_TRIED_ALONE && !isHarmless(edits)) {
            for (int i = 0; i < steps.size(); i++) {
                Optional<Edit> harmless = steps.get(i).alternatives().stream()
                        .filter(edit -> isHarmless(List.of(edit)))
                        .findFirst();
                if (harmless.isPresent()) {
                    edits.set(i, harmless.get());
                    harmful.remove(steps.get(i));
                }
            }
        }
        return new Outcome(
                (harmful.isEmpty() ? steps : harmful)
                        .stream()
                                .map(step -> new Reason(
                                        step.best().fault(), step.best().contrast(), step.constraint()))
                                .toList(),
                verdict(edits));
    }

    private boolean isHarmless(List<Edit> edits) {
        return verdict(edits) instanceof Verdict.Equivalent;
    }

    private Verdict verdict(List<Edit> edits) {
        return verdicts.computeIfAbsent(List.copyOf(edits), unused -> {
            List<Row> rows = original.rows();
            for (Edit edit : edits) {
                rows = edit.applyTo(rows);
            }
            return Equivalence.compare(Rows.ruleset(ruleset.name() + " as mended", rows, ruleset), ruleset, comparison);
        });
    }

    private List<Step> plan() {
        List<Step> steps = new ArrayList<>();
        Instance rows = original;
        while (steps.size() < MOST_EDITS) {
            Optional<Step> next = bestStep(rows);
            if (next.isEmpty()) {
                break;
            }
            steps.add(next.get());
            rows = next.get().best().applyTo(rows);
        }
        return steps;
    }

    private Optional<Step> bestStep(Instance rows) {
        List<Violation> open = violations(rows);
        RowSynthesis synthesis = new RowSynthesis(pattern, rows, peers);
        Set<String> tried = new HashSet<>();
        Map<List<Object>, Edit> best = new LinkedHashMap<>();
        String constraint = "";
        int fewest = open.size() - 1;
        for (Violation violation : open) {
            if (tried.size() == MOST_TRIED || !tried.add(violation.id())) {
                continue;
            }
            for (Edit edit : violation.constraint().repairs(violation, synthesis)) {
                comparison.budget().checkTime();
                int left = violations(edit.applyTo(rows)).size();
                if (left < fewest || (left == fewest && best.isEmpty())) {
                    best.clear();
                    fewest = left;
                    constraint = violation.id();
                }
                // An edit for another fault is no alternative, unless it leaves nothing to mend either.
                if (left == fewest && (left == 0 || constraint.equals(violation.id()))) {
                    best.putIfAbsent(effect(edit), edit);
                }
            }
        }
        return best.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Step(best.values().stream().limit(MOST_ALTERNATIVES).toList(), constraint));
    }

    private static List<Object> effect(Edit edit) {
        return List.of(
                edit.removed(),
                edit.put().stream()
                        .map(row -> List.of(row.id(), row.shape().id(), row.cells(), row.rank()))
                        .toList());
    }

    private List<Violation> violations(Instance rows) {
        return pattern.violations(rows).stream()
                .filter(violation -> !tolerated.contains(violation.id()))
                .toList();
    }
}
