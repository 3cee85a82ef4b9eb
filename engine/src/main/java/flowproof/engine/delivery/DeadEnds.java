package flowproof.engine.delivery;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Addresses;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Table;
import flowproof.engine.summary.Ends;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.Lookahead;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Finds where traffic that does not get to a port ends. Most of what a sender can send was never meant for that port, so only the
 * packets with the addresses of those that would get there, if no rule dropped any, are followed.
 */
final class DeadEnds {
    private final Sender sender;
    private final Diagrams dd;
    private final OutsidePort receiver;
    private final Function<BitSet, Witness> interpreter;

    DeadEnds(Sender sender, OutsidePort receiver, Function<BitSet, Witness> interpreter) {
        this.sender = sender;
        this.receiver = receiver;
        this.interpreter = interpreter;
        dd = sender.scratch().dd();
    }

    /** The pipeline without the rules at which the packets of some fates end. */
    static Pipeline withoutDrops(Pipeline pipeline, Collection<Fate> fates) {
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
        ending.removeIf(new Lookahead(pipeline)::maySend);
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

    /** What a match says of the network and the receiver. */
    static Match addressesOf(Match traffic) {
        return new Match(
                traffic.terms().stream().filter(term -> isAddress(term.slot())).toList());
    }

    /** Those of a sender's packets that tell where a receiver is: IP, unless it is asked about others. */
    static int usual(Sender sender, int packets, boolean onlyAddresses) {
        Space space = sender.scratch().space();
        Diagrams dd = space.dd();
        int ip = space.set(Prerequisite.IP.anyOf());
        int found = dd.and(packets, dd.meet(sender.scope(), ip) ? dd.and(sender.scope(), ip) : sender.scope());
        return onlyAddresses ? addressesIn(space, found) : found;
    }

    private static int addressesIn(Space space, int packets) {
        Layout layout = space.layout();
        return Rewrites.exists(
                space.dd(),
                packets,
                variable -> variable >= layout.variableCount() || !isAddress(layout.slotOf(variable)));
    }

    /** The furthest first. The given packets are those that would arrive. */
    List<DeadEnd> find(int arriving) {

        List<DeadEnd> found = new ArrayList<>();
        int elsewhere = Diagrams.FALSE;
        for (Map.Entry<Fate, Integer> leaf :
                sender.spread(aimed(arriving), any -> true).entrySet()) {
            if (sender.isSent(leaf.getKey())) {
                elsewhere = dd.or(elsewhere, leaf.getValue());
            } else if (leaf.getKey() instanceof Fate.Stop || leaf.getKey() instanceof Fate.Loop) {
                found.add(end(leaf.getValue(), step -> isAt(step, leaf.getKey())));
            }
        }
        found.removeIf(end -> end.step() == end.witness().trace().steps().size());
        found.sort(Comparator.comparingInt(DeadEnd::step).reversed());
        Set<Trace.Step> seen = new HashSet<>();
        found.removeIf(end -> !seen.add(end.witness().trace().steps().get(end.step())));
        if (elsewhere != Diagrams.FALSE) {
            found.add(end(elsewhere, step -> false));
        }
        return found;
    }

    private int aimed(int arriving) {
        Space space = sender.scratch().space();
        int addressed = addressesIn(space, arriving);
        int aimed = sender.scope();
        for (int wish : new int[] {
            arriving,
            addressed,
            sender.scratch().opening(),
            space.set(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0)
        }) {
            aimed = dd.meet(aimed, wish) ? dd.and(aimed, wish) : aimed;
        }
        return aimed;
    }

    private DeadEnd end(int packets, Predicate<Trace.Step> isEnd) {
        Witness witness = interpreter.apply(sender.pick(packets));
        if (!witness.framesTo(receiver).isEmpty() && Doubts.in(witness.trace()).isEmpty()) {
            throw new IllegalStateException(
                    "the interpreter delivers " + witness.packet() + ", which was proved not to arrive");
        }
        List<Trace.Step> steps = witness.trace().steps();
        int step = steps.size() - 1;
        while (step >= 0 && !isEnd.test(steps.get(step))) {
            step--;
        }
        return new DeadEnd(Boxes.cover(sender.scratch(), packets), witness, step < 0 ? steps.size() : step);
    }

    private static boolean isAt(Trace.Step step, Fate leaf) {
        if (!(leaf instanceof Fate.Stop stop)) {
            return step instanceof Trace.Loop;
        }
        return stop.rule()
                .map(rule -> step instanceof Trace.Hit hit
                        && hit.rule().flow().table() == stop.table()
                        && hit.rule().op().equals(rule.op()))
                .orElse(step.equals(new Trace.Miss(stop.table())));
    }

    private static boolean isAddress(Slot slot) {
        return slot.equals(Slots.ETH_TYPE) || Ends.RECEIVER.contains(slot);
    }
}
