package flowproof.engine.interpreter;

import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that can happen to one packet as one rule or another wins each tie. */
public final class TieResolutions {
    private static final int MOST_RUNS = 64;

    private TieResolutions() {}

    /** Nothing if there are too many ways. */
    public static Optional<List<Trace>> all(Pipeline pipeline, Packet packet, SwitchState state) {
        List<Trace> traces = new ArrayList<>();
        Deque<Set<Rule>> open = new ArrayDeque<>(List.of(Set.of()));
        for (int runs = 0; !open.isEmpty() && runs < MOST_RUNS; runs++) {
            Set<Rule> winners = open.remove();
            Trace trace = Interpreter.run(pipeline, packet, state, winners);
            Optional<Trace.Hit> tie = trace.steps(Trace.Hit.class).stream()
                    .filter(hit -> !hit.rivals().isEmpty() && !winners.contains(hit.rule()))
                    .findFirst();
            if (tie.isEmpty()) {
                traces.add(trace);
            } else {
                Stream.concat(Stream.of(tie.get().rule()), tie.get().rivals().stream())
                        .forEach(winner -> open.add(Stream.concat(winners.stream(), Stream.of(winner))
                                .collect(Collectors.toSet())));
            }
        }
        return open.isEmpty() ? Optional.of(traces) : Optional.empty();
    }
}
