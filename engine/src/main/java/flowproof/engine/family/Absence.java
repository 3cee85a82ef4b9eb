package flowproof.engine.family;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;

/** A switch has no kinds of rule but these. */
record Absence(SortedSet<String> known) implements Constraint {
    /** A rule that is less like a known kind is taken for an extra one, unless that kind is missing. */
    private static final double ALIKE = 0.7;

    /** So alike are any two rules with one match. */
    private static final double UNLIKE = 0.5;

    private static final int MOST_MODELS = 4;

    @Override
    public boolean appliesTo(Instance rows) {
        return true;
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.kinds().stream()
                .filter(kind -> !known.contains(kind))
                .map(kind -> new Violation(this, "absence of " + kind, rows.rows(kind), List.of()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        Row odd = violation.row();
        List<Edit> edits = new ArrayList<>();
        Edit removal = new Edit(
                violation.rows(), List.of(), "has " + RuleDescriptions.extra(violation.rows()), Edit.THEY_LACK);

        int before = 0;
        for (Row model : synthesis.nearestModels(odd, MOST_MODELS)) {
            if (model.shape().likeness(odd.shape()) <= UNLIKE
                    && synthesis.hasKindOf(model)
                    && !synthesis.isWanting(model)) {
                continue;
            }
            List<Row> recast = violation.rows().stream()
                    .map(row -> synthesis.recast(row, model))
                    .toList();
            edits.add(RuleDescriptions.change(violation.rows(), recast));
            boolean isLikely = model.shape().likeness(odd.shape()) >= ALIKE
                    && odd.flow().match().overlaps(recast.get(0).flow().match());
            if (isLikely) {
                Collections.swap(edits, before++, edits.size() - 1);
            }
        }
        edits.add(before, removal);
        return edits;
    }

    @Override
    public String topic(Violation violation) {
        return "other rules in table " + violation.row().shape().table();
    }
}
