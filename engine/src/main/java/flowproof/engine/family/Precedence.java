package flowproof.engine.family;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.family.sample.RuleOrder;
import flowproof.engine.family.sample.Sample;
import flowproof.engine.shape.Row;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A switch keeps an order between two relations. */
record Precedence(RuleOrder order) implements Constraint {
    private static final double SIGNIFICANCE = 0.01;

    static List<Constraint> infer(Sample sample) {
        Set<RuleOrder> kept = new LinkedHashSet<>();
        sample.distinct().forEach(each -> each.inversions().forEach((order, pairs) -> {
            if (pairs.isEmpty()) {
                kept.add(order);
            }
        }));
        // Rules that overlap on only some switches may well be in any order.
        kept.removeIf(order -> sample.support(new Precedence(order))
                .filter(support -> support.population() >= sample.size() - sample.tolerance()
                        || support.isUnlikely(0.5, SIGNIFICANCE))
                .isEmpty());
        return kept.stream()
                .filter(order -> order.equals(order.ofShapes()) || !kept.contains(order.ofShapes()))
                .sorted(Comparator.comparing(RuleOrder::winner)
                        .thenComparing(RuleOrder::loser)
                        .thenComparing(RuleOrder::nesting))
                .<Constraint>map(Precedence::new)
                .toList();
    }

    @Override
    public boolean appliesTo(Instance rows) {
        return rows.inversions().containsKey(order);
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.inversions().getOrDefault(order, List.of()).stream()
                .map(pair -> Violation.of(this, pair, List.of()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        Row first = violation.row();
        Row second = violation.rows().get(1);
        boolean isTie = first.rank() == second.rank();
        String raised = "has " + RuleDescriptions.rule(first) + (isTie ? " level with " : " below ")
                + RuleDescriptions.rule(second);
        String lowered = "has " + RuleDescriptions.rule(second) + (isTie ? " level with " : " above ")
                + RuleDescriptions.rule(first);
        return List.of(
                Edit.putting(List.of(synthesis.raised(first)), raised, ", where %s have it above"),
                Edit.putting(List.of(synthesis.lowered(second)), lowered, ", where %s have it below"),
                Edit.putting(
                        synthesis.level(first).stream().map(synthesis::raised).toList(),
                        raised,
                        ", where %s have such rules above"),
                Edit.putting(
                        synthesis.level(second).stream().map(synthesis::lowered).toList(),
                        lowered,
                        ", where %s have such rules below"));
    }

    @Override
    public String topic(Violation violation) {
        return order.ofShapes().toString();
    }
}
