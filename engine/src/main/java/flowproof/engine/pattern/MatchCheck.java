package flowproof.engine.pattern;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.FieldType;
import flowproof.engine.pattern.TypePattern.Masking;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a flow's match against the fields of an entry type. */
final class MatchCheck {
    private static final Field VLAN_VID = Fields.get("vlan_vid");
    private static final BigInteger TAGGED = BigInteger.valueOf(0x1000);

    /** The fields as OpenFlow cuts them, where a tag is two. */
    private static final List<Field> FIELDS = Fields.printed().stream()
            .flatMap(field -> field.bits().touches(Slots.VLAN_TCI)
                    ? Stream.of(VLAN_VID, Fields.get("vlan_pcp"))
                    : Stream.of(field))
            .toList();

    private final Match match;
    private final List<Field> matched;

    MatchCheck(Match match) {
        // A packet without a tag has no priority either, though dumps spell that out.
        boolean isUntagged = match.implies(Match.of(Slots.VLANS.get(0).present(), 0));
        this.match = isUntagged ? match.without(Fields.get("vlan_pcp").bits()) : match;
        matched = FIELDS.stream()
                .filter(field -> match.constrains(field.bits().runs().get(0).slot())
                        && this.match.mask(field.bits()).signum() != 0)
                .toList();
    }

    /** Why the type does not take this match, if it does not. */
    Optional<String> fault(EntryType type) {
        List<FieldType> all = type.match().items().toList();
        Predicate<Field> isExcused = field -> all.stream().anyMatch(other -> isPrerequisite(field, other));
        if (new Selections<>(matched, this::accepts, this::mayBeAbsent).cover(type.match(), isExcused)) {
            int flags = all.stream()
                    .filter(each -> matched.stream().anyMatch(field -> accepts(each, field)))
                    .mapToInt(FieldType::flag)
                    .reduce(0, (a, b) -> a | b);
            return type.combinations().isEmpty() || type.combinations().contains(flags)
                    ? Optional.empty()
                    : Optional.of("does not take these fields together");
        }
        for (Field field : matched) {
            if (!isExcused.test(field) && all.stream().noneMatch(each -> accepts(each, field))) {
                return Optional.of(
                        all.stream().noneMatch(each -> names(each, field))
                                ? "cannot match on " + field
                                : "does not take " + field + "="
                                        + FlowText.value(field, match.value(field.bits()), match.mask(field.bits())));
            }
        }
        String missing = all.stream()
                .filter(each -> !mayBeAbsent(each) && matched.stream().noneMatch(field -> names(each, field)))
                .map(FieldType::name)
                .distinct()
                .collect(Collectors.joining(" or "));
        return Optional.of(missing.isEmpty() ? "does not take these fields together" : "needs a match on " + missing);
    }

    /** How many of the matched fields the type knows. */
    long known(EntryType type) {
        return matched.stream()
                .filter(field -> type.match().items().anyMatch(each -> names(each, field)))
                .count();
    }

    /** OpenFlow demands a field's prerequisites, and patterns often leave them unsaid. */
    private boolean isPrerequisite(Field field, FieldType of) {
        return of.field().stream()
                .flatMap(own -> own.prerequisite().anyOf().stream())
                .anyMatch(needed ->
                        match.implies(needed) && needed.mask(field.bits()).equals(match.mask(field.bits())));
    }

    private boolean names(FieldType type, Field field) {
        return type.field()
                .filter(own ->
                        own.bits().equals(field.bits()) && own.prerequisite().holdsIn(match))
                .isPresent();
    }

    private boolean accepts(FieldType type, Field field) {
        if (!names(type, field)) {
            return false;
        }
        BigInteger mask = match.mask(field.bits());
        BigInteger value = match.value(field.bits());
        BigInteger unsaid =
                field.equals(VLAN_VID) ? TAGGED.andNot(type.mask().orElse(BigInteger.ZERO)) : BigInteger.ZERO;
        boolean isMaskAllowed = type.mask().isPresent()
                ? mask.or(unsaid)
                        .equals(type.mask().get().or(type.constantMask()).or(unsaid))
                : switch (type.masking()) {
                    case EXACT, ALL_OR_EXACT -> mask.bitCount() == field.width();
                    case PREFIX -> mask.equals(Addresses.prefixMask(mask.bitCount(), field.width()));
                    case MASK -> true;
                };
        BigInteger own = type.mask().map(value::and).orElse(value);
        boolean isWhole = mask.or(unsaid).bitCount() == field.width();
        return isMaskAllowed
                && type.constantMask().andNot(mask).signum() == 0
                && value.and(type.constantMask()).equals(type.constantValue())
                && ((!isWhole && !type.values().isConstant())
                        || type.values().contains(own)
                        || type.values().contains(own.andNot(unsaid)));
    }

    private boolean mayBeAbsent(FieldType type) {
        if (type.masking() == Masking.ALL_OR_EXACT) {
            return true;
        }
        if (type.mask().isPresent()
                || type.constantMask().signum() != 0
                || type.values().isConstant()) {
            return takesEveryPhysicalPort(type);
        }
        return type.masking() == Masking.MASK
                || (type.masking() == Masking.PREFIX
                        && type.field()
                                .filter(own -> own.prerequisite().holdsIn(match))
                                .isPresent());
    }

    /** OpenFlow cannot mask a port, so a dump shows no match where the pattern asks only for a number of 16 bits. */
    private static boolean takesEveryPhysicalPort(FieldType type) {
        return type.field().filter(own -> own.bits().touches(Slots.IN_PORT)).isPresent()
                && type.mask()
                        .filter(mask -> mask.getLowestSetBit() >= Short.SIZE)
                        .isPresent()
                && type.constantMask().signum() == 0
                && type.values().contains(BigInteger.ZERO);
    }
}
