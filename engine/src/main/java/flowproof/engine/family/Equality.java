package flowproof.engine.family;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.util.List;

/** Each row has one value in two columns, as where an ARP responder answers with the address that it was asked for. */
record Equality(String relation, int first, int second) implements Constraint {
    @Override
    public boolean appliesTo(Instance rows) {
        return rows.has(relation);
    }

    boolean holdsAcross(Instance own, Instance other) {
        List<Row> theirs = other.rows(relation);
        return own.rows(relation)
                .get(0)
                .cell(first)
                .equals(theirs.get(theirs.size() - 1).cell(second));
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.rows(relation).stream()
                .filter(row -> !row.cell(first).equals(row.cell(second)))
                .map(row -> Violation.of(this, List.of(row), List.of()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        Row row = violation.row();
        String fault = "has " + row.text(second) + " beside " + row.text(first) + " in " + RuleDescriptions.rule(row);
        return List.of(
                Edit.putting(List.of(row.with(second, row.cell(first))), fault, Edit.THEY_AGREE),
                Edit.putting(List.of(row.with(first, row.cell(second))), fault, Edit.THEY_AGREE));
    }
}
