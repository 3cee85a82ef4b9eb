package flowproof.engine.product.alignment;

import flowproof.engine.pipeline.operation.Rule;
import java.util.List;

/**
 * The rules that an edge has gone through.
 *
 * @param first the first side's rules at the first lookup at which the sides act otherwise; none for a miss
 * @param actionsDiffer whether there is such a lookup
 * @param tie the rules of a tie that the packets met, if that is known
 * @param isUneven whether one side made a lookup that the other did not
 */
public record EdgeLabel(List<Rule> first, List<Rule> second, boolean actionsDiffer, List<Rule> tie, boolean isUneven) {
    public static final EdgeLabel PLAIN = new EdgeLabel(List.of(), List.of(), false, List.of(), false);

    public boolean isTied() {
        return !tie.isEmpty();
    }

    public EdgeLabel uneven() {
        return new EdgeLabel(first, second, actionsDiffer, tie, true);
    }

    public EdgeLabel after(EdgeLabel earlier) {
        EdgeLabel named = earlier.actionsDiffer ? earlier : this;
        return new EdgeLabel(
                named.first,
                named.second,
                named.actionsDiffer,
                earlier.isTied() ? earlier.tie : tie,
                isUneven || earlier.isUneven);
    }
}
