package flowproof.engine.family.sample;

import flowproof.engine.shape.Row;
import java.util.List;

/**
 * An order between two relations: where their rules overlap, those of the first have the higher priority.
 *
 * @param nesting how their matches lie, since between routes it is the longer prefix that wins and not the kind
 */
public record RuleOrder(String winner, String loser, Nesting nesting) {
    /** The winner's match beside the loser's. */
    public enum Nesting {
        INSIDE,
        AROUND,
        ACROSS
    }

    /** The orders that would make one row win: that of their shapes, and that of their kinds. */
    public static List<RuleOrder> between(Row winner, String winnersKind, Row loser, String losersKind) {
        boolean isInside = winner.flow().match().implies(loser.flow().match());
        boolean isAround = loser.flow().match().implies(winner.flow().match());
        Nesting nesting = isInside == isAround ? Nesting.ACROSS : isInside ? Nesting.INSIDE : Nesting.AROUND;
        return List.of(
                new RuleOrder(winner.shape().id(), loser.shape().id(), nesting),
                new RuleOrder(winnersKind, losersKind, nesting));
    }

    public RuleOrder ofShapes() {
        return new RuleOrder(RuleKinds.shapeOf(winner), RuleKinds.shapeOf(loser), nesting);
    }
}
