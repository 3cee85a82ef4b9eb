package flowproof.engine.site;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.judge.SiteFields;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** One copy of the packet that leaves, as a fact for site rules. It never changes: a rule deletes it and inserts another. */
public final class Output {
    private final Readings readings;
    private final Change change;
    private final String receiver;

    /**
     * How an output came from one of the switch's own.
     *
     * @param source the index of that output
     * @param toPort whether it goes to the port that the writes put in the ingress port's slot
     */
    public record Change(int source, boolean toPort, Match writes) {}

    /** The receiver is "port", "FLOOD", "ALL", "NORMAL" or "CONTROLLER". */
    public Output(Readings readings, int index, String receiver) {
        this(readings, new Change(index, false, Match.ANY), receiver);
    }

    private Output(Readings readings, Change change, String receiver) {
        this.readings = readings;
        this.change = change;
        this.receiver = receiver;
    }

    public boolean isTo(long port) {
        return receiver.equals("port") && holds(Match.of(Slots.IN_PORT, port));
    }

    /** Whether it goes to "FLOOD", "ALL", "NORMAL" or "CONTROLLER". */
    public boolean isTo(String reserved) {
        if (!Set.of("FLOOD", "ALL", "NORMAL", "CONTROLLER").contains(reserved)) {
            throw new IllegalArgumentException(
                    reserved + " is not FLOOD, ALL, NORMAL or CONTROLLER; give a port as a number");
        }
        return receiver.equals(reserved);
    }

    public boolean has(String field, long value) {
        return holds(SiteFields.holding(field, BigInteger.valueOf(value))) && carries(field);
    }

    /** Whether the field has a value as a flow would give it, such as "10.0.0.0/8" or "01:00:00:00:00:00/01:00:00:00:00:00". */
    public boolean has(String field, String value) {
        return holds(SiteFields.holding(field, readings.masked(field, value))) && carries(field);
    }

    /** 0 if the frame lacks the field. The rules run once for each value that the field can have here, so {@link #has} suits wide fields better. */
    public long value(String field) {
        Bits bits = SiteFields.get(field);
        if (!carries(field)) {
            return 0;
        }
        BigInteger written = change.writes().mask(bits);
        BigInteger kept = written.bitCount() == bits.width()
                ? BigInteger.ZERO
                : readings.value(change.source(), bits).andNot(written);
        return kept.or(change.writes().value(bits)).longValueExact();
    }

    /** The same frame, to a port. */
    public Output to(long port) {
        return new Output(
                readings, new Change(change.source(), true, change.writes().with(Slots.IN_PORT.bits(), port)), "port");
    }

    /** The same output with another value in a field. A frame that lacks the field stays as it is. */
    public Output with(String field, long value) {
        Bits bits = SiteFields.get(field);
        Match wanted = SiteFields.holding(field, BigInteger.valueOf(value));
        return writing(
                carries(field) ? change.writes().with(bits, wanted.value(bits), wanted.mask(bits)) : change.writes());
    }

    /** The same output with zero in a field, so that the field makes no difference. */
    public Output without(String field) {
        return writing(
                SiteFields.sharesBits(field) && !carries(field)
                        ? change.writes()
                        : change.writes().with(SiteFields.get(field), 0));
    }

    Output without(List<Bits> fields) {
        Match writes = change.writes();
        for (Bits field : fields) {
            writes = writes.with(field, 0);
        }
        return writing(writes);
    }

    public Change change() {
        return change;
    }

    private boolean carries(String field) {
        return SiteFields.carriers(field).stream().anyMatch(this::holds);
    }

    private Output writing(Match writes) {
        return new Output(readings, new Change(change.source(), change.toPort(), writes), receiver);
    }

    private boolean holds(Match match) {
        List<Match.Term> open = new ArrayList<>();
        for (Match.Term term : match.terms()) {
            BigInteger mask =
                    term.mask().andNot(change.writes().mask(term.slot().bits()));
            if (mask.signum() != 0) {
                open.add(new Match.Term(term.slot(), term.value().and(mask), mask));
            }
        }
        return match.overlaps(change.writes()) && readings.holds(change.source(), new Match(open));
    }
}
