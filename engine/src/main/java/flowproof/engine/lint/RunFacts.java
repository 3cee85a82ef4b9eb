package flowproof.engine.lint;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.WellFormedPackets;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** States which flows packets hit, where they loop and which ties they meet, from a run of all packets. It is exact. */
final class RunFacts {
    private final Pipeline pipeline;
    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams tables;
    private final Behaviour behaviour;
    private final int arrivals;
    private final ExamplePicker examples;
    private final Map<Integer, List<Visit>> visits = new HashMap<>();

    private record Visit(SymbolicPacket packet, int set) {}

    /** Throws {@link LimitExceeded} if the run needs more lookups or nodes than it may have. */
    RunFacts(Pipeline pipeline, Space space, int mostLookups) {
        this.pipeline = pipeline;
        this.space = space;
        dd = space.dd();
        tables = new TableDiagrams(space, pipeline);
        int[] lookups = {0};
        behaviour = Executor.run(space, tables, Diagrams.TRUE, (table, packet, set) -> {
            if (++lookups[0] > mostLookups) {
                throw new LimitExceeded("there are too many ways through the tables");
            }
            visits.computeIfAbsent(table, unused -> new ArrayList<>()).add(new Visit(packet, set));
        });
        arrivals = WellFormedPackets.of(space, List.of(pipeline));
        examples = new ExamplePicker(space, List.of(pipeline.ruleset()));
    }

    void state(ArrivalFacts observed) {
        Map<String, Integer> gaveUp = behaviour.gaveUp();
        Stream.concat(
                        behaviour.loops().values().stream(),
                        Stream.ofNullable(gaveUp.get(Pipeline.ENDLESS_RECIRCULATION)))
                .filter(looping -> dd.meet(looping, arrivals))
                .map(looping -> examples.pick(dd.and(looping, arrivals)))
                .forEach(point ->
                        observed.loop(space.packetAt(point), space.unknowns().stateAt(point)));
        if (!behaviour.ties().isEmpty()) {
            int inFrames = framesThatDependOnTies();
            behaviour.ties().forEach((tie, set) -> state(tie.rules(), dd.and(set, arrivals), inFrames, observed));
        }
        if (!gaveUp.isEmpty()) {
            observed.leftOut()
                    .add("unreachable flows in tables that some jump leads to: "
                            + gaveUp.keySet().iterator().next());
            return;
        }
        pipeline.tables().forEach((id, table) -> table.rules().stream()
                .filter(rule -> !behaviour.isHit(rule, arrivals))
                .forEach(rule -> stateUnhit(rule, observed)));
    }

    private int framesThatDependOnTies() {
        Map<SymbolicEffect, Integer> frames = new HashMap<>();
        behaviour.forEachPart((part, set) -> {
            if (part.destination().kind().isFrame()) {
                frames.merge(part, set, dd::or);
            }
        });
        return dd.or(frames.values().stream()
                .mapToInt(set -> dd.minus(
                        Rewrites.exists(dd, set, space::isDoubtful), Rewrites.forAll(dd, set, space::isDoubtful)))
                .toArray());
    }

    private void state(List<Rule> tied, int set, int inFrames, ArrivalFacts observed) {
        for (int meeting : List.of(set, dd.and(set, inFrames))) {
            if (meeting == Diagrams.FALSE) {
                continue;
            }
            dd.budget().checkTime();
            BitSet point = examples.pick(meeting);
            Packet packet = space.packetAt(point);
            SwitchState state = space.unknowns().stateAt(point);
            Set<Rule> winners = behaviour.ties().keySet().stream()
                    .flatMap(tie -> tie.rules().stream())
                    .distinct()
                    .filter(rule -> !tied.contains(rule) && dd.evaluate(behaviour.hitting(rule), point::get) == 1)
                    .collect(Collectors.toSet());
            for (int i = 0; i < tied.size(); i++) {
                for (Rule other : tied.subList(0, i)) {
                    observed.tie(
                            tied.get(i), other, observed.judge(tied.get(i), other, packet, state, winners), packet, 0);
                }
            }
        }
    }

    /** Packets that match it may come, and all go to other flows. */
    private void stateUnhit(Rule rule, ArrivalFacts observed) {
        int table = rule.flow().table();
        observed.neverHit(rule);
        for (Visit visit : rule.conjunction().isPresent() ? List.<Visit>of() : visits.getOrDefault(table, List.of())) {
            int matching = dd.and(
                    dd.and(visit.set(), Rewrites.substitute(dd, space.set(rule.anyOf()), visit.packet()::bitOf)),
                    arrivals);
            if (matching != Diagrams.FALSE) {
                for (int value :
                        Inspection.values(dd, dd.ite(matching, tables.seenBy(table, visit.packet()), Diagrams.FALSE))) {
                    tables.rules(value).forEach(winner -> observed.taken(rule, winner));
                }
            }
        }
    }
}
