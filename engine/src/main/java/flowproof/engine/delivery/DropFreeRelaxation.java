package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.Fates;
import flowproof.engine.delivery.traffic.SenderTraffic;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.Summariser;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The pipeline without the rules that drop the traffic. What it delivers to a port tells which of a sender's packets
 * are meant for that port.
 *
 * <p>No verdict depends on it, so the evaluation may be cut short. It has to be, since without its drops a pipeline is
 * full of loops.
 */
final class DropFreeRelaxation {
    private static final Summariser.Limits SHALLOW = new Summariser.Limits(6, 6);
    private static final int OTHER_SENDERS = 8;
    private static final int LEAST_NODES = 2_000_000;

    private final Fates open;
    private final Match addresses;
    /** How many more nodes it may make. */
    private int allowance;

    /** The drops are those that the fates have shown for the traffic. */
    DropFreeRelaxation(Fates fates, Match traffic) {
        open = fates.with(withoutDrops(fates.pipeline(), fates.all(traffic)), SHALLOW);
        Match asked = new Match(traffic.terms().stream()
                .filter(term -> isAddress(term.slot()) || EndpointSlots.KIND.contains(term.slot()))
                .toList());
        // Rare packets would only make more paths.
        for (Match usual : List.of(
                Match.of(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0),
                Match.of(Slots.IP_TTL, 64),
                Match.of(Slots.IP_FRAG, 0))) {
            asked = usual.overlaps(traffic) ? asked.and(usual).orElse(asked) : asked;
        }
        addresses = asked;
        allowance = fates.space().dd().nodeCount() + LEAST_NODES;
    }

    /** Under a default deny no drop is to blame, and then it gives the addresses under which others get to the receiver. */
    int arriving(WorkingDiagrams working, OutsidePort from, OutsidePort to) {
        Diagrams shared = open.space().dd();
        List<OutsidePort> others = open.pipeline().host().orElseThrow().ports().stream()
                .limit(OTHER_SENDERS)
                .toList();
        int before = shared.nodeCount();
        try {
            shared.allow((int) Math.min(shared.budget().maxNodes(), (long) before + allowance));
            int own = arriving(new SenderTraffic(open, working, from, addresses), to);
            if (own != Diagrams.FALSE) {
                return own;
            }
            open.of(others, addresses);
            return others.stream()
                    .mapToInt(port -> addressesIn(
                            working.space(), arriving(new SenderTraffic(open, working, port, addresses), to)))
                    .filter(packets -> packets != Diagrams.FALSE)
                    .findFirst()
                    .orElse(Diagrams.FALSE);
        } catch (LimitExceeded limit) {
            return Diagrams.FALSE;
        } finally {
            allowance -= shared.nodeCount() - before;
            shared.allow(shared.budget().maxNodes());
        }
    }

    /** All packets that have the type and the receiver's addresses of one in a set. */
    static int addressesIn(Space space, int packets) {
        VariableLayout layout = space.layout();
        return Rewrites.exists(
                space.dd(),
                packets,
                variable -> variable >= layout.variableCount() || !isAddress(layout.slotOf(variable)));
    }

    /** Only IP tells where a receiver is, unless the question is about something else. */
    private static int arriving(SenderTraffic sender, OutsidePort to) {
        Diagrams dd = sender.working().dd();
        int ip = dd.and(sender.scope(), sender.working().space().set(Prerequisite.IP.anyOf()));
        return dd.and(sender.reaching(to), ip == Diagrams.FALSE ? sender.scope() : ip);
    }

    private static boolean isAddress(Slot slot) {
        return slot.equals(Slots.ETH_TYPE) || EndpointSlots.RECEIVER.contains(slot);
    }

    /** The pipeline without the rules at which the packets of some fates end. */
    private static Pipeline withoutDrops(Pipeline pipeline, Collection<Fate> fates) {
        Set<Op> ending = Collections.newSetFromMap(new IdentityHashMap<>());
        Set<Fate> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Fate> open = new ArrayDeque<>(fates);
        while (!open.isEmpty()) {
            Fate next = open.pop();
            if (next instanceof Fate.Fork fork && seen.add(fork)) {
                fork.arms().forEach(arm -> open.push(arm.fate()));
            } else if (next instanceof Fate.Stop stop) {
                stop.rule().ifPresent(rule -> ending.add(rule.op()));
            }
        }
        ending.removeIf(new SendAnalysis(pipeline)::maySend);
        SortedMap<Integer, Table> tables = new TreeMap<>();
        pipeline.tables()
                .forEach((id, table) -> tables.put(
                        id,
                        new Table(
                                table.rules().stream()
                                        .filter(rule -> !ending.contains(rule.op()))
                                        .toList(),
                                table.conjunctions())));
        return new Pipeline(
                pipeline.ruleset(), pipeline.setting(), pipeline.start(), tables, pipeline.rules(), pipeline.host());
    }
}
