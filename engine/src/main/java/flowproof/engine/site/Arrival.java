package flowproof.engine.site;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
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
        return readings.holds(Readings.ARRIVAL, SiteFields.holding(field, BigInteger.valueOf(value)))
                && SiteFields.carriers(field).stream().anyMatch(match -> readings.holds(Readings.ARRIVAL, match));
    }
}
