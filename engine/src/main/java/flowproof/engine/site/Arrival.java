package flowproof.engine.site;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.judge.SiteFields;
import java.math.BigInteger;

/** The packet as it came in, in the first switch's numbers. A fact for site rules. */
public final class Arrival {
    private final Readings readings;

    public Arrival(Readings readings) {
        this.readings = readings;
    }

    public boolean isFrom(long port) {
        return readings.holds(Readings.ARRIVAL, Match.of(Slots.IN_PORT, port));
    }

    public boolean has(String field, long value) {
        return has(field, SiteFields.holding(field, BigInteger.valueOf(value)));
    }

    /** Whether the field has a value as a flow would give it, such as "10.0.0.0/8". */
    public boolean has(String field, String value) {
        return has(field, SiteFields.holding(field, readings.masked(field, value)));
    }

    private boolean has(String field, Match value) {
        return readings.holds(Readings.ARRIVAL, value)
                && SiteFields.carriers(field).stream().anyMatch(match -> readings.holds(Readings.ARRIVAL, match));
    }
}
