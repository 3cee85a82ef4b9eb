package flowproof.engine.pipeline;

import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Which tables a pipeline's rules look up, and a bound on how many lookups one of them can lead to. */
public final class CallGraph {
    private final Pipeline pipeline;
    private final int cap;
    private final Map<Integer, Integer> mostLookups = new HashMap<>();
    private final Map<Op, List<Integer>> callees = new IdentityHashMap<>();

    /** Counts stop at the cap. */
    public CallGraph(Pipeline pipeline, int cap) {
        this.pipeline = pipeline;
        this.cap = cap;
    }

    /** One entry for each lookup among the rule's operations. */
    public List<Integer> callees(Rule rule) {
        return callees.computeIfAbsent(rule.op(), op -> {
            List<Integer> tables = new ArrayList<>();
            Op.visit(op, each -> {
                if (each instanceof Op.Lookup lookup) {
                    tables.add(lookup.table());
                }
            });
            return tables;
        });
    }

    /** Whether a lookup in a table may lead to as many lookups as the cap, itself included. Any cycle does. */
    public boolean mayReachCap(int table) {
        return mostLookups(table) >= cap;
    }

    private int mostLookups(int table) {
        // A table that is met again while it is being counted lies on a cycle.
        Integer known = mostLookups.putIfAbsent(table, cap);
        if (known != null) {
            return known;
        }
        int most = 0;
        for (Rule rule : pipeline.table(table).rules()) {
            most = Math.max(
                    most, callees(rule).stream().mapToInt(this::mostLookups).sum());
        }
        int count = Math.min(1 + most, cap);
        mostLookups.put(table, count);
        return count;
    }
}
