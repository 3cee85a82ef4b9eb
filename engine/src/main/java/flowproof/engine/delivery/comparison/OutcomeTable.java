package flowproof.engine.delivery.comparison;

import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * Numbers the outcomes of first packets, so that they can be the values of diagrams. An outcome is a multiset of symbolic frames
 * and of the other leaves that bear on a comparison; 0 is the empty one. A packet whose choices are left open has a set of them.
 */
final class OutcomeTable {
    /** After so many bits that tell two words apart, the packets on which they may still agree are too many nodes. */
    private static final int MOST_CROSSED_BITS = 8;

    private final List<Slot> cargo;
    private final Interner<Fate> leaves = new Interner<>();
    private final Interner<List<Integer>> outcomes = new Interner<>();
    private final Interner<SortedSet<Integer>> ranges = new Interner<>();

    OutcomeTable(VariableLayout layout) {

        cargo = layout.slots().stream()
                .filter(Destination.Cargo.FRAME::includes)
                .toList();
        outcomes.id(List.of());
        ranges.id(new TreeSet<>(Set.of(0)));
    }

    /** Queues, meters and the packet mark are no part of a frame. */
    static boolean counts(Slot slot) {
        return slot.role() == Slot.Role.HEADER
                || (slot.role() == Slot.Role.ENVELOPE
                        && !slot.equals(
                                Fields.get("pkt_mark").bits().runs().get(0).slot()));
    }

    int only(Fate leaf) {
        return outcomes.id(List.of(leaves.id(leaf)));
    }

    int sum(int a, int b) {
        List<Integer> both = new ArrayList<>(outcomes.value(a));
        for (int leaf : outcomes.value(b)) {
            if (leaves.value(leaf) instanceof Fate.Delivery || !both.contains(leaf)) {
                both.add(leaf);
            }
        }
        Collections.sort(both);
        return outcomes.id(both);
    }

    /** What is left of an outcome for the packets of one sender. */
    int from(long sender, int outcome) {
        Word ingress = Word.of(BigInteger.valueOf(sender), Slots.IN_PORT.width());
        List<Integer> kept = new ArrayList<>();
        for (Fate leaf : leaves(outcome)) {
            if (!(leaf instanceof Fate.Delivery frame)) {
                kept.add(leaves.id(leaf));
            } else if (frame.isSentFor(ingress)) {
                kept.add(leaves.id(new Fate.Delivery(frame.port(), frame.frame(), false)));
            }
        }
        Collections.sort(kept);
        return outcomes.id(kept);
    }

    int rangeFrom(long sender, int range) {
        return ranges.id(members(range).stream()
                .map(outcome -> from(sender, outcome))
                .collect(Collectors.toCollection(TreeSet::new)));
    }

    int range(int outcome) {
        return ranges.id(new TreeSet<>(Set.of(outcome)));
    }

    int union(int a, int b) {
        SortedSet<Integer> both = new TreeSet<>(ranges.value(a));
        both.addAll(ranges.value(b));
        return ranges.id(both);
    }

    SortedSet<Integer> members(int range) {
        return ranges.value(range);
    }

    List<Fate> leaves(int outcome) {
        return outcomes.value(outcome).stream().map(leaves::value).toList();
    }

    List<Fate.Delivery> frames(int outcome) {
        return leaves(outcome).stream()
                .filter(Fate.Delivery.class::isInstance)
                .map(Fate.Delivery.class::cast)
                .toList();
    }

    /** The frames of an outcome at a point, as a multiset. The port stands in the place of the ingress port. */
    Map<Packet, Integer> at(int outcome, Diagrams source, BitSet point) {
        Map<Packet, Integer> frames = new HashMap<>();
        for (Fate.Delivery frame : frames(outcome)) {
            Packet packet = Packet.ZERO.with(Slots.IN_PORT.bits(), frame.port().valueAt(source, point));
            for (int place = 0; place < cargo.size(); place++) {
                BigInteger value =
                        counts(cargo.get(place)) ? frame.frame().get(place).valueAt(source, point) : BigInteger.ZERO;
                packet = value.signum() == 0
                        ? packet
                        : packet.with(cargo.get(place).bits(), value);
            }
            frames.merge(packet, 1, Integer::sum);
        }
        return frames;
    }

    /** The packets of a set for which two outcomes have the same frames. It may leave out a few. */
    int alike(int a, int b, int set, WorkingDiagrams working) {
        List<Fate.Delivery> ours = new ArrayList<>(frames(a));
        List<Fate.Delivery> theirs = new ArrayList<>(frames(b));
        if (ours.size() != theirs.size()) {
            return Diagrams.FALSE;
        }
        ours.removeIf(theirs::remove);
        Diagrams dd = working.dd();
        Diagrams.Operator plus = dd.neutralOnZero(Integer::sum);
        Diagrams.Operator equal = dd.operator((x, y) -> x == y ? 1 : 0);
        int alike = set;
        for (Fate.Delivery frame : ours) {
            ToIntFunction<List<Fate.Delivery>> copies = frames -> Diagrams.reduce(
                    frames.stream()
                            .mapToInt(other -> equal(frame, other, set, working))
                            .toArray(),
                    (x, y) -> dd.apply(plus, x, y));
            alike = dd.and(alike, dd.apply(equal, copies.applyAsInt(ours), copies.applyAsInt(theirs)));
        }
        return alike;
    }

    private int equal(Fate.Delivery a, Fate.Delivery b, int set, WorkingDiagrams working) {
        int equal = equal(a.port(), b.port(), set, working);
        for (int place = 0; place < cargo.size() && equal != Diagrams.FALSE; place++) {
            if (counts(cargo.get(place))) {
                equal = equal(a.frame().get(place), b.frame().get(place), equal, working);
            }
        }
        return equal;
    }

    private static int equal(Word a, Word b, int set, WorkingDiagrams working) {
        if (a.equals(b) || (a.isConstant() && b.isConstant())) {
            return a.equals(b) ? set : Diagrams.FALSE;
        }
        Diagrams dd = working.dd();
        int equal = set;
        int crossed = 0;
        for (int bit = a.width() - 1; bit >= 0 && crossed <= MOST_CROSSED_BITS; bit--) {
            int fewer = dd.minus(equal, dd.xor(working.copy(a.bit(bit)), working.copy(b.bit(bit))));
            crossed += fewer != equal && Math.min(a.bit(bit), b.bit(bit)) > Diagrams.TRUE ? 1 : 0;
            equal = fewer;
        }
        return crossed > MOST_CROSSED_BITS ? Diagrams.FALSE : equal;
    }
}
