package flowproof.engine.product.state;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The diagram variables of a product's states. Each bit of the packet has 16 adjacent <em>copies</em>: the first side's
 * value, the second's, unknown answers of the switch's state, and the next-state values of an image. Interleaving keeps
 * relations between the copies linear in size.
 *
 * <p>A bit's <em>position</em> is its variable divided by 16. The {@link BitSet} masks of the product are indexed by
 * position.
 */
public final class StateVariables {
    public static final int FIRST = 0;
    public static final int SECOND = 1;
    public static final int FIRST_ANSWER = 2;

    /** This copy and the next hold the two sides' new values while an image is taken. */
    public static final int NEXT = 14;

    private static final int COPIES = 16;

    private final Space space;
    private final VariableLayout layout;
    private final SymbolicPacket current;
    private final SlotOrder order;
    private final Map<Integer, SetSupport> supports = new HashMap<>();
    private final Optional<Slot> selector;
    private final Map<List<Object>, Word> words = new HashMap<>();
    private final Map<Destination.Cargo, BitSet> cargoes = new EnumMap<>(Destination.Cargo.class);
    private final int[] firstBit;

    public StateVariables(List<Pipeline> pipelines, Match scope, Budget budget) {
        order = new SlotOrder(pipelines.get(0));
        selector = order.selector();
        layout = VariableLayout.of(pipelines, scope).interleaved(order.comparator(), COPIES);
        space = new Space(layout, budget);
        current = space.anywhere();
        firstBit = new int[Slots.all().size()];
        layout.slots().forEach(slot -> firstBit[slot.id()] = layout.variable(slot, slot.width() - 1) / COPIES);
    }

    public static int copyOf(int variable) {
        return variable % COPIES;
    }

    /**
     * Whether a slot is so wide, and so often moved to another, that its relation to the other side's would explode.
     */
    public static boolean isAddress(Slot slot) {
        return slot.width() >= Integer.SIZE && slot.role() != Slot.Role.INGRESS && !Slots.REGISTERS.contains(slot);
    }

    /** The number of a variable's bit in the masks below. */
    public static int positionOf(int variable) {
        return variable / COPIES;
    }

    /** The register that tells logical datapaths apart, if there is one. */
    public Optional<Slot> selector() {
        return selector;
    }

    public Space space() {
        return space;
    }

    public VariableLayout layout() {
        return layout;
    }

    public Diagrams dd() {
        return space.dd();
    }

    /** The identity: the packet in which each bit is its first side's variable. */
    public SymbolicPacket current() {
        return current;
    }

    public Word word(Slot slot, int copy) {
        return words.computeIfAbsent(
                List.of(slot, copy), key -> current.get(slot).map(bit -> dd().bit(dd().variable(bit) + copy)));
    }

    public SetSupport supportOf(int set) {
        return supports.computeIfAbsent(set, unused -> new SetSupport(dd(), set));
    }

    /** The pre-image of a set. It skips the writes to slots outside the set's support, which are most. */
    public int preImage(Substitution writes, int set) {
        return writes.all().isEmpty()
                ? set
                : writes.keeping(slot -> touches(supportOf(set).tested(), slot)).preImage(this, set);
    }

    /**
     * Whether a slot holds flags or a few small values, so that all its combinations with the like make a small set.
     */
    public boolean isFlags(Slot slot) {
        return order.isFlags(slot);
    }

    public int position(Slot slot, int bit) {
        return firstBit[slot.id()] + slot.width() - 1 - bit;
    }

    /** Adds an operand's bits to a mask. */
    public void mark(BitSet mask, Operand operand) {
        if (operand instanceof Bits bits) {
            for (Bits.Run run : bits.runs()) {
                mask.set(position(run.slot(), run.offset() + run.width() - 1), position(run.slot(), run.offset()) + 1);
            }
        }
    }

    public BitSet mask(Predicate<Slot> chosen) {
        BitSet mask = new BitSet();
        layout.slots().stream().filter(chosen).forEach(slot -> mark(mask, slot.bits()));
        return mask;
    }

    /** The bits that a receiver gets. The mask is shared. */
    public BitSet mask(Destination.Cargo cargo) {
        return cargoes.computeIfAbsent(cargo, unused -> mask(cargo::includes));
    }

    public boolean touches(BitSet mask, Slot slot) {
        int next = mask.nextSetBit(firstBit[slot.id()]);
        return next >= 0 && next <= position(slot, 0);
    }

    /** The bits of a mask, slot by slot. */
    public List<Bits> runs(BitSet mask) {
        List<Bits> found = new ArrayList<>();
        for (Slot slot : layout.slots()) {
            List<Bits.Run> runs = new ArrayList<>();
            int last = position(slot, 0);
            for (int from = mask.nextSetBit(firstBit[slot.id()]); from >= 0 && from <= last; ) {
                int to = Math.min(mask.nextClearBit(from), last + 1);
                runs.add(0, new Bits.Run(slot, last + 1 - to, to - from));
                from = mask.nextSetBit(to);
            }
            if (!runs.isEmpty()) {
                found.add(new Bits(runs));
            }
        }
        return found;
    }
}
