package flowproof.engine.policy;

import flowproof.engine.delivery.DeadEnd;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.Route;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.policy.Compliance.Violation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives a violation its packet, which the interpreter has run, and the flows that decide. */
record ViolationEvidence(Reachability engine, Policy policy, PortPatterns ports) {
    /** A site's own rule may put any words for the ports, and then there is no packet. */
    Violation of(String name, String from, String to, String traffic) {
        Optional<OutsidePort> sender = ports.named(from);
        Optional<OutsidePort> receiver = ports.named(to);
        Shown shown = sender.isEmpty() || receiver.isEmpty() || sender.equals(receiver)
                ? new Shown("the rule derives it", "", List.of())
                : show(sender.get(), receiver.get(), policy.match(traffic));
        return new Violation(
                name,
                from,
                to,
                traffic,
                shown.what(),
                shown.packet(),
                shown.rules().stream().map(Compliance.Flow::of).toList());
    }

    private record Shown(String what, String packet, List<Rule> rules) {}

    private Shown show(OutsidePort from, OutsidePort to, Match traffic) {
        Reach answer = engine.between(from, to, traffic);
        if (answer instanceof Reach.Reachable reachable) {
            Route route = reachable.route();
            String given = route.witness().conditions().stream()
                    .map(Narration::describe)
                    .distinct()
                    .collect(Collectors.joining(" and "));
            return new Shown(
                    given.isEmpty() ? "passes" : "passes if " + engine.host().named(given),
                    engine.host().text(route.witness().packet()),
                    DecidingRule.rule(engine.pipeline(), route.witness(), to).stream()
                            .toList());
        } else if (answer instanceof Reach.Undecided undecided) {
            return new Shown("has no example, since " + String.join("; ", undecided.reasons()), "", List.of());
        }
        return engine.deadEnds(from, to, traffic).stream()
                .findFirst()
                .map(this::stopped)
                .orElse(new Shown("has no packet that conntrack takes for a first one", "", List.of()));
    }

    private Shown stopped(DeadEnd end) {
        Trace trace = end.witness().trace();
        String packet = engine.host().text(trace.packet());
        List<Trace.Step> steps = trace.steps();
        Trace.Step last = end.step() < steps.size() ? steps.get(end.step()) : null;
        if (last instanceof Trace.Hit hit) {
            return new Shown(
                    "is dropped",
                    packet,
                    Stream.concat(end.decidedBy().stream(), Stream.of(hit.rule()))
                            .toList());
        }
        List<Rule> before = new Trace(trace.packet(), steps.subList(0, end.step()), List.of()).rules();
        String what = last instanceof Trace.Miss miss
                ? "is dropped, since " + Narration.describe(miss)
                : last instanceof Trace.Loop ? "is dropped, since the lookups loop" : "leaves on other ports";
        return new Shown(what, packet, before.subList(Math.max(before.size() - 1, 0), before.size()));
    }
}
