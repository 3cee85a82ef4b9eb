package flowproof.engine.shape;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.shape.Parameter.Domain;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;

/** Splits what a rule matches in a field, or writes to it. Flags and protocol numbers are part of the shape. */
final class FieldTerms {
    private static final Set<Slot> KINDS_OF_PACKET = Set.of(
            Slots.ETH_TYPE,
            Slots.IP_PROTO,
            Slots.IP_FRAG,
            Slots.TCP_FLAGS,
            Slots.ICMP_TYPE,
            Slots.ICMP_CODE,
            Slots.ARP_OP,
            Slots.CT_STATE,
            Slots.CT_PROTO);
    private static final Set<Domain> MASKABLE = EnumSet.of(Domain.MAC, Domain.IPV4, Domain.IPV6, Domain.TRANSPORT);
    private static final BigInteger VID = BigInteger.valueOf(0xfff);
    private static final List<Field> BY_SLOT = Slots.all().stream()
            .map(slot -> Fields.printed().stream()
                    .filter(field -> field.bits().equals(slot.bits()))
                    .findFirst()
                    .orElseGet(() -> new Field(slot.toString(), slot.bits(), Prerequisite.NONE, Field.Notation.HEX)))
            .toList();

    private FieldTerms() {}

    static ShapeTerm<Match.Term> of(Match.Term term) {
        Field field = BY_SLOT.get(term.slot().id());
        return split(
                field,
                term.value(),
                term.mask(),
                (name, value) -> name + "=" + value,
                (value, mask) -> new Match.Term(term.slot(), value.and(mask), mask));
    }

    static ShapeTerm<Action> of(Action.SetField set) {
        return split(
                set.field(),
                set.value(),
                set.mask(),
                (name, value) -> "set_field:" + value + "->" + name,
                (value, mask) -> new Action.SetField(set.field(), value.and(mask), mask));
    }

    private static <T> ShapeTerm<T> split(
            Field field,
            BigInteger value,
            BigInteger mask,
            BinaryOperator<String> word,
            BiFunction<BigInteger, BigInteger, T> builder) {
        Bits.Run run = field.bits().runs().get(0);
        Domain domain = domain(field, run);
        boolean isWhole = mask.bitCount() == field.width();
        boolean isFixed = KINDS_OF_PACKET.contains(run.slot())
                || mask.bitCount() <= 1
                || (domain == Domain.PORT && !Ports.isOrdinary(value.longValue()))
                || (domain == Domain.VLAN
                        && (!mask.and(VID).equals(VID) || value.and(VID).signum() == 0));
        if (isFixed) {
            return ShapeTerm.fixed(
                    word.apply(field.name(), FlowText.value(field, value, mask)), builder.apply(value, mask));
        }
        if (domain == Domain.VLAN) {
            BigInteger rest = value.andNot(VID);
            ShapeTerm<T> vid = ShapeTerm.of(
                    word.apply("dl_vlan", "*"),
                    domain,
                    value.and(VID),
                    own -> builder.apply(rest.or(own.and(VID)), mask));
            boolean isPlain = rest.intValue() == 0x1000 && mask.intValue() == 0x1fff;
            return isPlain
                    ? vid
                    : new ShapeTerm<>(
                            word.apply(field.name(), FlowText.hex(rest) + "+*/" + FlowText.hex(mask)),
                            vid.parameters(),
                            vid.values(),
                            vid.builder());
        }
        if (!isWhole && MASKABLE.contains(domain)) {
            return new ShapeTerm<>(
                    word.apply(field.name(), "*/*"),
                    List.of(
                            new Parameter(word.apply(field.name(), "*"), domain),
                            new Parameter("the mask * on " + field, Domain.MASK)),
                    List.of(value, mask),
                    values -> builder.apply(values.next(), values.next()));
        }
        int shift = mask.getLowestSetBit();
        String name = isWhole ? field.name() : field + "[" + FlowText.hex(mask) + "]";
        return ShapeTerm.of(
                word.apply(name, "*"),
                domain,
                value.shiftRight(shift),
                own -> builder.apply(own.shiftLeft(shift), mask));
    }

    private static Domain domain(Field field, Bits.Run run) {
        Slot slot = run.slot();
        if (slot.equals(Slots.VLAN_TCI) && run.offset() == 0) {
            return Domain.VLAN;
        } else if (slot.equals(Slots.TUN_ID)) {
            return Domain.TUNNEL;
        } else if (slot.equals(Slots.TP_SRC) || slot.equals(Slots.TP_DST)) {
            return Domain.TRANSPORT;
        } else if (slot.equals(Slots.CONJ_ID)) {
            return Domain.CONJUNCTION;
        }
        return switch (field.notation()) {
            case MAC -> Domain.MAC;
            case IPV4 -> Domain.IPV4;
            case IPV6 -> Domain.IPV6;
            case PORT -> Domain.PORT;
            default -> Domain.NUMBER;
        };
    }
}
