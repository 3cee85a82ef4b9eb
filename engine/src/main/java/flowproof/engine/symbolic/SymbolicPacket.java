package flowproof.engine.symbolic;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Destination;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A symbolic packet: a word for each slot of a layout. Immutable. */
public final class SymbolicPacket {
    private final VariableLayout layout;
    private final WordList words;
    private @Nullable WordList frame;

    SymbolicPacket(VariableLayout layout, Word[] words) {
        this.layout = layout;
        this.words = new WordList(words);
    }

    public Word get(Slot slot) {
        return words.get(layout.index(slot));
    }

    /** The set on which the bit that a variable stands for is now 1. */
    public int bitOf(int variable) {
        return get(layout.slotOf(variable)).bit(layout.bitOf(variable));
    }

    public Word read(Operand operand) {
        if (operand instanceof Constant constant) {
            return Word.of(constant.value(), constant.width());
        }
        List<Bits.Run> runs = ((Bits) operand).runs();
        if (runs.size() == 1 && runs.get(0).isWhole()) {
            return get(runs.get(0).slot());
        }
        int[] bits = new int[operand.width()];
        int start = 0;
        for (Bits.Run run : runs) {
            get(run.slot()).copyTo(run.offset(), bits, start, run.width());
            start += run.width();
        }
        return new Word(bits);
    }

    public WordList read(List<Operand> operands) {
        Word[] values = new Word[operands.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = read(operands.get(i));
        }
        return new WordList(values);
    }

    public SymbolicPacket write(Bits to, Word value) {
        Word[] changed = words.toArray();
        int start = 0;
        for (Bits.Run run : to.runs()) {
            int index = layout.index(run.slot());
            int[] bits = new int[run.slot().width()];
            changed[index].copyTo(0, bits, 0, bits.length);
            value.copyTo(start, bits, run.offset(), run.width());
            changed[index] = new Word(bits);
            start += run.width();
        }
        return new SymbolicPacket(layout, changed);
    }

    /** This packet with the words that {@link #cargo} gave for another. */
    public SymbolicPacket withCargo(Destination.Cargo cargo, WordList carried) {
        Word[] changed = words.toArray();
        for (int index = 0, next = 0; index < changed.length; index++) {
            if (cargo.includes(layout.slots().get(index))) {
                changed[index] = carried.get(next++);
            }
        }
        return new SymbolicPacket(layout, changed);
    }

    /** The words of the slots that a cargo includes, in the layout's order. */
    public WordList cargo(Destination.Cargo cargo) {
        if (cargo == Destination.Cargo.FRAME && frame != null) {
            return frame;
        }
        List<Word> included = new ArrayList<>();
        for (int index = 0; index < words.size(); index++) {
            if (cargo.includes(layout.slots().get(index))) {
                included.add(words.get(index));
            }
        }
        WordList result = new WordList(included.toArray(new Word[0]));
        frame = cargo == Destination.Cargo.FRAME ? result : frame;
        return result;
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof SymbolicPacket store && words.equals(store.words));
    }

    @Override
    public int hashCode() {
        return words.hashCode();
    }

    public SymbolicPacket with(Slot slot, Word value) {
        Word[] changed = words.toArray();
        changed[layout.index(slot)] = value;
        return new SymbolicPacket(layout, changed);
    }

    public SymbolicPacket with(Map<Slot, Word> values) {
        Word[] changed = words.toArray();
        values.forEach((slot, value) -> changed[layout.index(slot)] = value);
        return new SymbolicPacket(layout, changed);
    }
}
