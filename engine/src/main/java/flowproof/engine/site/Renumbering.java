package flowproof.engine.site;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Permutations;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A field's value on side "a" is another on side "b". Packets are translated as they come to the second switch, and back
 * as they leave it. The field "in_port" stands for ports in both directions, and "dl_vlan" for every tag.
 */
public record Renumbering(String field, BigInteger onA, BigInteger onB) {
    private static final BigInteger TAG_PRESENT = BigInteger.valueOf(0x1000);

    /** Throws {@link IllegalArgumentException} for an unknown field, or a value that it cannot hold. */
    public Renumbering {
        if (!field.equals("in_port") && SiteFields.sharesBits(field)) {
            throw new IllegalArgumentException(field + " cannot be renumbered for one protocol alone; "
                    + SiteFields.get(field) + " stands for all that have it");
        }
        for (BigInteger value : List.of(onA, onB)) {
            if (!field.equals("in_port")) {
                SiteFields.holding(field, value);
            } else if (value.bitLength() > Integer.SIZE || !Ports.isOrdinary(value.longValue())) {
                throw new IllegalArgumentException(value + " is no ordinary port");
            }
        }
    }

    public Renumbering(String field, long onA, long onB) {
        this(field, BigInteger.valueOf(onA), BigInteger.valueOf(onB));
    }

    /**
     * For the bits of each field, a permutation from the first side's values to the second's. The numbers that the second
     * side has given up stand for those that it has taken, so no two values merge and no packet goes unchecked.
     */
    public static Map<Bits, Map<BigInteger, BigInteger>> permutations(Collection<Renumbering> all) {
        Map<Bits, Map<BigInteger, BigInteger>> byBits = new LinkedHashMap<>();
        for (Renumbering each : all) {
            Bits named = each.field.equals("in_port") ? Slots.IN_PORT.bits() : SiteFields.get(each.field);
            boolean isVlan = SiteFields.isVlan(named);
            for (Bits bits : isVlan
                    ? Slots.VLANS.stream().map(tag -> tag.tci().bits(0, 13)).toList()
                    : List.of(named)) {
                BigInteger marker = isVlan ? TAG_PRESENT : BigInteger.ZERO;
                each.addTo(
                        byBits.computeIfAbsent(bits, unused -> new TreeMap<>()),
                        each.onA.or(marker),
                        each.onB.or(marker));
            }
        }
        byBits.values().forEach(Permutations::complete);
        return byBits;
    }

    private void addTo(Map<BigInteger, BigInteger> values, BigInteger from, BigInteger to) {
        if (!to.equals(values.get(from)) && (values.containsKey(from) || values.containsValue(to))) {
            throw new BadInput(
                    "--rules",
                    field + " " + onA + " cannot be " + onB
                            + " on side b: another renumbering has one of the two, and each value needs a counterpart of its own");
        }
        values.put(from, to);
    }
}
