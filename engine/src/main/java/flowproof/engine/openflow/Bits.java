package flowproof.engine.openflow;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Bits of one or more slots, read as one number. The least significant run comes first. */
public record Bits(List<Run> runs) implements Operand {
    /** Neighbouring bits of one slot. */
    public record Run(Slot slot, int offset, int width) {
        public boolean isWhole() {
            return width == slot.width();
        }
    }

    /** Whole slots side by side, the least significant first. */
    public static Bits of(List<Slot> slots) {
        return new Bits(
                slots.stream().map(slot -> new Run(slot, 0, slot.width())).toList());
    }

    @Override
    public int width() {
        int width = 0;
        for (Run run : runs) {
            width += run.width();
        }
        return width;
    }

    public Bits sub(int offset, int count) {
        List<Run> part = new ArrayList<>();
        int start = 0;
        for (Run run : runs) {
            int from = Math.max(offset, start);
            int to = Math.min(offset + count, start + run.width());
            if (from < to) {
                part.add(new Run(run.slot(), run.offset() + from - start, to - from));
            }
            start += run.width();
        }
        return new Bits(List.copyOf(part));
    }

    public boolean touches(Slot slot) {
        for (Run run : runs) {
            if (run.slot().equals(slot)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("+");
        for (Run run : runs) {
            int last = run.offset() + run.width() - 1;
            text.add(run.slot() + (run.isWhole() ? "" : "[" + run.offset() + ".." + last + "]"));
        }
        return text.toString();
    }
}
