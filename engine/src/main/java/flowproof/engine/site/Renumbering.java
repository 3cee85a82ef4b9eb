package flowproof.engine.site;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.Permutations;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.site.judge.SiteFields;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A field's value on side "a" is another on side "b". Packets are translated as they come to the second switch, and back
 * as they leave it. The field "in_port" stands for ports in both directions, and "dl_vlan" for every tag.
 *
 * @param keptBits how many of the lowest bits stay as they are, where the two values are prefixes
 */
public record Renumbering(String field, BigInteger onA, BigInteger onB, int keptBits) {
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

    public Renumbering(String field, BigInteger onA, BigInteger onB) {
        this(field, onA, onB, 0);
    }

    public Renumbering(String field, long onA, long onB) {
        this(field, BigInteger.valueOf(onA), BigInteger.valueOf(onB));
    }

    /** Throws {@link IllegalArgumentException} unless the two are prefixes of one length. */
    static Renumbering ofPrefixes(String field, Match onA, Match onB) {
        Bits bits = SiteFields.get(field);
        int length = onA.mask(bits).bitCount();
        if (length == 0
                || !onA.mask(bits).equals(Addresses.prefixMask(length, bits.width()))
                || !onA.mask(bits).equals(onB.mask(bits))) {
            throw new IllegalArgumentException("a prefix can be renumbered only to a prefix of its own length");
        }
        return new Renumbering(field, onA.value(bits), onB.value(bits), bits.width() - length);
    }

    /** Those of some renumberings whose value on one side a flow of that side matches, writes, or has as a port. */
    static Stream<Renumbering> namedBy(Ruleset ruleset, boolean isFirst, Collection<Renumbering> all) {
        Set<Long> ports = all.isEmpty() ? Set.of() : ruleset.namedPorts();
        Map<String, Set<Match>> byField = new HashMap<>();
        return all.stream().filter(each -> {
            BigInteger own = isFirst ? each.onA : each.onB;
            if (each.field.equals("in_port")) {
                return ports.contains(own.longValue());
            }
            Bits bits = SiteFields.get(each.field);
            Match block = Match.ANY.with(
                    bits,
                    own,
                    Constant.ones(bits.width()).shiftRight(each.keptBits).shiftLeft(each.keptBits));
            return byField.computeIfAbsent(each.field, unused -> valuesOf(bits, ruleset)).stream()
                    .anyMatch(block::overlaps);
        });
    }

    private static Set<Match> valuesOf(Bits bits, Ruleset ruleset) {
        List<Match> named =
                new ArrayList<>(ruleset.flows().stream().map(Flow::match).toList());
        ruleset.visitActions(action -> {
            if (action instanceof Action.SetField set) {
                named.add(Match.ANY.with(set.field().bits(), set.value(), set.mask()));
            } else if (action instanceof Action.SetVlan set && set.part() == Action.VlanPart.VID) {
                named.add(Match.of(Fields.get("dl_vlan").bits(), set.value()));
            } else if (action instanceof Action.Conntrack ct && bits.width() >= Integer.SIZE) {
                ct.nat()
                        .flatMap(Action.Nat::addresses)
                        .ifPresent(
                                range -> named.add(Match.ANY.with(bits, range.first(), Constant.ones(bits.width()))));
            }
        });
        return named.stream()
                .filter(match -> match.mask(bits).signum() != 0)
                .map(match -> Match.ANY.with(bits, match.value(bits), match.mask(bits)))
                .collect(Collectors.toSet());
    }

    /** In words, such as "dl_vlan 10 on side a is 110 on side b". */
    String describe() {
        return field + " " + shown(onA) + " on side a is " + shown(onB) + " on side b";
    }

    private String shown(BigInteger value) {
        return Fields.named(field)
                .map(known -> FlowText.value(known, value)
                        + (keptBits == 0 ? "" : "/" + (SiteFields.get(field).width() - keptBits)))
                .orElse(value.toString());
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
                        byBits.computeIfAbsent(
                                bits.sub(each.keptBits, bits.width() - each.keptBits), unused -> new TreeMap<>()),
                        each.onA.or(marker).shiftRight(each.keptBits),
                        each.onB.or(marker).shiftRight(each.keptBits));
            }
            all.stream().filter(other -> other.keptBits < each.keptBits).forEach(each::checkApartFrom);
        }
        byBits.values().forEach(Permutations::complete);
        return byBits;
    }

    /** Of two lengths, each is a permutation by itself, so a shorter prefix must not hold a longer one. */
    private void checkApartFrom(Renumbering longer) {
        Set<BigInteger> blocks = Set.copyOf(List.of(onA.shiftRight(keptBits), onB.shiftRight(keptBits)));
        if (SiteFields.find(field).equals(SiteFields.find(longer.field))
                && Stream.of(longer.onA, longer.onB).anyMatch(value -> blocks.contains(value.shiftRight(keptBits)))) {
            throw new BadInput(
                    "--rules",
                    "two renumberings overlap: " + describe() + ", and " + longer.describe()
                            + "; cut the shorter prefix up");
        }
    }

    private void addTo(Map<BigInteger, BigInteger> values, BigInteger from, BigInteger to) {
        if (!to.equals(values.get(from)) && (values.containsKey(from) || values.containsValue(to))) {
            throw new BadInput(
                    "--rules",
                    field + " " + shown(onA) + " cannot be " + shown(onB)
                            + " on side b: another renumbering has one of the two, and each value needs a counterpart of its own");
        }
        values.put(from, to);
    }
}
