package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A syntactic under-approximation of the flows that get no packet, made before the pipeline exists. Their {@code learn}
 * actions can be left out.
 */
final class DeadFlows {
    private final Ruleset ruleset;
    private final Set<Integer> fragment;
    private final Set<Integer> entered = new HashSet<>();

    DeadFlows(Ruleset ruleset, Set<Integer> fragment) {
        this.ruleset = ruleset;
        this.fragment = fragment;
    }

    boolean has(Flow flow) {
        if (entered.isEmpty()) {
            findEntered();
        }
        return !entered.contains(flow.table()) || isHidden(flow);
    }

    private void findEntered() {
        Map<Integer, Set<Integer>> callees = new HashMap<>();
        for (Flow flow : ruleset.flows()) {
            addCallees(flow.actions(), callees.computeIfAbsent(flow.table(), table -> new HashSet<>()));
        }
        // An output to TABLE leads to table 0.
        Deque<Integer> open = new ArrayDeque<>(List.of(0, ruleset.entryTable()));
        open.addAll(fragment);
        ruleset.groups().values().forEach(group -> group.buckets()
                .forEach(bucket -> addCallees(bucket.actions(), open)));
        while (!open.isEmpty()) {
            int table = open.remove();
            if (entered.add(table)) {
                open.addAll(callees.getOrDefault(table, Set.of()));
            }
        }
    }

    private static void addCallees(List<Action> actions, Collection<Integer> tables) {
        Action.visit(actions, action -> Action.namedTable(action).ifPresent(tables::add));
    }

    /** Whether one higher flow takes all its packets. A clause can hide that flow in turn. */
    private boolean isHidden(Flow flow) {
        List<Flow> higher = ruleset.flows().stream()
                .filter(other -> other.table() == flow.table() && other.priority() > flow.priority())
                .toList();
        return higher.stream().anyMatch(other -> flow.match().implies(other.match()))
                && higher.stream()
                        .flatMap(other -> other.actions().stream())
                        .noneMatch(Action.Conjunction.class::isInstance);
    }
}
