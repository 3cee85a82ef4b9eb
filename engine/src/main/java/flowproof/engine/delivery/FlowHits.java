package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.Caveats;
import flowproof.engine.delivery.traffic.Fates;
import flowproof.engine.delivery.traffic.SenderTraffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.FirstPacketRun;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.StateScope;
import flowproof.engine.symbolic.Space;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * The flows that some first packets hit, and the places at which they are dropped, each with a packet that the interpreter has
 * taken there. Its methods need a deep stack, and throw {@link flowproof.engine.diagram.LimitExceeded} when the budget is spent.
 *
 * @param flows by their origins
 * @param misses the tables in which a packet matches no flow
 * @param reasons why there may be more
 */
public record FlowHits(Map<Origin, Witness> flows, Map<Integer, Witness> misses, Set<String> reasons) {
    /** A frame on this port plus a rule's id tells that the rule was hit. No host has such a port. */
    private static final long FIRST_TAP = 0x8000_0000L;

    private FlowHits() {
        this(new LinkedHashMap<>(), new TreeMap<>(), new LinkedHashSet<>());
    }

    /** The flows that a packet of any of some matches hits. Fates name no rule that passes a packet on, so each gets a tap. */
    public static FlowHits hit(Host host, List<Match> traffic, Dialect dialect, Budget budget) {
        Pipeline tapped = Pipeline.of(host, dialect)
                .replacing(rule -> rule.with(Op.seq(
                        new Op.Emit(
                                Destination.PORT, List.of(Constant.of(FIRST_TAP + rule.id(), Slots.IN_PORT.width()))),
                        rule.op())));
        FlowHits found = new FlowHits();
        found.follow(host, tapped, traffic, budget, found::addHits);
        return found;
    }

    /** The flows and misses at which such a packet ends, if it leaves on no port. */
    public static FlowHits dropping(Host host, List<Match> traffic, Dialect dialect, Budget budget) {
        // Fates name one of the rules that share an operation, so each gets its own.
        Pipeline distinct = Pipeline.of(host, dialect)
                .replacing(rule ->
                        rule.with(new Op.Seq(rule.op() instanceof Op.Seq seq ? seq.ops() : List.of(rule.op()))));
        FlowHits found = new FlowHits();
        found.follow(host, distinct, traffic, budget, found::addDrops);
        return found;
    }

    private void follow(
            Host host,
            Pipeline pipeline,
            List<Match> traffic,
            Budget budget,
            BiConsumer<Fates, SenderTraffic> visitor) {
        for (Match match : traffic) {
            Space space = new Space(EndpointSlots.layout(List.of(pipeline), match), budget);
            List<OutsidePort> senders = sendersOf(match, host.ports());
            Match headers = match.without(Slots.IN_PORT.bits());
            Fates fates = new Fates(
                    space, pipeline, new ChoiceVariables(space, StateScope.FRESH), Fates.ingress(space, senders));
            for (List<OutsidePort> batch : Fates.batches(senders)) {
                fates.of(batch, headers);
                WorkingDiagrams working = new WorkingDiagrams(fates);
                for (OutsidePort port : batch) {
                    SenderTraffic sender = new SenderTraffic(fates, working, port, headers);
                    Set<Fate> doubts = sender.doubts().keySet();
                    reasons.addAll(Caveats.of(doubts).reasons());
                    if (doubts.contains(new Fate.Loop())) {
                        reasons.add("some packets from " + port.name() + " loop, which lint shows");
                    }
                    visitor.accept(fates, sender);
                }
            }
        }
    }

    /** Those of some ports that a match allows a packet to come from. */
    public static List<OutsidePort> sendersOf(Match traffic, List<OutsidePort> ports) {
        return ports.stream()
                .filter(port -> traffic.overlaps(Match.of(Slots.IN_PORT, port.number())))
                .toList();
    }

    private void addHits(Fates fates, SenderTraffic sender) {
        sender.propagate(allBut(sender, Fate.Invalid.class::isInstance), any -> true)
                .forEach((leaf, packets) -> {
                    long port =
                            leaf instanceof Fate.Delivery frame && frame.port().isConstant()
                                    ? frame.port()
                                            .valueAt(fates.space().dd(), new BitSet())
                                            .longValue()
                                    : 0;
                    if (port >= FIRST_TAP
                            && port - FIRST_TAP < fates.pipeline().rules().size()) {
                        add(fates.pipeline().rules().get((int) (port - FIRST_TAP)), fates, sender, packets, true);
                    }
                });
    }

    private void addDrops(Fates fates, SenderTraffic sender) {
        int dropped = allBut(sender, leaf -> leaf instanceof Fate.Invalid || sender.isSent(leaf));
        sender.propagate(dropped, any -> true).forEach((leaf, packets) -> {
            if (leaf instanceof Fate.Stop stop && stop.rule().isPresent()) {
                add(stop.rule().get(), fates, sender, packets, false);
            } else if (leaf instanceof Fate.Stop stop
                    && !Host.isWiring(stop.table())
                    && !misses.containsKey(stop.table())) {
                confirm(fates, sender, packets, new Trace.Miss(stop.table())::equals)
                        .ifPresent(witness -> misses.put(stop.table(), witness));
            }
        });
    }

    private static int allBut(SenderTraffic sender, Predicate<Fate> isUnwanted) {
        return sender.working().dd().minus(sender.scope(), sender.meeting(isUnwanted));
    }

    /** Where the rules on the way count too, one packet vouches for many. */
    private void add(Rule rule, Fates fates, SenderTraffic sender, int packets, boolean withTheWay) {
        if (isWritten(rule) && !flows.containsKey(rule.origin())) {
            confirm(
                            fates,
                            sender,
                            packets,
                            step -> step instanceof Trace.Hit hit && hit.rule().id() == rule.id())
                    .ifPresent(witness -> (withTheWay ? witness.trace().rules() : List.of(rule))
                            .stream()
                                    .filter(FlowHits::isWritten)
                                    .forEach(own -> flows.putIfAbsent(own.origin(), witness)));
        }
    }

    private static boolean isWritten(Rule rule) {
        return !rule.isLearned() && !Host.isWiring(rule.flow().table());
    }

    private Optional<Witness> confirm(Fates fates, SenderTraffic sender, int packets, Predicate<Trace.Step> isWanted) {
        BitSet point = sender.pick(packets);
        Packet packet = sender.working().space().packetAt(point);
        Trace trace =
                FirstPacketRun.run(fates.pipeline(), packet, fates.choices().at(point));
        if (trace.steps().stream().noneMatch(isWanted)) {
            reasons.add("the interpreter did not confirm the way of " + packet);
            return Optional.empty();
        }
        return Optional.of(Witness.of(trace, false));
    }
}
