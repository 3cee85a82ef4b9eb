package flowproof.engine.pipeline;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a ruleset's meaning depends on beside its rules.
 *
 * @param gaps what is left out, so that it can be compared with a ruleset that does not say
 * @param outward for the ports that the outside knows by other numbers, those numbers
 */
public record Setting(Dialect dialect, Set<Ruleset.Gap> gaps, PortListing ports, SortedMap<Long, Long> outward) {
    public static Setting alone(Ruleset ruleset, Dialect dialect) {
        return new Setting(dialect, ruleset.gaps(), ruleset.ports(), Collections.emptySortedMap());
    }

    /** For one side of a comparison. Ports get the first side's numbers, and a side without a listing the other's. */
    public static Setting beside(Ruleset own, Ruleset other, boolean isFirst, Dialect dialect) {
        Set<Ruleset.Gap> gaps =
                Stream.concat(own.gaps().stream(), other.gaps().stream()).collect(Collectors.toSet());
        return new Setting(
                dialect,
                gaps,
                own.ports().isKnown() ? own.ports() : other.ports(),
                isFirst ? Collections.emptySortedMap() : own.ports().renumberedAs(other.ports()));
    }

    long outward(long port) {
        return outward.getOrDefault(port, port);
    }

    /** Changes a port's number in some bits, from the switch's own to the outside's or back. */
    Op renumber(Bits port, boolean inwards) {
        Op op = Op.NOTHING;
        for (Map.Entry<Long, Long> numbers : outward.entrySet()) {
            op = Op.whenIs(
                    port,
                    inwards ? numbers.getValue() : numbers.getKey(),
                    Op.set(port, inwards ? numbers.getKey() : numbers.getValue()),
                    op);
        }
        return op;
    }
}
