package flowproof.engine.equivalence.witness;

import flowproof.engine.interpreter.Effect;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts one effect of a trace into flow syntax: who gets it, and which fields have changed. */
public final class EffectText {
    private static final String PORT = "port ";
    private static final String LOOKUP = "a conntrack lookup in zone ";

    private EffectText() {}

    /**
     * The inverse of {@link #destination}, for frames and changes of state. A difference holds its outputs as words alone, and
     * this is the one place that reads them back.
     */
    public static Optional<Destination.Kind> kindOf(String destination) {
        if (destination.startsWith(PORT)) {
            return Optional.of(Destination.Kind.PORT);
        } else if (List.of("NORMAL", "FLOOD", "ALL").contains(destination)) {
            return Optional.of(Destination.Kind.RESERVED);
        } else if (destination.startsWith(LOOKUP)) {
            return Optional.of(Destination.Kind.TRACK);
        } else if (destination.startsWith(StoredValues.COMMIT)) {
            return Optional.of(Destination.Kind.COMMIT);
        }
        return destination.startsWith(StoredValues.LEARNED) ? Optional.of(Destination.Kind.LEARN) : Optional.empty();
    }

    /**
     * Whether an effect is one that nearly every packet has: a conntrack lookup, or going back unchanged to a caller.
     */
    public static boolean goesWithoutSaying(Packet packet, Effect effect) {
        Destination.Kind kind = effect.destination().kind();
        return kind == Destination.Kind.TRACK
                || (kind == Destination.Kind.CALLER && changes(packet, effect).isEmpty());
    }

    public static String destination(Effect effect) {
        String detail = effect.destination().detail();
        String arguments = detail.isEmpty() ? "" : "(" + detail + ")";
        return switch (effect.destination().kind()) {
            case PORT -> PORT + Ports.name(effect.values().get(0).longValue());
            case RESERVED -> detail;
            case CONTROLLER, AGENT -> "controller" + arguments;
            case METER -> "meter " + detail;
            case TRACK -> LOOKUP + effect.values().get(0);
            case TABLE -> "table " + detail;
            case CALLER -> "back to its caller";
            case ACTION_SET -> detail.split(Op.Store.AFTER, 2)[0];
            case COMMIT -> StoredValues.commit(effect);
            case LEARN -> StoredValues.learned(effect);
            case OBSERVER, FORWARDER, UNKNOWN, MARK -> detail;
        };
    }

    public static List<String> changes(Packet before, Effect effect) {
        Destination.Cargo cargo = effect.destination().kind().cargo();
        Packet after = effect.cargo();
        List<String> changes = new ArrayList<>();
        for (Field field : Fields.printed()) {
            Slot slot = field.bits().runs().get(0).slot();
            BigInteger value = after.get(field.bits());
            boolean isGone = !after.isSet(slot.bits())
                    && (Slots.MPLS.contains(slot) || field.prerequisite() == Prerequisite.PBB);
            boolean isUsualTpid = field.name().contains("tpid")
                    && (value.signum() == 0 || (value.intValue() == EtherTypes.VLAN && !before.isSet(slot.bits())));
            boolean isNewOption = Slots.optionPresent(slot)
                    .filter(after::isSet)
                    .filter(bit -> !before.isSet(bit))
                    .isPresent();
            if (!cargo.includes(slot)
                    || (value.equals(before.get(field.bits())) && !isNewOption)
                    || isGone
                    || isUsualTpid) {
                continue;
            }
            if (field.name().startsWith("vlan_tci")) {
                changes.add(
                        value.signum() == 0
                                ? field.name().replace("vlan_tci", "dl_vlan") + "=none"
                                : Match.of(slot, value.longValue()).toString().replaceAll(",dl_vlan_pcp\\d?=0", ""));
            } else {
                changes.add(field + "=" + FlowText.value(field, value));
            }
        }
        if (effect.destination().kind() == Destination.Kind.TRACK
                || effect.destination().kind() == Destination.Kind.COMMIT) {
            changes.addAll(StoredValues.connection(effect, before));
        }
        if (after.isSet(Slots.QUEUE.bits())) {
            changes.add("queue=" + after.get(Slots.QUEUE));
        }
        for (BigInteger meters = after.get(Slots.METERS); meters.signum() != 0; meters = meters.shiftRight(32)) {
            changes.add("meter=" + Constant.extract(meters, 0, 32));
        }
        return changes;
    }
}
