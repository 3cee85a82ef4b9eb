package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.SummaryDomain;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** The activation record of one lookup: the fate so far, and the slots, zones and tests that it depends on. */
final class CallFrame {

    private final Space space;
    private final Diagrams dd;
    private final List<Fate.Arm> arms = new ArrayList<>();
    private final BitSet reads = new BitSet();
    private final BitSet zones = new BitSet();
    private final BitSet tested = new BitSet();
    private int pruningIngress = Diagrams.TRUE;
    private int deepest;
    private Fate.Stop place;

    CallFrame(Space space, int table, int depth) {
        this.space = space;
        dd = space.dd();
        deepest = depth;
        place = new Fate.Stop(table, Optional.empty());
    }

    List<Fate.Arm> arms() {
        return arms;
    }

    void add(GuardedState path, Fate fate) {
        if (!fate.equals(Fate.NOTHING)) {
            arms.add(new Fate.Arm(path.guard(), fate));
        }
    }

    /** The rule that is running. */
    Fate.Stop place() {
        return place;
    }

    void enter(Fate.Stop rule) {
        place = rule;
    }

    /** The slots, by id, whose values at the start have been read. */
    BitSet reads() {
        return reads;
    }

    /** The conntrack zones that have been looked up, by the numbers that {@link SymbolicConntrack} gives them. */
    BitSet zones() {
        return zones;
    }

    Word read(GuardedState path, Operand operand) {
        if (operand instanceof Bits bits) {
            for (Bits.Run run : bits.runs()) {
                note(path, run.slot());
            }
        }
        return path.store().read(operand);
    }

    List<Word> read(GuardedState path, List<Operand> operands) {
        List<Word> words = new ArrayList<>(operands.size());
        for (Operand operand : operands) {
            words.add(read(path, operand));
        }
        return words;
    }

    void note(GuardedState path, Slot slot) {
        if (!path.written().wholly().get(slot.id())) {
            reads.set(slot.id());
        }
    }

    void note(GuardedState path, BitSet slots) {
        BitSet earlier = (BitSet) slots.clone();
        earlier.andNot(path.written().wholly());
        reads.or(earlier);
    }

    /** How deeply lookups have nested. */
    int deepest() {
        return deepest;
    }

    void setDeepest(int depth) {
        deepest = depth;
    }

    /** For which packets it is exact, if it was evaluated for a care set. */
    SummaryDomain domain(int care) {
        return new SummaryDomain(care, pruningIngress, tested);
    }

    /** Takes over what a callee's domain depends on. */
    void restrictTo(SummaryDomain callee) {
        tested.or(callee.tested());
        pruningIngress = dd.and(pruningIngress, callee.ingress());
    }

    /** Goes on with each case that the path can take, and returns the paths that come of them. */
    <T> List<GuardedState> branch(
            GuardedState path, CaseSplit<T> split, BiFunction<GuardedState, T, List<GuardedState>> next) {
        return branch(path, split, Diagrams.TRUE, next);
    }

    /** The same for packets from some ports. */
    <T> List<GuardedState> branch(
            GuardedState path, CaseSplit<T> split, int ingress, BiFunction<GuardedState, T, List<GuardedState>> next) {
        GuardedState.Packets before = path.packets();
        List<CaseSplit.Part<T>> parts = split.within(before.care(), ingress, dd);
        tested.or(split.tested(space));
        pruningIngress = dd.and(pruningIngress, ingress);
        // The only case that is left needs no guard, since no packet of the domain takes another.
        if (parts.size() == 1) {
            return next.apply(path, parts.get(0).taken().value());
        }
        List<GuardedState> ends = new ArrayList<>();
        for (CaseSplit.Part<T> part : parts) {
            CaseSplit.Case<T> taken = part.taken();
            int guard = dd.and(before.guard(), taken.guard());
            if (guard != Diagrams.FALSE) {
                GuardedState.Packets packets =
                        new GuardedState.Packets(guard, dd.and(before.rough(), taken.rough()), part.care());
                ends.addAll(next.apply(path.within(packets), taken.value()));
            }
        }
        return ends;
    }
}
