package flowproof.engine.reach;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Store;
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
 * The variables of a packet anywhere in a pipeline. Each bit has one for either side of a comparison and some for the
 * switch's answers, all in a row, so that a relation between them stays small.
 */
final class Variables {
    static final int FIRST = 0;
    static final int SECOND = 1;
    static final int FIRST_ANSWER = 2;

    /** This copy and the next hold the two sides' new values while an image is taken. */
    static final int NEXT = 14;

    private static final int COPIES = 16;

    private final Space space;
    private final Layout layout;
    private final Store own;
    private final FieldOrder order;
    private final Map<Integer, Summary> summaries = new HashMap<>();
    private final Optional<Slot> selector;
    private final Map<List<Object>, Word> words = new HashMap<>();
    private final Map<Destination.Cargo, BitSet> cargoes = new EnumMap<>(Destination.Cargo.class);
    private final int[] firstBit;

    Variables(List<Pipeline> pipelines, Match scope, Budget budget) {
        order = new FieldOrder(pipelines.get(0));
        selector = order.selector();
        layout = Layout.of(pipelines, scope).interleaved(order.comparator(), COPIES);
        space = new Space(layout, budget);
        own = space.anywhere();
        firstBit = new int[Slots.all().size()];
        layout.slots().forEach(slot -> firstBit[slot.id()] = layout.variable(slot, slot.width() - 1) / COPIES);
    }

    static int copyOf(int variable) {
        return variable % COPIES;
    }

    /** Whether a slot is so wide, and so often moved to another, that its relation to the other side's would explode. */
    static boolean isAddress(Slot slot) {
        return slot.width() >= Integer.SIZE && slot.role() != Slot.Role.INGRESS && !Slots.REGISTERS.contains(slot);
    }

    /** The number of a variable's bit in the masks below. */
    static int positionOf(int variable) {
        return variable / COPIES;
    }

    /** The register that tells logical datapaths apart, if there is one. */
    Optional<Slot> selector() {
        return selector;
    }

    Space space() {
        return space;
    }

    Layout layout() {
        return layout;
    }

    Diagrams dd() {
        return space.dd();
    }

    /** The packet whose bits are their first variables. */
    Store own() {
        return own;
    }

    Word word(Slot slot, int copy) {
        return words.computeIfAbsent(
                List.of(slot, copy), key -> own.get(slot).map(bit -> dd().bit(dd().variable(bit) + copy)));
    }

    Summary knownIn(int set) {
        return summaries.computeIfAbsent(set, unused -> new Summary(dd(), set));
    }

    /** The states that some writes take into a set. Most writes are to slots that it does not test. */
    int before(Writes writes, int set) {
        return writes.all().isEmpty()
                ? set
                : writes.keeping(slot -> touches(knownIn(set).tested(), slot)).before(this, set);
    }

    /** Whether a slot holds flags or a few small values, so that all its combinations with the like make a small set. */
    boolean isFlags(Slot slot) {
        return order.isFlags(slot);
    }

    int position(Slot slot, int bit) {
        return firstBit[slot.id()] + slot.width() - 1 - bit;
    }

    /** Adds an operand's bits to a mask. */
    void mark(BitSet mask, Operand operand) {
        if (operand instanceof Bits bits) {
            for (Bits.Run run : bits.runs()) {
                mask.set(position(run.slot(), run.offset() + run.width() - 1), position(run.slot(), run.offset()) + 1);
            }
        }
    }

    BitSet mask(Predicate<Slot> chosen) {
        BitSet mask = new BitSet();
        layout.slots().stream().filter(chosen).forEach(slot -> mark(mask, slot.bits()));
        return mask;
    }

    /** The bits that a receiver gets. The mask is shared. */
    BitSet mask(Destination.Cargo cargo) {
        return cargoes.computeIfAbsent(cargo, unused -> mask(cargo::includes));
    }

    boolean touches(BitSet mask, Slot slot) {
        int next = mask.nextSetBit(firstBit[slot.id()]);
        return next >= 0 && next <= position(slot, 0);
    }

    /** The bits of a mask, slot by slot. */
    List<Bits> runs(BitSet mask) {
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
