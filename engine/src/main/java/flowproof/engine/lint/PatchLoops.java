package flowproof.engine.lint;

import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.summary.Fate;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds first packets that go round and round between the bridges of a host. */
final class PatchLoops {
    private PatchLoops() {}

    /** One finding for each set of rules that forms a loop. Throws {@link flowproof.engine.diagram.LimitExceeded} when the budget is spent. */
    static List<Finding> in(Host host, Dialect dialect, Budget budget) {
        if (!hasWayBack(host)) {
            return List.of();
        }
        Reachability engine = new Reachability(host, dialect, budget);
        Map<Set<Rule>, Finding> found = new LinkedHashMap<>();
        for (OutsidePort port : host.ports()) {
            engine.looping(
                            port,
                            leaf -> leaf instanceof Fate.Doubt doubt
                                    && doubt.kind() == Fate.Doubt.Kind.ENDLESS_CROSSING)
                    .map(Witness::trace)
                    .filter(trace ->
                            trace.steps(Trace.Ended.class).stream().anyMatch(end -> end.why() == Ending.PATCH_LOOP))
                    .ifPresent(trace -> {
                        List<Rule> cycle = repeated(trace);
                        found.computeIfAbsent(Set.copyOf(cycle), unused -> finding(host, port, trace, cycle));
                    });
        }
        return List.copyOf(found.values());
    }

    /** The flows that a packet has hit more than once, or all if it has only gone a long way. */
    private static List<Rule> repeated(Trace trace) {
        List<Rule> flows = trace.rules().stream()
                .filter(rule -> !Host.isWiring(rule.flow().table()))
                .toList();
        Set<Rule> seen = new HashSet<>();
        List<Rule> again =
                flows.stream().filter(rule -> !seen.add(rule)).distinct().toList();
        return again.isEmpty() ? flows : again;
    }

    private static Finding finding(Host host, OutsidePort port, Trace trace, List<Rule> cycle) {
        String bridges = cycle.stream()
                .map(rule -> host.bridges()
                        .get(Host.place(rule.flow().table()).bridge())
                        .name())
                .distinct()
                .collect(Collectors.joining(" and "));
        List<Rule> others = cycle.subList(1, cycle.size());
        return new Finding(
                cycle.get(0).origin(),
                "loop",
                Finding.Severity.ERROR,
                "a packet from " + port + " keeps crossing the patch ports of " + bridges
                        + (others.isEmpty() ? "" : ", through this flow and " + Rule.places(others)),
                others.stream().map(Rule::origin).toList(),
                Optional.of(host.named(trace.packet().toString())));
    }

    /** Takes away each bridge that has one link and cannot send a packet back over it. What links stay may carry a loop. */
    private static boolean hasWayBack(Host host) {
        Set<Host.End> ends = new HashSet<>(host.patches());
        ends.removeIf(end -> host.peerOf(end).isEmpty());
        List<Boolean> turnsBack = host.bridges().stream()
                .map(bridge -> mayTurnBack(bridge.ruleset()))
                .toList();
        for (int before = -1; before != ends.size(); ) {
            before = ends.size();
            Map<Integer, List<Host.End>> byBridge = ends.stream().collect(Collectors.groupingBy(Host.End::bridge));
            byBridge.forEach((bridge, own) -> {
                if (own.size() == 1 && !turnsBack.get(bridge)) {
                    ends.remove(own.get(0));
                    ends.remove(host.peerOf(own.get(0)).orElseThrow());
                }
            });
        }
        return !ends.isEmpty();
    }

    /** Only an output to IN_PORT, or one after a write to in_port, goes to the ingress port. A field or a learned flow can hide either. */
    private static boolean mayTurnBack(Ruleset ruleset) {
        return ruleset.hasAction(action -> action.equals(new Action.Output(Ports.IN_PORT))
                || (action instanceof Action.Enqueue enqueue && enqueue.port() == Ports.IN_PORT)
                || (action instanceof Action.SetField set && set.field().bits().touches(Slots.IN_PORT))
                || (action instanceof Action.Move move && move.to().bits().touches(Slots.IN_PORT))
                || (action instanceof Action.StackPop pop && pop.to().bits().touches(Slots.IN_PORT))
                || action instanceof Action.OutputField
                || action instanceof Action.Learn);
    }
}
