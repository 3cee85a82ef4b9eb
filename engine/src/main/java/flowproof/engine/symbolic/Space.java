package flowproof.engine.symbolic;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Condition;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of one question: the bits of the arriving packet, and after them the unknowns of the switch's state. */
public final class Space {
    private static final int MOST_CROSSED_BITS = 8;

    private final Diagrams dd;
    private final VariableLayout layout;
    private final Unknowns unknowns;
    private final Map<List<Match>, Integer> sets = new IdentityHashMap<>();
    private @Nullable SymbolicPacket arriving;

    public Space(VariableLayout layout, Budget budget) {
        this.layout = layout;
        dd = new Diagrams(budget);
        unknowns = new Unknowns(dd, layout);
    }

    public Diagrams dd() {
        return dd;
    }

    public VariableLayout layout() {
        return layout;
    }

    public Unknowns unknowns() {
        return unknowns;
    }

    public int set(Match match) {
        return Cubes.single(dd, layout.literals(match), Diagrams.TRUE);
    }

    public int set(Bits bits, long value) {
        return set(Match.of(bits, value));
    }

    /** The union. It is remembered by the list's identity, as operations ask for the same lists again and again. */
    public int set(List<Match> anyOf) {
        return sets.computeIfAbsent(
                anyOf, matches -> dd.or(matches.stream().mapToInt(this::set).toArray()));
    }

    /** The set on which the bits, as a number, are less than a bound. */
    public int below(Bits bits, long bound) {
        int[] ones = IntStream.range(0, bits.width())
                .map(bit -> set(bits.sub(bit, 1), 1))
                .toArray();
        return new Word(ones).below(dd, BigInteger.valueOf(bound));
    }

    /** The arrivals for which a condition holds of the packet as it now is. */
    public int holds(Condition condition, SymbolicPacket store) {
        if (condition instanceof Condition.Same same) {
            Word left = store.read(same.left());
            Word right = store.read(same.right());
            return left.crossedBits(right) > MOST_CROSSED_BITS
                    ? unknowns.mayBeEqual(left, right)
                    : left.equalTo(dd, right);
        }
        return Rewrites.substitute(dd, set(((Condition.AnyOf) condition).matches()), store::bitOf);
    }

    /** The packet as it arrives: its own variables in what it brings, and zero elsewhere. */
    public SymbolicPacket arriving() {
        if (arriving == null) {
            arriving = store(layout::arrivesWith);
        }
        return arriving;
    }

    /** A packet anywhere in the pipeline, of which nothing is known. */
    public SymbolicPacket anywhere() {
        return store(slot -> true);
    }

    /** A packet that is all zero. */
    public SymbolicPacket blank() {
        return store(slot -> false);
    }

    /** Whether a set depends on the bits of one slot at most, and so stays small when it meets others of that slot. */
    public boolean isWithinOneSlot(int set) {
        BitSet support = Inspection.support(dd, set);
        return support.isEmpty()
                || (support.length() <= layout.variableCount()
                        && layout.slotOf(support.nextSetBit(0)).equals(layout.slotOf(support.length() - 1)));
    }

    private SymbolicPacket store(Predicate<Slot> isFree) {
        Word[] words = new Word[layout.slots().size()];
        for (Slot slot : layout.slots()) {
            int[] bits = new int[slot.width()];
            for (int bit = isFree.test(slot) ? 0 : bits.length; bit < bits.length; bit++) {
                bits[bit] = dd.bit(layout.variable(slot, bit));
            }
            words[layout.index(slot)] = new Word(bits);
        }
        return new SymbolicPacket(layout, words);
    }

    /** The arriving packet at a point. */
    public Packet packetAt(BitSet point) {
        return packetAt(point, arriving());
    }

    Packet packetAt(BitSet point, SymbolicPacket store) {
        Packet packet = Packet.ZERO;
        for (Slot slot : layout.slots()) {
            packet = packet.with(slot.bits(), store.get(slot).valueAt(dd, point));
        }
        return packet;
    }

    /** The point of a packet, with every unknown zero. */
    public BitSet pointOf(Packet packet) {
        BitSet point = new BitSet();
        for (Slot slot : layout.slots()) {
            BigInteger value = packet.get(slot);
            for (int bit = 0; bit < value.bitLength(); bit++) {
                point.set(layout.variable(slot, bit), value.testBit(bit));
            }
        }
        return point;
    }

    /** The set of one arriving packet, in any state of the switch. */
    public int only(Packet packet) {
        Match match = Match.ANY;
        for (Slot slot : layout.slots()) {
            if (layout.arrivesWith(slot)) {
                match = match.with(slot.bits(), packet.get(slot), Constant.ones(slot.width()));
            }
        }
        return set(match);
    }

    /** The smallest match around a set that is not empty. */
    public Match around(int set) {
        SortedMap<Integer, Boolean> forced = Inspection.forcedBits(dd, set).headMap(layout.variableCount());
        return layout.match(forced.entrySet().stream()
                .map(bit -> Cubes.literal(bit.getKey(), bit.getValue()))
                .toList());
    }

    /** Whether no verdict may depend on a variable: a tie, an opaque result, or a field without a model. */
    public boolean isDoubtful(int variable) {
        return variable < layout.variableCount()
                ? layout.slotOf(variable).role() == Slot.Role.UNMODELLED
                : unknowns.isDoubtful(variable);
    }
}
