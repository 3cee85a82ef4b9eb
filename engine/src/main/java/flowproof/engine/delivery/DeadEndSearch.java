package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.BoxCover;
import flowproof.engine.delivery.traffic.Caveats;
import flowproof.engine.delivery.traffic.SenderTraffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.Space;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Finds where traffic that does not get to a port ends. Most of what a sender can send was never meant for that port, so only the
 * packets with the addresses of those that would get there, if no rule dropped any, are followed.
 */
final class DeadEndSearch {
    private final SenderTraffic sender;
    private final Diagrams dd;
    private final OutsidePort receiver;
    private final Function<BitSet, Witness> interpreter;

    DeadEndSearch(SenderTraffic sender, OutsidePort receiver, Function<BitSet, Witness> interpreter) {
        this.sender = sender;
        this.receiver = receiver;
        this.interpreter = interpreter;
        dd = sender.working().dd();
    }

    /** The furthest first. The given packets are those that would arrive. */
    List<DeadEnd> find(int arriving) {

        List<DeadEnd> found = new ArrayList<>();
        int elsewhere = Diagrams.FALSE;
        for (Map.Entry<Fate, Integer> leaf :
                sender.propagate(aimed(arriving), any -> true).entrySet()) {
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
        Space space = sender.working().space();
        int addressed = DropFreeRelaxation.addressesIn(space, arriving);
        int aimed = sender.scope();
        for (int wish : new int[] {
            arriving,
            addressed,
            sender.working().firstOfConnection(),
            space.set(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0)
        }) {
            aimed = dd.meet(aimed, wish) ? dd.and(aimed, wish) : aimed;
        }
        return aimed;
    }

    private DeadEnd end(int packets, Predicate<Trace.Step> isEnd) {
        Witness witness = interpreter.apply(sender.pick(packets));
        if (!witness.framesTo(receiver).isEmpty() && Caveats.in(witness.trace()).isEmpty()) {
            throw new IllegalStateException(
                    "the interpreter delivers " + witness.packet() + ", which was proved not to arrive");
        }
        List<Trace.Step> steps = witness.trace().steps();
        int step = steps.size() - 1;
        while (step >= 0 && !isEnd.test(steps.get(step))) {
            step--;
        }
        return new DeadEnd(BoxCover.cover(sender.working(), packets), witness, step < 0 ? steps.size() : step);
    }

    private static boolean isAt(Trace.Step step, Fate leaf) {
        if (!(leaf instanceof Fate.Stop stop)) {
            return step instanceof Trace.Loop;
        }
        return stop.rule()
                .map(rule -> step instanceof Trace.Hit hit
                        && hit.rule().flow().table() == stop.table()
                        && ActionEquality.same(hit.rule(), rule))
                .orElse(step.equals(new Trace.Miss(stop.table())));
    }
}
