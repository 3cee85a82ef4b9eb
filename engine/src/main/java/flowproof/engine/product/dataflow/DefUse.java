package flowproof.engine.product.dataflow;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Operand;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.product.state.StateVariables;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The bits that some operations define and use by themselves, and the lookups that they make. */
final class DefUse {
    private final StateVariables variables;
    private final boolean hasActionSets;
    private final BitSet reads = new BitSet();
    private final BitSet allReads = new BitSet();
    private final BitSet writes = new BitSet();
    private final Set<Call> calls = new LinkedHashSet<>();

    /** A lookup, with the bits that are always written before it. */
    record Call(int table, BitSet writtenBefore, boolean isOnCopy) {}

    DefUse(StateVariables variables, boolean hasActionSets) {
        this.variables = variables;
        this.hasActionSets = hasActionSets;
    }

    /** The upward-exposed uses: the bits that may be read before they are written. */
    BitSet reads() {
        return reads;
    }

    /** The bits that are read at all. */
    BitSet allReads() {
        return allReads;
    }

    /** The bits that may be written, but for those of copies. */
    BitSet writes() {
        return writes;
    }

    Set<Call> calls() {
        return calls;
    }

    /** Adds an operation that runs after some bits have been written, and adds to those what it always writes. */
    void add(Op op, BitSet written) {
        add(op, written, false);
    }

    private void add(Op op, BitSet written, boolean isOnCopy) {
        if (op instanceof Op.Seq seq) {
            seq.ops().forEach(each -> add(each, written, isOnCopy));
        } else if (op instanceof Op.Assign assign) {
            read(List.of(assign.from()), written);
            write(assign.to(), written, isOnCopy);
        } else if (op instanceof Op.Lookup lookup) {
            add(lookup.view(), (BitSet) written.clone(), true);
            calls.add(new Call(lookup.table(), (BitSet) written.clone(), isOnCopy));
        } else if (op instanceof Op.Scramble || op instanceof Op.GiveUp) {
            BitSet all = variables.mask(
                    op instanceof Op.Scramble scramble ? scramble.question().reads() : Destination.Cargo.FRAME);
            read((BitSet) all.clone(), written);
            writes.or(isOnCopy ? new BitSet() : all);
        } else if (op.equals(Op.Control.RUN_SET) && hasActionSets) {
            read(variables.mask(slot -> true), written);
        } else {
            if (op instanceof Op.Emit emit) {
                read((BitSet) variables.mask(emit.destination().kind().cargo()).clone(), written);
            }

            List<Operand> operands = Footprint.operands(op);
            read(op instanceof Op.Ask ? operands.subList(1, operands.size()) : operands, written);
            Footprint.written(op).ifPresent(bits -> write(bits, written, isOnCopy));
            // A branch, a block and a copy may leave their writes undone.
            Op.children(op).forEach(child -> add(child, (BitSet) written.clone(), isOnCopy || op instanceof Op.Copy));
        }
    }

    private void read(List<Operand> operands, BitSet written) {
        BitSet mask = new BitSet();
        operands.forEach(operand -> variables.mark(mask, operand));
        read(mask, written);
    }

    private void read(BitSet mask, BitSet written) {
        allReads.or(mask);
        mask.andNot(written);
        reads.or(mask);
    }

    private void write(Bits bits, BitSet written, boolean isOnCopy) {
        variables.mark(written, bits);
        if (!isOnCopy) {
            variables.mark(writes, bits);
        }
    }
}
