package flowproof.engine.pipeline;

import flowproof.engine.diagram.Interner;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What operations do, apart from the numbers of the tables and groups that they name. */
public final class Shapes {
    private final Interner<Object> ids = new Interner<>();
    private final Map<Table, Map<Table, Optional<Twins>>> twins = new IdentityHashMap<>();
    private final Map<Op, Shape> known = new IdentityHashMap<>();

    /**
     * Operations with one id do the same, provided that their lookups do, in order.
     *
     * @param isCertain false if it holds something that is not even known to equal itself
     */
    public record Shape(int id, List<Op.Lookup> lookups, boolean isCertain) {}

    public Shape of(Op op) {
        Shape shape = known.get(op);
        if (shape == null) {
            shape = compute(op);
            known.put(op, shape);
        }
        return shape;
    }

    /** The rules that two tables have in common. It is worked out once. */
    public Optional<Twins> twins(Table a, Table b) {
        return twins.computeIfAbsent(a, unused -> new IdentityHashMap<>())
                .computeIfAbsent(b, unused -> Twins.of(a, b, this));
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
