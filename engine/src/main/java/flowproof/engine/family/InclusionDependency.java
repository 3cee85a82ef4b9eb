package flowproof.engine.family;

import static java.util.Objects.requireNonNull;

import flowproof.engine.family.sample.Columns;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An inclusion dependency: the values in some columns are also in some others. Each VLAN and tunnel key that a rule
 * sends with, say, is one that another rule receives.
 *
 * @param obliges false if it holds only where the target has rows, as a switch may have any number of those
 */
record InclusionDependency(Columns from, Columns to, boolean obliges) implements Constraint {
    private static final int MOST_SUBSTITUTES = 3;

    @Override
    public boolean appliesTo(Instance rows) {
        return rows.has(from.relation()) && (obliges || rows.has(to.relation()));
    }

    @Override
    public boolean holdsIn(Instance rows) {
        return holdsAcross(rows, rows);
    }

    boolean holdsAcross(Instance own, Instance other) {
        return other.project(to).keySet().containsAll(own.project(from).keySet());
    }

    InclusionDependency reversed() {
        return new InclusionDependency(to, from, obliges);
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.project(from).entrySet().stream()
                .filter(tuple -> appliesTo(rows) && !rows.project(to).containsKey(tuple.getKey()))
                .map(tuple -> Violation.of(this, tuple.getValue(), tuple.getKey()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        List<Edit> edits = new ArrayList<>(extensions(violation, synthesis));
        List<Violation> all = violations(synthesis.rows());
        for (Row model : synthesis.models(to.relation())) {
            List<Row> added = new ArrayList<>();
            all.forEach(each -> added.add(synthesis.create(model, cells(each.values()), added.size())));
            edits.add(Edit.putting(
                    added,
                    "lacks " + RuleDescriptions.rules(added) + " to go with "
                            + RuleDescriptions.rule(all.get(0).row()),
                    Edit.THEY_HAVE));
        }
        edits.addAll(substitutions(violation, synthesis.rows()));
        return edits;
    }

    private Map<Integer, List<BigInteger>> cells(List<BigInteger> tuple) {
        Map<Integer, List<BigInteger>> cells = new HashMap<>();
        for (int at = 0; at < tuple.size(); at++) {
            cells.put(to.indices().get(at), List.of(tuple.get(at)));
        }
        return cells;
    }

    /** Adds the value to a list of outputs, in the rows that have the rest of the tuple. */
    private List<Edit> extensions(Violation violation, RowSynthesis synthesis) {
        List<Edit> edits = new ArrayList<>();
        Map<Integer, List<BigInteger>> wanted = cells(violation.values());
        for (int column : to.indices()) {
            List<BigInteger> value = requireNonNull(wanted.get(column));
            List<Row> lacking = synthesis.rows().rows(to.relation()).stream()
                    .filter(row -> row.shape().parameters().get(column).text().startsWith("output:"))
                    .filter(row -> to.indices().stream()
                            .allMatch(
                                    other -> other == column || row.cell(other).equals(wanted.get(other))))
                    .toList();
            if (!lacking.isEmpty()) {
                edits.add(Edit.putting(
                        lacking.stream()
                                .map(row -> row.with(
                                        column,
                                        Stream.concat(row.cell(column).stream(), value.stream())
                                                .toList()))
                                .toList(),
                        "lacks "
                                + lacking.get(0)
                                        .shape()
                                        .parameters()
                                        .get(column)
                                        .with(value) + " in " + RuleDescriptions.rules(lacking),
                        "; on %s it goes with "
                                + RuleDescriptions.rule(violation.row()).replace("%", "%%")));
            }
        }
        return edits;
    }

    /** Takes a tuple that is there instead: best one that has part of the wrong one, and that no row uses yet. */
    private List<Edit> substitutions(Violation violation, Instance rows) {
        List<BigInteger> wrong = violation.values();
        return rows.project(to).entrySet().stream()
                .sorted(Comparator.comparing((Map.Entry<List<BigInteger>, List<Row>> right) ->
                                Collections.disjoint(right.getKey(), wrong))
                        .thenComparing(right -> rows.project(from).containsKey(right.getKey())))
                .limit(MOST_SUBSTITUTES)
                .map(right -> Edit.putting(
                        violation.rows().stream()
                                .map(row -> substitute(row, wrong, right.getKey()))
                                .toList(),
                        "has " + from.text(violation.row().shape(), wrong) + " in "
                                + RuleDescriptions.rules(violation.rows())
                                + ", but " + to.text(right.getValue().get(0).shape(), right.getKey()) + " in "
                                + RuleDescriptions.rule(right.getValue().get(0)),
                        Edit.THEY_AGREE))
                .toList();
    }

    private Row substitute(Row row, List<BigInteger> wrong, List<BigInteger> right) {
        List<List<BigInteger>> cells = new ArrayList<>(row.cells());
        for (int at = 0; at < wrong.size(); at++) {
            List<BigInteger> cell = new ArrayList<>(row.cell(from.indices().get(at)));
            Collections.replaceAll(cell, wrong.get(at), right.get(at));
            cells.set(from.indices().get(at), cell);
        }
        return row.with(cells);
    }
}
