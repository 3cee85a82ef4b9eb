package flowproof.engine.family;

import flowproof.engine.family.sample.Columns;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Each row has one output here, and no list of them. */
record SingleValue(Columns column) implements Constraint {
    @Override
    public boolean appliesTo(Instance rows) {
        return rows.has(column.relation());
    }

    @Override
    public List<Violation> violations(Instance rows) {
        List<Row> lists = rows.rows(column.relation()).stream()
                .filter(row -> row.cell(column.first()).size() > 1)
                .toList();
        return lists.isEmpty() ? List.of() : List.of(Violation.of(this, lists, List.of()));
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        String fault =
                "has " + violation.row().text(column.first()) + " in " + RuleDescriptions.rules(violation.rows());
        return Stream.<Function<List<BigInteger>, BigInteger>>of(cell -> cell.get(0), cell -> cell.get(cell.size() - 1))
                .map(kept -> violation.rows().stream()
                        .map(row -> row.with(row.cells().stream()
                                .map(cell -> List.of(kept.apply(cell)))
                                .toList()))
                        .toList())
                .map(rows -> Edit.putting(rows, fault, ", where %s have one output"))
                .toList();
    }
}
