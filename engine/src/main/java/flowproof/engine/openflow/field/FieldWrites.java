package flowproof.engine.openflow.field;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Makes the actions that write fields, with the quirks of the fields that they name. */
public final class FieldWrites {
    private static final Set<Slot> READ_ONLY = Set.of(
            Slots.ETH_TYPE,
            Slots.IP_PROTO,
            Slots.IP_FRAG,
            Slots.TCP_FLAGS,
            Slots.CONJ_ID,
            Slots.ACTSET_OUTPUT,
            Slots.CT_STATE,
            Slots.CT_ZONE,
            Slots.IN_PHY_PORT,
            Slots.IPV6_EXTHDR);
    private static final int ECN_BITS = 2;

    private FieldWrites() {}

    /** A {@code set_field}. A VID means the same with and without the bit that marks a tag as present. */
    public static Action set(Field field, String text, ToLongFunction<String> ports) {
        FieldValues.Masked masked = FieldValues.masked(field, text, ports);
        boolean isWhole = masked.mask().bitCount() == field.width();
        if (isWhole && (field.name().equals("vlan_vid") || field.name().equals("dl_vlan"))) {
            return new Action.SetVlan(
                    Action.VlanPart.VID, masked.value().intValue() & 0xfff, Action.Untagged.BY_DIALECT);
        }
        if (isWhole && field.name().endsWith("vlan_pcp")) {
            return new Action.SetVlan(Action.VlanPart.PCP, masked.value().intValue(), Action.Untagged.BY_DIALECT);
        }
        return masked(field, masked.value(), masked.mask());
    }

    public static Action load(Subfield to, BigInteger value) {
        boolean isWidePort = to.width() == Slots.IN_PORT.width() && to.bits().touches(Slots.IN_PORT);
        BigInteger written = isWidePort ? BigInteger.valueOf(Ports.fromWide(value.longValue())) : value;
        return masked(
                to.field(),
                written.shiftLeft(to.offset()),
                Constant.ones(to.width()).shiftLeft(to.offset()));
    }

    /** The low bits of {@code nw_tos} are not the ECN bits: they read as 0 and cannot be written. */
    public static List<Action> move(Subfield from, Subfield to) {
        if (from.width() != to.width()) {
            throw new Misread(from + " has " + from.width() + " bits and " + to + " has " + to.width());
        }
        if (isReadOnly(to.field())) {
            return List.of(Action.Opaque.unknown("move:" + from + "->" + to));
        }
        int skipped = Math.max(hiddenBits(from), hiddenBits(to));
        List<Action> actions = new ArrayList<>();
        if (hiddenBits(from) > 0) {
            actions.add(load(new Subfield(to.field(), to.offset(), hiddenBits(from)), BigInteger.ZERO));
        }
        if (skipped < to.width()) {
            actions.add(new Action.Move(above(from, skipped), above(to, skipped)));
        }
        return actions;
    }

    /** A subfield for the actions that take its bits as they are. */
    public static Subfield plain(String text, boolean written) {
        Subfield part = FieldValues.subfield(text);
        if (hiddenBits(part) > 0) {
            throw new Misread("the low bits of nw_tos have no model here; name ip_dscp");
        }
        if (written && isReadOnly(part.field())) {
            throw new Misread(part.field() + " cannot be written");
        }
        return part;
    }

    private static Action masked(Field field, BigInteger value, BigInteger mask) {
        if (isReadOnly(field)) {
            return Action.Opaque.unknown("set_field:" + FlowText.value(field, value, mask) + "->" + field);
        }
        if (field.name().equals("nw_tos")) {
            return new Action.SetField(Fields.get("ip_dscp"), value.shiftRight(ECN_BITS), mask.shiftRight(ECN_BITS));
        }
        return new Action.SetField(field, value, mask);
    }

    private static boolean isReadOnly(Field field) {
        return READ_ONLY.contains(field.bits().runs().get(0).slot());
    }

    private static int hiddenBits(Subfield part) {
        return part.field().name().equals("nw_tos") ? Math.min(part.width(), Math.max(0, ECN_BITS - part.offset())) : 0;
    }

    private static Subfield above(Subfield part, int skipped) {
        return new Subfield(part.field(), part.offset() + skipped, part.width() - skipped);
    }
}
