package flowproof.engine.family;

import static java.util.Objects.requireNonNull;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.family.sample.RuleKinds;
import flowproof.engine.family.sample.RuleOrder;
import flowproof.engine.shape.Parameter;
import flowproof.engine.shape.Row;
import flowproof.engine.shape.RowOverlaps;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the rows that a repair needs, as the family's pattern would have them: with the values that the switch's other
 * rows imply, and at a priority that keeps the pattern's orders.
 */
final class RowSynthesis {
    private static final int MOST_MODELS = 8;

    private final FamilyPattern pattern;
    private final Instance rows;
    private final List<Instance> peers;
    private final Set<RuleOrder> orders;
    private final int nextId;

    /** The peers lend the kinds of rule that the switch has none of. */
    RowSynthesis(FamilyPattern pattern, Instance rows, List<Instance> peers) {
        this.pattern = pattern;
        this.rows = rows;
        this.peers = peers;
        orders = pattern.all(Precedence.class).stream().map(Precedence::order).collect(Collectors.toSet());
        nextId = rows.rows().stream().mapToInt(Row::id).max().orElse(0) + 1;
    }

    Instance rows() {
        return rows;
    }

    /** A row of each kind in a relation. */
    List<Row> models(String relation) {
        return pattern.known().stream()
                .filter(kind -> RuleKinds.isIn(kind, relation))
                .limit(MOST_MODELS)
                .flatMap(kind -> model(kind).stream())
                .toList();
    }

    /** A row of each of the kinds that are most like a row. A kind that the switch lacks counts as nearer. */
    List<Row> nearestModels(Row odd, int count) {
        ToDoubleFunction<Row> nearness = model -> model.shape().likeness(odd.shape())
                + (hasKindOf(model) ? 0 : 0.5)
                + 0.01 * model.cells().stream().filter(odd.cells()::contains).count();
        return pattern.known().stream()
                .flatMap(kind -> model(kind).stream())
                .filter(model -> model.shape().table() == odd.shape().table()
                        || model.shape().likeness(odd.shape()) == 1)
                .sorted(Comparator.comparingDouble(nearness).reversed())
                .limit(count)
                .toList();
    }

    /** Whether the switch has a value for which it lacks a row of the model's kind. */
    boolean isWanting(Row model) {
        String kind = pattern.kinds().of(model);
        return pattern.all(InclusionDependency.class).stream()
                .anyMatch(dependency -> RuleKinds.isIn(kind, dependency.to().relation()) && !dependency.holdsIn(rows));
    }

    boolean hasKindOf(Row model) {
        return rows.has(pattern.kinds().of(model));
    }

    private Optional<Row> model(String kind) {
        return Stream.concat(Stream.of(rows), peers.stream())
                .flatMap(each -> each.rows(kind).stream().limit(1))
                .findFirst();
    }

    /** A new row of the model's kind with some given cells. The number tells the new rows of one edit apart. */
    Row create(Row model, Map<Integer, List<BigInteger>> given, int number) {
        return placed(filled(model.as(nextId + number), given));
    }

    /** A row as one of the model's kind, with the values that it has for that kind's parameters. */
    Row recast(Row row, Row model) {
        String kind = pattern.kinds().of(model);
        List<Parameter> own = new ArrayList<>(row.shape().parameters());
        List<List<BigInteger>> cells = new ArrayList<>(row.cells());
        Map<Integer, List<BigInteger>> given = new HashMap<>();
        // First by name, and then by what a value stands for, as where mod_vlan_vid has become set_field.
        for (Function<Parameter, Object> key :
                List.<Function<Parameter, Object>>of(Parameter::text, Parameter::domain)) {
            for (int column = 0; column < model.cells().size(); column++) {
                int same = own.stream()
                        .map(key)
                        .toList()
                        .indexOf(key.apply(model.shape().parameters().get(column)));
                if (same >= 0 && !given.containsKey(column)) {
                    given.put(column, RuleKinds.fixes(kind, column) ? model.cell(column) : cells.get(same));
                    own.remove(same);
                    cells.remove(same);
                }
            }
        }
        return placed(filled(model.as(row.id()).ranked(row.rank()), given));
    }

    private Row filled(Row model, Map<Integer, List<BigInteger>> given) {
        String kind = pattern.kinds().of(model);
        Map<Integer, List<BigInteger>> cells = new HashMap<>(given);
        for (int column = 0; column < model.cells().size(); column++) {
            if (RuleKinds.fixes(kind, column)) {
                cells.putIfAbsent(column, model.cell(column));
            }
        }
        for (int column = 0; column < model.cells().size(); column++) {
            if (!cells.containsKey(column)) {
                int open = column;
                cells.put(
                        column,
                        implied(kind, column, cells)
                                .orElseGet(() -> rows.has(kind) ? model.cell(open) : guessed(kind, open, model)));
            }
        }
        return model.with(IntStream.range(0, cells.size())
                .mapToObj(column -> requireNonNull(cells.get(column)))
                .toList());
    }

