package flowproof.engine.family;

import flowproof.engine.diagram.Budget;
import flowproof.engine.family.sample.Columns;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.family.sample.RuleKinds;
import flowproof.engine.family.sample.Sample;
import flowproof.engine.shape.Parameter;
import flowproof.engine.shape.Shape;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Infers the constraints between the columns that hold a switch's own values: functional and inclusion dependencies,
 * equalities and containment in prefixes. Candidates have one or two columns, and most must pass the permutation test
 * of {@link Sample#isSignificant}.
 */
final class DependencyInference {
    /** A shape with more kinds than this has one for each port or the like, and is better seen whole. */
    private static final int MOST_KINDS = 8;

    private final Sample sample;
    private final List<Constraint> found = new ArrayList<>();
    private final Map<Columns, Boolean> obliging = new HashMap<>();

    /** A column, and whether switches differ in it. */
    private record Column(String relation, int index, Shape shape, boolean varies) {
        Columns alone() {
            return Columns.of(relation, index);
        }

        Columns and(Column other) {
            return new Columns(relation, List.of(index, other.index));
        }

        Parameter.Domain domain() {
            return shape.parameters().get(index).domain();
        }
    }

    private DependencyInference(Sample sample) {
        this.sample = sample;
    }

    static List<Constraint> infer(Sample sample, Budget budget) {
        DependencyInference inference = new DependencyInference(sample);
        List<List<Column>> relations = inference.relations();
        relations.forEach(inference::within);
        for (List<Column> from : relations) {
            budget.checkTime();
            for (List<Column> to : relations) {
                String own = from.get(0).relation();
                String other = to.get(0).relation();
                if (!RuleKinds.isIn(own, other) && !RuleKinds.isIn(other, own)) {
                    inference.between(from, to);
                }
            }
        }
        return inference.found;
    }

    /** The columns of each relation in which switches have values of their own. */
    private List<List<Column>> relations() {
        Map<Shape, List<String>> kinds = new LinkedHashMap<>();
        sample.commonKinds().forEach((kind, shape) -> kinds.computeIfAbsent(shape, unused -> new ArrayList<>())
                .add(kind));
        List<List<Column>> relations = new ArrayList<>();
        kinds.forEach((shape, own) -> {
            relations.add(columns(shape.id(), shape, own));
            if (own.size() > 1 && own.size() <= MOST_KINDS) {
                own.forEach(kind -> relations.add(columns(kind, shape, List.of(kind))));
            }
        });
        relations.removeIf(columns -> columns.stream().noneMatch(Column::varies));
        return relations;
    }

    private List<Column> columns(String relation, Shape shape, List<String> kinds) {
        List<Column> columns = new ArrayList<>();
        for (int index = 0; index < shape.parameters().size(); index++) {
            int at = index;
            boolean isConstant = kinds.size() == 1 && RuleKinds.fixes(kinds.get(0), index);
            if (!isConstant && shape.parameters().get(index).domain() != Parameter.Domain.CONJUNCTION) {
                Map<Set<List<BigInteger>>, Long> sets = sample.switches().stream()
                        .collect(Collectors.groupingBy(
                                each -> each.project(Columns.of(relation, at)).keySet(), Collectors.counting()));
                columns.add(new Column(
                        relation, index, shape, sample.size() - Collections.max(sets.values()) > sample.tolerance()));
            }
        }
        return columns;
    }

    private void within(List<Column> columns) {
        List<Column> free = new ArrayList<>();
        for (Column column : columns) {
            FunctionalDependency uniform =
                    new FunctionalDependency(new Columns(column.relation(), List.of()), column.index());
            if (!keep(uniform, uniform::holdsAcross)) {
                free.add(column);
            }
            SingleValue single = new SingleValue(column.alone());
            if (column.shape().parameters().get(column.index()).text().startsWith("output:")
                    && sample.support(single).isPresent()) {
                found.add(single);
            }
        }
        for (Column first : columns) {
            for (Column second : columns) {
                if (first.index() < second.index() && first.domain().isComparableWith(second.domain())) {
                    Equality equality = new Equality(first.relation(), first.index(), second.index());
                    keep(equality, equality::holdsAcross);
                }
                if (!first.equals(second)
                        && free.contains(first)
                        && free.contains(second)
                        && first.domain() != Parameter.Domain.MASK) {
                    FunctionalDependency dependency = new FunctionalDependency(first.alone(), second.index());
                    if (hasEnoughEvidence(dependency)) {
                        keep(dependency, dependency::holdsAcross);
                    }
                }
            }
        }
    }

    /** Values that repeat on few switches, and by accident, would make a key seem to determine everything. */
    private boolean hasEnoughEvidence(FunctionalDependency dependency) {
        return 2 * sample.count(dependency::appliesTo) > sample.size();
    }

    private void between(List<Column> from, List<Column> to) {
        List<List<Column>> included = new ArrayList<>();
        for (Column own : from) {
            for (Column other : to) {
                if (own.domain().isComparableWith(other.domain())) {
                    InclusionDependency inclusion = inclusion(own.alone(), other.alone());
                    if (sample.support(inclusion).isPresent()) {
                        included.add(List.of(own, other));
                        keep(inclusion);
                    } else {
                        contain(own, other);
                    }
                }
            }
        }
        for (List<Column> first : included) {
            for (List<Column> second : included) {
                if (first.get(0).index() < second.get(0).index()
                        && !first.get(1).equals(second.get(1))) {
                    keep(inclusion(first.get(0).and(second.get(0)), first.get(1).and(second.get(1))));
                }
            }
        }
    }

    /** That all of a switch's routes have its address does not mean that it must have a route. */
    private InclusionDependency inclusion(Columns from, Columns to) {
        return new InclusionDependency(from, to, obliging.computeIfAbsent(to, unused -> {
            Predicate<Instance> repeats = each -> each.rows(to.relation()).size() > 1;
            return 2 * sample.count(repeats.and(each -> each.project(to).size() == 1)) <= sample.count(repeats);
        }));
    }

    private void contain(Column address, Column prefix) {
        List<Parameter> parameters = prefix.shape().parameters();
        int mask = prefix.index() + 1;
        if (address.varies()
                && prefix.varies()
                && mask < parameters.size()
                && parameters.get(mask).domain() == Parameter.Domain.MASK) {
            Containment containment =
                    new Containment(address.alone(), new Columns(prefix.relation(), List.of(prefix.index(), mask)));
            keep(containment, containment::holdsAcross);
        }
    }

    /**
     * Keeps an inclusion only if its target has each value equally often, as a key does. In a column that holds any
     * number of each, a value could well occur by chance.
     */
    private void keep(InclusionDependency inclusion) {
        Columns target = inclusion.to();
        boolean isRegular = sample.support(inclusion).isPresent()
                && sample.support(
                                each -> each.has(target.relation()),
                                each -> each.project(target).values().stream()
                                                .map(List::size)
                                                .distinct()
                                                .count()
                                        == 1)
                        .isPresent();
        if (isRegular) {
            boolean isMutual = sample.support(inclusion.reversed()).isPresent();
            keep(
                    inclusion,
                    (own, other) -> inclusion.holdsAcross(own, other)
                            && (!isMutual || inclusion.reversed().holdsAcross(other, own)));
        }
    }

    private boolean keep(Constraint constraint, BiPredicate<Instance, Instance> holdsAcross) {
        return sample.isSignificant(constraint, holdsAcross) && found.add(constraint);
    }
}
