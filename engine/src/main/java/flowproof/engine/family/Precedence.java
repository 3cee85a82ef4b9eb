package flowproof.engine.family;

import flowproof.engine.shape.Row;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Where rules of two relations overlap, those of the first win.
 *
 * @param nesting how their matches lie, since between routes it is the longer prefix that wins and not the kind
 */
record Precedence(String winner, String loser, Nesting nesting) implements Constraint {
    private static final double SIGNIFICANCE = 0.01;

    /** The winner's match beside the loser's. */
    enum Nesting {
        INSIDE,
        AROUND,
        ACROSS
    }

    /** The orders that would make one row win: that of their shapes, and that of their kinds. */
    static List<Precedence> between(Row winner, String winnersKind, Row loser, String losersKind) {
        boolean isInside = winner.flow().match().implies(loser.flow().match());
        boolean isAround = loser.flow().match().implies(winner.flow().match());
        Nesting nesting = isInside == isAround ? Nesting.ACROSS : isInside ? Nesting.INSIDE : Nesting.AROUND;
        return List.of(
                new Precedence(winner.shape().id(), loser.shape().id(), nesting),
                new Precedence(winnersKind, losersKind, nesting));
    }

    static List<Constraint> infer(Sample sample) {
        Set<Precedence> kept = new LinkedHashSet<>();
        sample.distinct().forEach(each -> each.inversions().forEach((order, pairs) -> {
            if (pairs.isEmpty()) {
                kept.add(order);
            }
        }));
        // Rules that overlap on only some switches may well be in any order.
        kept.removeIf(order -> sample.support(order)
                .filter(support -> support.population() >= sample.size() - sample.tolerance()
                        || support.isUnlikely(0.5, SIGNIFICANCE))
                .isEmpty());
        return kept.stream()
                .filter(order -> order.equals(order.ofShapes()) || !kept.contains(order.ofShapes()))
                .sorted(Comparator.comparing(Precedence::winner)
                        .thenComparing(Precedence::loser)
                        .thenComparing(Precedence::nesting))
                .<Constraint>map(order -> order)
                .toList();
    }

    private Precedence ofShapes() {
        return new Precedence(Kinds.shapeOf(winner), Kinds.shapeOf(loser), nesting);
    }

    @Override
    public boolean appliesTo(Instance rows) {
        return rows.inversions().containsKey(this);
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.inversions().getOrDefault(this, List.of()).stream()
                .map(pair -> Violation.of(this, pair, List.of()))
                .toList();
    }

    @Override
    public List<Edit> repairs(Violation violation, Editor editor) {
        Row first = violation.row();
        Row second = violation.rows().get(1);
        boolean isTie = first.rank() == second.rank();
        String raised = "has " + Wording.rule(first) + (isTie ? " level with " : " below ") + Wording.rule(second);
        String lowered = "has " + Wording.rule(second) + (isTie ? " level with " : " above ") + Wording.rule(first);
        return List.of(
                Edit.putting(List.of(editor.raised(first)), raised, ", where %s have it above"),
                Edit.putting(List.of(editor.lowered(second)), lowered, ", where %s have it below"),
                Edit.putting(
                        editor.level(first).stream().map(editor::raised).toList(),
                        raised,
                        ", where %s have such rules above"),
                Edit.putting(
                        editor.level(second).stream().map(editor::lowered).toList(),
                        lowered,
                        ", where %s have such rules below"));
    }

    @Override
    public String topic(Violation violation) {
        return ofShapes().toString();
    }
}
