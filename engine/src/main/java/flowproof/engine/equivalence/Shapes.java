package flowproof.engine.equivalence;

import flowproof.engine.diagram.Interner;
import flowproof.engine.pipeline.Op;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** What operations do, apart from the numbers of the tables and groups that they name. */
final class Shapes {
    private final Interner<Object> ids = new Interner<>();
    private final Map<Op, Shape> known = new IdentityHashMap<>();

    /**
     * Operations with one id do the same, provided that their lookups do, in order.
     *
     * @param isCertain false if it holds something that is not even known to equal itself
     */
    record Shape(int id, List<Op.Lookup> lookups, boolean isCertain) {}

    Shape of(Op op) {
        Shape shape = known.get(op);
        if (shape == null) {
            shape = compute(op);
            known.put(op, shape);
        }
        return shape;
    }

    private Shape compute(Op op) {
        if (op instanceof Op.EnterGroup) {
            return of(Op.NOTHING);
        }
        List<Integer> children = new ArrayList<>();
        List<Op.Lookup> lookups = new ArrayList<>();
        boolean isCertain = !(op instanceof Op.GiveUp giveUp) || giveUp.alike();
        if (op instanceof Op.Lookup lookup) {
            lookups.add(lookup);
        }
        for (Op child : Op.children(op)) {
            Shape shape = of(child);
            if (!(child instanceof Op.EnterGroup && op instanceof Op.Seq)) {
                children.add(shape.id());
            }
            lookups.addAll(shape.lookups());
            isCertain &= shape.isCertain();
        }
        return new Shape(ids.id(List.of(Op.head(op), children)), List.copyOf(lookups), isCertain);
    }
}
