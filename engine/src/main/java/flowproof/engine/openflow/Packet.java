package flowproof.engine.openflow;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.Predicate;

/** A value for every slot. Immutable. */
public final class Packet {
    public static final Packet ZERO = zero();

    private final BigInteger[] values;

    private Packet(BigInteger[] values) {
        this.values = values;
    }

    private static Packet zero() {
        BigInteger[] values = new BigInteger[Slots.all().size()];
        Arrays.fill(values, BigInteger.ZERO);
        return new Packet(values);
    }

    public BigInteger get(Slot slot) {
        return values[slot.id()];
    }

    public BigInteger get(Operand operand) {
        if (operand instanceof Constant constant) {
            return constant.value();
        }
        BigInteger result = BigInteger.ZERO;
        int start = 0;
        for (Bits.Run run : ((Bits) operand).runs()) {
            result = result.or(
                    Constant.extract(get(run.slot()), run.offset(), run.width()).shiftLeft(start));
            start += run.width();
        }
        return result;
    }

    /** The value of a slot of at most 63 bits. */
    public long number(Slot slot) {
        return get(slot).longValueExact();
    }

    public boolean isSet(Operand operand) {
        return get(operand).signum() != 0;
    }

    public Packet with(Slot slot, long value) {
        return with(slot.bits(), BigInteger.valueOf(value));
    }

    /** Writes the low bits of the value. */
    public Packet with(Bits bits, BigInteger value) {
        BigInteger[] changed = values.clone();
        int start = 0;
        for (Bits.Run run : bits.runs()) {
            int id = run.slot().id();
            BigInteger part = Constant.extract(value, start, run.width());
            changed[id] = run.isWhole()
                    ? part
                    : changed[id]
                            .andNot(Constant.ones(run.width()).shiftLeft(run.offset()))
                            .or(part.shiftLeft(run.offset()));
            start += run.width();
        }
        return new Packet(changed);
    }

    /** Writes the bits that a match fixes. */
    public Packet with(Match match) {
        BigInteger[] changed = values.clone();
        for (Match.Term term : match.terms()) {
            changed[term.slot().id()] = get(term.slot()).andNot(term.mask()).or(term.value());
        }
        return new Packet(changed);
    }

    /** This packet with all other slots zero. */
    public Packet keep(Predicate<Slot> kept) {
        BigInteger[] changed = values.clone();
        for (Slot slot : Slots.all()) {
            if (values[slot.id()].signum() != 0 && !kept.test(slot)) {
                changed[slot.id()] = BigInteger.ZERO;
            }
        }
        return new Packet(changed);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Packet packet && Arrays.equals(values, packet.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return FlowText.of(this);
    }
}
