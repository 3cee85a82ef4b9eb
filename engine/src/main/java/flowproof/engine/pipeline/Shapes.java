package flowproof.engine.pipeline;

import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Threads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;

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
        return twinsOf(a).computeIfAbsent(b, unused -> Twins.of(a, b, this));
    }

    /** Works out, on two threads, the twins of the tables that have one number. Most comparisons need them all. */
    public void prepare(Pipeline a, Pipeline b) {
        // After this the threads only read the shapes.
        Stream.of(a, b).forEach(side -> side.rules().forEach(rule -> of(rule.op())));
        Queue<Integer> open = new ConcurrentLinkedQueue<>(a.tables().keySet());
        Supplier<Map<Integer, Optional<Twins>>> work = () -> {
            Map<Integer, Optional<Twins>> found = new HashMap<>();
            for (Integer id = open.poll(); id != null; id = open.poll()) {
                found.put(id, Twins.of(a.table(id), b.table(id), this));
            }
            return found;
        };
        for (Map<Integer, Optional<Twins>> share : Threads.both(work, work)) {
            share.forEach((id, found) -> twinsOf(a.table(id)).put(b.table(id), found));
        }
    }

    /** The rules that have no twin, in the tables that have been compared. */
    public List<Rule> withoutTwin() {
        return twins.values().stream()
                .flatMap(compared -> compared.values().stream())
                .flatMap(Optional::stream)
                .flatMap(found -> found.others().stream())
                .sorted(Comparator.comparingInt(Rule::id)
                        .thenComparing(rule -> rule.origin().place()))
                .toList();
    }

    private Map<Table, Optional<Twins>> twinsOf(Table table) {
        return twins.computeIfAbsent(table, unused -> new IdentityHashMap<>());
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
