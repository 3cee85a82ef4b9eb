package flowproof.engine.openflow;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The packets in which some bits have given values. It has at most one term per slot, in the slots' order. */
public record Match(List<Term> terms) {
    public static final Match ANY = new Match(List.of());

    /** The value has no bit outside the mask, and the mask is not zero. */
    public record Term(Slot slot, BigInteger value, BigInteger mask) {
        private boolean matches(BigInteger held) {
            return slot.width() <= Long.SIZE
                    ? (held.longValue() & mask.longValue()) == value.longValue()
                    : held.and(mask).equals(value);
        }

        private boolean overlaps(Term other) {
            if (slot.width() <= Long.SIZE) {
                return ((value.longValue() ^ other.value.longValue()) & mask.longValue() & other.mask.longValue()) == 0;
            }
            return value.and(other.mask).equals(other.value.and(mask));
        }

        // Written out because the generated methods are slow until the JVM has warmed up, and these run for each rule.
        @Override
        public boolean equals(Object other) {
            return this == other
                    || (other instanceof Term term
                            && slot.equals(term.slot)
                            && value.equals(term.value)
                            && mask.equals(term.mask));
        }

        @Override
        public int hashCode() {
            return (slot.id() * 0x9E3779B9 + value.hashCode()) * 0x85EBCA6B + mask.hashCode();
        }
    }

    public static Match of(Bits bits, long value) {
        return ANY.with(bits, value);
    }

    public static Match of(Slot slot, long value) {
        return of(slot.bits(), value);
    }

    /** This match with more bits fixed. They replace what it said of them before. */
    public Match with(Bits bits, long value) {
        return with(bits, BigInteger.valueOf(value), Constant.ones(bits.width()));
    }

    /** This match with the bits under the mask fixed. They replace what it said of them before. */
    public Match with(Bits bits, BigInteger value, BigInteger mask) {
        List<Term> result = new ArrayList<>(terms);
        int start = 0;
        for (Bits.Run run : bits.runs()) {
            BigInteger runMask = Constant.extract(mask, start, run.width());
            if (runMask.signum() != 0) {
                BigInteger runValue =
                        Constant.extract(value, start, run.width()).and(runMask);
                put(result, new Term(run.slot(), runValue.shiftLeft(run.offset()), runMask.shiftLeft(run.offset())));
            }
            start += run.width();
        }
        return new Match(List.copyOf(result));
    }

    /** This match with the bits left free. */
    public Match without(Bits bits) {
        Match freed = of(bits, 0);
        List<Term> result = new ArrayList<>();
        for (Term term : terms) {
            BigInteger mask = term.mask().andNot(freed.mask(term.slot().bits()));
            if (mask.signum() != 0) {
                result.add(new Term(term.slot(), term.value().and(mask), mask));
            }
        }
        return new Match(List.copyOf(result));
    }

    /** The packets in both matches, if there are any. */
    public Optional<Match> and(Match other) {
        if (!overlaps(other)) {
            return Optional.empty();
        }
        List<Term> result = new ArrayList<>(terms);
        for (Term term : other.terms) {
            put(result, term);
        }
        return Optional.of(new Match(List.copyOf(result)));
    }

    /** The smallest match around this one and another. */
    public Match around(Match other) {
        List<Term> result = new ArrayList<>();
        for (Term ours : terms) {
            Term theirs = other.term(ours.slot());
            BigInteger mask = theirs == null
                    ? BigInteger.ZERO
                    : ours.mask().and(theirs.mask()).andNot(ours.value().xor(theirs.value()));
            if (mask.signum() != 0) {
                result.add(new Term(ours.slot(), ours.value().and(mask), mask));
            }
        }
        return new Match(List.copyOf(result));
    }

    public boolean overlaps(Match other) {
        for (Term theirs : other.terms) {
            Term ours = term(theirs.slot());
            if (ours != null && !ours.overlaps(theirs)) {
                return false;
            }
        }
        return true;
    }

    /** Whether every packet of this match is in the other. */
    public boolean implies(Match other) {
        for (Term theirs : other.terms) {
            Term ours = term(theirs.slot());
            if (ours == null
                    || theirs.mask().andNot(ours.mask()).signum() != 0
                    || !ours.value().and(theirs.mask()).equals(theirs.value())) {
                return false;
            }
        }
        return true;
    }

    public boolean matches(Packet packet) {
        for (Term term : terms) {
            if (!term.matches(packet.get(term.slot()))) {
                return false;
            }
        }
        return true;
    }

    /** The values of the bits, with 0 for those that are free. */
    public BigInteger value(Bits bits) {
        return read(bits, false);
    }

    /** Which of the bits are fixed. */
    public BigInteger mask(Bits bits) {
        return read(bits, true);
    }

    public boolean constrains(Slot slot) {
        return term(slot) != null;
    }

    private BigInteger read(Bits bits, boolean mask) {
        BigInteger result = BigInteger.ZERO;
        int start = 0;
        for (Bits.Run run : bits.runs()) {
            Term term = term(run.slot());
            if (term != null) {
                BigInteger part = Constant.extract(mask ? term.mask() : term.value(), run.offset(), run.width());
                result = result.or(part.shiftLeft(start));
            }
            start += run.width();
        }
        return result;
    }

    private @Nullable Term term(Slot slot) {
        for (Term term : terms) {
            if (term.slot().equals(slot)) {
                return term;
            }
        }
        return null;
    }

    private static void put(List<Term> terms, Term added) {
        int at = 0;
        while (at < terms.size() && terms.get(at).slot().id() < added.slot().id()) {
            at++;
        }
        if (at < terms.size() && terms.get(at).slot().equals(added.slot())) {
            Term old = terms.get(at);
            BigInteger value = old.value().andNot(added.mask()).or(added.value());
            terms.set(at, new Term(added.slot(), value, old.mask().or(added.mask())));
        } else {
            terms.add(at, added);
        }
    }

    @Override
    public String toString() {
        return FlowText.of(this);
    }
}
