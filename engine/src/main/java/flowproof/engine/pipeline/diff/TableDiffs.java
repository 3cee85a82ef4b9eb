package flowproof.engine.pipeline.diff;

import flowproof.engine.diagram.Threads;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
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

/** The {@link TableDiff} of each pair of tables in one comparison, worked out once. */
public final class TableDiffs {
    private final ActionEquality equality = new ActionEquality();
    private final Map<Table, Map<Table, Optional<TableDiff>>> between = new IdentityHashMap<>();

    public ActionEquality equality() {
        return equality;
    }

    /** Empty if the rules cannot be matched without diagrams. */
    public Optional<TableDiff> between(Table a, Table b) {
        return diffsOf(a).computeIfAbsent(b, unused -> TableDiff.of(a, b, equality));
    }

    /** Works out, on two threads, the diffs of the tables that have one number. Most comparisons need them all. */
    public void prepare(Pipeline a, Pipeline b) {
        // After this the threads only read the shapes.
        Stream.of(a, b).forEach(side -> side.rules().forEach(rule -> equality.shape(rule.op())));
        Queue<Integer> open = new ConcurrentLinkedQueue<>(a.tables().keySet());
        Supplier<Map<Integer, Optional<TableDiff>>> work = () -> {
            Map<Integer, Optional<TableDiff>> found = new HashMap<>();
            for (Integer id = open.poll(); id != null; id = open.poll()) {
                found.put(id, TableDiff.of(a.table(id), b.table(id), equality));
            }
            return found;
        };
        for (Map<Integer, Optional<TableDiff>> share : Threads.both(work, work)) {
            share.forEach((id, found) -> diffsOf(a.table(id)).put(b.table(id), found));
        }
    }

    /** The unmatched rules of all the tables that have been compared. */
    public List<Rule> unmatchedRules() {
        return between.values().stream()
                .flatMap(compared -> compared.values().stream())
                .flatMap(Optional::stream)
                .flatMap(found -> found.unmatched().stream())
                .sorted(Comparator.comparingInt(Rule::id)
                        .thenComparing(rule -> rule.origin().place()))
                .toList();
    }

    private Map<Table, Optional<TableDiff>> diffsOf(Table table) {
        return between.computeIfAbsent(table, unused -> new IdentityHashMap<>());
    }
}
