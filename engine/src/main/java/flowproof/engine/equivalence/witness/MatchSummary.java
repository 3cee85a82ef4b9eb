package flowproof.engine.equivalence.witness;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.symbolic.Space;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A match around a set of packets, as short as a reader would write it.
 *
 * @param exact whether it has no other well-formed packets
 */
public record MatchSummary(Match match, boolean exact) {
    /** The part of a match that is about headers. */
    public static Match headersOf(Match match) {
        return readable(new Match(match.terms().stream()
                .filter(term -> term.slot().role() == Slot.Role.HEADER)
                .toList()));
    }

    /** A match on ports takes no fragments, which need not be said. */
    public static Match withoutImplied(Match match) {
        boolean hasPorts =
                match.constrains(Slots.TP_SRC) || match.constrains(Slots.TP_DST) || match.constrains(Slots.ICMP_TYPE);
        return hasPorts && match.value(Slots.IP_FRAG.bits()).signum() == 0
                ? match.without(Slots.IP_FRAG.bits())
                : match;
    }

    /** Without the stray bits that several values happen to share: whole fields, prefixes and flags are left. */
    private static Match readable(Match match) {
        Match result = Match.ANY;
        for (Match.Term term : match.terms()) {
            int width = term.slot().width();
            BigInteger mask = term.mask();
            if (term.slot().equals(Slots.VLAN_TCI)) {
                mask = mask.bitCount() == width || (mask.intValue() & 0x1fff) == 0x1fff
                        ? mask
                        : mask.and(BigInteger.valueOf(0x1000));
            } else if (width <= Short.SIZE
                    && !term.slot().equals(Slots.TCP_FLAGS)
                    && !term.slot().equals(Slots.IP_TOS)) {
                mask = mask.bitCount() == width ? mask : BigInteger.ZERO;
            } else if (width > Short.SIZE && mask.testBit(width - 1)) {
                mask = Addresses.prefixMask(
                        width - Constant.ones(width).andNot(mask).bitLength(), width);
            }
            result = result.with(term.slot().bits(), term.value(), mask);
        }
        return result;
    }

    /** The smallest match around a set, without the terms that well-formedness implies. */
    public static MatchSummary of(int set, Space space, int wellFormed) {
        Diagrams dd = space.dd();
        int packets =
                Rewrites.exists(dd, set, variable -> variable >= space.layout().variableCount());
        Match match = space.around(packets);
        int covered = dd.and(space.set(match), wellFormed);
        List<Match.Term> terms = new ArrayList<>(match.terms());
        Collections.reverse(terms);
        for (Match.Term term : terms) {
            Match shorter = match.without(term.slot().bits());
            boolean isWholeType = term.slot().equals(Slots.ETH_TYPE)
                    && term.mask().bitCount() == term.slot().width();
            if (!isWholeType && dd.and(space.set(shorter), wellFormed) == covered) {
                match = shorter;
            }
        }
        // A rule cannot match on only some bits of these.
        for (Slot slot : List.of(Slots.ENTRY_TABLE, Slots.IN_PORT, Slots.ETH_TYPE, Slots.IP_PROTO, Slots.IP_TTL)) {
            match = match.mask(slot.bits()).bitCount() == slot.width() ? match : match.without(slot.bits());
        }
        boolean exact = dd.and(space.set(match), wellFormed) == packets;
        match = exact ? match : readable(match);
        return new MatchSummary(withoutImplied(match), exact);
    }
}