    /** The value that goes with those that are known, in this row or in another of the switch. */
    private Optional<List<BigInteger>> implied(String kind, int column, Map<Integer, List<BigInteger>> known) {
        for (Equality equality : pattern.all(Equality.class)) {
            int other = equality.first() == column
                    ? equality.second()
                    : equality.second() == column ? equality.first() : -1;
            if (RuleKinds.isIn(kind, equality.relation()) && known.containsKey(other)) {
                return Optional.of(known.get(other));
            }
        }
        for (InclusionDependency dependency : inclusions(kind, column)) {
            int at = dependency.from().indices().indexOf(column);
            List<BigInteger> key = dependency.from().indices().size() == 2
                    ? known.get(dependency.from().indices().get(1 - at))
                    : null;
            Optional<List<BigInteger>> value = rows.project(dependency.to()).keySet().stream()
                    .filter(tuple -> key != null && key.contains(tuple.get(1 - at)))
                    .map(tuple -> List.of(tuple.get(at)))
                    .findFirst();
            if (value.isPresent() && !isList(kind, column)) {
                return value;
            }
        }
        return Optional.empty();
    }

    /** For a kind that the switch has none of: what it has in a linked column, or else a peer's value. */
    private List<BigInteger> guessed(String kind, int column, Row model) {
        for (InclusionDependency dependency : inclusions(kind, column)) {
            int at = dependency.from().indices().indexOf(column);
            List<BigInteger> values = rows.project(dependency.to()).keySet().stream()
                    .map(tuple -> tuple.get(at))
                    .distinct()
                    .toList();
            if (!values.isEmpty()) {
                return isList(kind, column) ? values : values.subList(0, 1);
            }
        }
        return pattern.all(Containment.class).stream()
                .filter(dependency ->
                        RuleKinds.isIn(kind, dependency.addresses().relation())
                                && dependency.addresses().first() == column)
                .map(dependency ->
                        List.of(dependency.movedInside(model.cell(column).get(0), rows)))
                .findFirst()
                .or(() -> prefixAround(kind, column, model))
                .orElse(model.cell(column));
    }

    private Optional<List<BigInteger>> prefixAround(String kind, int column, Row model) {
        return pattern.all(Containment.class).stream()
                .filter(dependency -> RuleKinds.isIn(kind, dependency.prefixes().relation())
                        && dependency.prefixes().first() == column)
                .flatMap(dependency -> rows.project(dependency.addresses()).keySet().stream())
                .map(address ->
                        List.of(address.get(0).and(model.cell(column + 1).get(0))))
                .findFirst();
    }

    private boolean isList(String kind, int column) {
        return Stream.concat(Stream.of(rows), peers.stream())
                .flatMap(each -> each.rows(kind).stream())
                .anyMatch(row -> row.cell(column).size() > 1);
    }

    /** The inclusions to and from a column, all turned to start at it. */
    private List<InclusionDependency> inclusions(String kind, int column) {
        return pattern.all(InclusionDependency.class).stream()
                .flatMap(dependency -> Stream.of(dependency, dependency.reversed()))
                .filter(dependency -> RuleKinds.isIn(kind, dependency.from().relation())
                        && dependency.from().indices().contains(column))
                .toList();
    }

    /** The rows of the same kind and priority. */
    List<Row> level(Row row) {
        return rows.rows(pattern.kinds().of(row)).stream()
                .filter(other -> other.rank() == row.rank())
                .toList();
    }

    private Row placed(Row row) {
        return row.rank() <= floor(row) ? raised(row) : row.rank() >= ceiling(row) ? lowered(row) : row;
    }

    /** Just above all that it has to beat. */
    Row raised(Row row) {
        double floor = floor(row);
        return row.rank() > floor ? row : row.ranked(floor + gap(floor));
    }

    /** Just below all that has to beat it. */
    Row lowered(Row row) {
        double ceiling = ceiling(row);
        return row.rank() < ceiling ? row : row.ranked(ceiling - gap(ceiling));
    }

    /** A step from a rank that meets no other. */
    private double gap(double rank) {
        return rows.rows().stream()
                        .mapToDouble(other -> Math.abs(other.rank() - rank))
                        .filter(distance -> distance > 0)
                        .reduce(1, Math::min)
                / 4;
    }

    private double floor(Row row) {
        return rows.rows().stream()
                .filter(other -> mustBeat(row, other))
                .mapToDouble(Row::rank)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private double ceiling(Row row) {
        return rows.rows().stream()
                .filter(other -> mustBeat(other, row))
                .mapToDouble(Row::rank)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private boolean mustBeat(Row winner, Row loser) {
        return RowOverlaps.compete(winner, loser)
                && RuleOrder.between(
                                winner,
                                pattern.kinds().of(winner),
                                loser,
                                pattern.kinds().of(loser))
                        .stream()
                        .anyMatch(orders::contains);
    }
}
