package flowproof.engine.family;

import flowproof.engine.family.sample.Columns;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A functional dependency: within a switch, rows that agree in some columns agree in another. Routes to one port, say,
 * have one next hop. With no such columns, all the rows agree, as in the router's own address.
 */
record FunctionalDependency(Columns given, int column) implements Constraint {
    @Override
    public boolean appliesTo(Instance rows) {
        return classes(rows).stream().anyMatch(alike -> alike.size() > 1);
    }

    private Collection<List<Row>> classes(Instance rows) {
        return given.indices().isEmpty()
                ? List.of(rows.rows(given.relation()))
                : rows.project(given).values();
    }

    /** Whether two rows that have nothing to do with each other agree all the same. */
    boolean holdsAcross(Instance own, Instance other) {
        List<Row> theirs = (given.indices().isEmpty() ? other : own).rows(given.relation());
        return own.rows(given.relation())
                .get(0)
                .sorted(column)
                .equals(theirs.get(theirs.size() - 1).sorted(column));
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return classes(rows).stream()
                .filter(alike -> alike.stream()
                        .anyMatch(row -> !row.sorted(column).equals(alike.get(0).sorted(column))))
                .map(alike -> Violation.of(this, alike, List.of()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        Map<List<BigInteger>, List<Row>> byValue = violation.rows().stream()
                .collect(Collectors.groupingBy(row -> row.sorted(column), LinkedHashMap::new, Collectors.toList()));
        return byValue.values().stream()
                .sorted(Comparator.comparingInt((List<Row> alike) -> -alike.size())
                        .thenComparingInt(alike -> -alike.get(0).cell(column).size()))
                .limit(2)
                .map(alike -> following(
                        alike,
                        violation.rows().stream()
                                .filter(row ->
                                        !row.sorted(column).equals(alike.get(0).sorted(column)))
                                .toList()))
                .toList();
    }

    private Edit following(List<Row> right, List<Row> wrong) {
        Row model = right.get(0);
        List<BigInteger> lacking = new ArrayList<>(model.cell(column));
        lacking.removeAll(wrong.get(0).cell(column));
        String others = right.size() == 1 ? RuleDescriptions.rule(model) : "the others like it";
        String fault = !lacking.isEmpty()
                        && model.cell(column).containsAll(wrong.get(0).cell(column))
                ? "lacks " + model.shape().parameters().get(column).with(lacking) + " in "
                        + RuleDescriptions.rules(wrong) + ", but not in " + others
                : "has " + wrong.get(0).text(column) + " in " + RuleDescriptions.rules(wrong) + ", but "
                        + model.text(column) + " in " + others;
        return Edit.putting(wrong.stream().map(row -> copy(model, row)).toList(), fault, Edit.THEY_AGREE);
    }

    /** Lists that go side by side are copied together. */
    private Row copy(Row model, Row row) {
        boolean isList = model.cell(column).size() > 1;
        return row.with(IntStream.range(0, row.cells().size())
                .mapToObj(at -> at == column || (isList && model.cell(at).size() > 1) ? model.cell(at) : row.cell(at))
                .toList());
    }
}
