package flowproof.formats.openflow.controller;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.FieldWrites;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.ActionParser;
import flowproof.engine.openflow.syntax.InstructionOrder;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads Ryu's instruction and action objects. */
final class RyuActions {
    /** For each class, the action's name in ovs-ofctl and the member that holds its argument. */
    private static final Map<String, List<String>> PLAIN = Map.ofEntries(
            Map.entry("OFPActionGroup", List.of("group", "group_id")),
            Map.entry("OFPActionSetQueue", List.of("set_queue", "queue_id")),
            Map.entry("OFPActionSetMplsTtl", List.of("set_mpls_ttl", "mpls_ttl")),
            Map.entry("OFPActionSetNwTtl", List.of("set_nw_ttl", "nw_ttl")),
            Map.entry("OFPActionDecMplsTtl", List.of("dec_mpls_ttl")),
            Map.entry("OFPActionDecNwTtl", List.of("dec_ttl")),
            Map.entry("OFPActionCopyTtlOut", List.of("copy_ttl_out")),
            Map.entry("OFPActionCopyTtlIn", List.of("copy_ttl_in")),
            Map.entry("OFPActionPushVlan", List.of("push_vlan", "ethertype")),
            Map.entry("OFPActionPushMpls", List.of("push_mpls", "ethertype")),
            Map.entry("OFPActionPushPbb", List.of("push_pbb", "ethertype")),
            Map.entry("OFPActionPopVlan", List.of("pop_vlan")),
            Map.entry("OFPActionPopMpls", List.of("pop_mpls", "ethertype")),
            Map.entry("OFPActionPopPbb", List.of("pop_pbb")),
            Map.entry("OFPActionMeter", List.of("meter", "meter_id")),
            Map.entry("OFPInstructionMeter", List.of("meter", "meter_id")),
            Map.entry("OFPInstructionGotoTable", List.of("goto_table", "table_id")),
            Map.entry("NXActionSetTunnel", List.of("set_tunnel", "tun_id")),
            Map.entry("NXActionSetTunnel64", List.of("set_tunnel", "tun_id")),
            Map.entry("NXActionSetQueue", List.of("set_queue", "queue_id")),
            Map.entry("NXActionPopQueue", List.of("pop_queue")),
            Map.entry("NXActionDecTtl", List.of("dec_ttl")),
            Map.entry("NXActionNote", List.of("note")),
            Map.entry("NXActionExit", List.of("exit")),
            Map.entry("NXActionCTClear", List.of("ct_clear")));

    private static final int WRITE_ACTIONS = 3;
    private static final int APPLY_ACTIONS = 4;
    private static final int CLEAR_ACTIONS = 5;

    private final SwitchNames names;
    private final ActionParser parser;

    RyuActions(SwitchNames names) {
        this.names = names;
        parser = new ActionParser(names);
    }

    /** The instructions in the order in which they run. A meter that is an action keeps its place among the others. */
    List<Action> instructions(List<?> items) {
        List<Action> applied = new ArrayList<>();
        List<Action> others = new ArrayList<>();
        for (Object item : items) {
            Node instruction = RyuReader.object(item);
            boolean isApply = instruction.type().equals("OFPInstructionActions")
                    && instruction.number("type", 16) == APPLY_ACTIONS;
            (isApply ? applied : others).addAll(instruction(instruction));
        }
        others.sort(Comparator.comparingInt(InstructionOrder::rank));
        int meters = 0;
        while (meters < others.size() && InstructionOrder.rank(others.get(meters)) < InstructionOrder.APPLIED) {
            meters++;
        }
        others.addAll(meters, applied);
        return others;
    }

    private List<Action> instruction(Node instruction) {
        if (instruction.type().equals("OFPInstructionWriteMetadata")) {
            return List.of(parser.named(
                    "write_metadata", instruction.text("metadata") + "/" + instruction.text("metadata_mask")));
        }
        if (!instruction.type().equals("OFPInstructionActions")) {
            return action(instruction);
        }
        return switch ((int) instruction.number("type", 16)) {
            case WRITE_ACTIONS -> List.of(new Action.WriteActions(list(instruction)));
            case APPLY_ACTIONS -> list(instruction);
            case CLEAR_ACTIONS -> List.of(Action.Simple.CLEAR_ACTIONS);
            default -> throw new Misread("instruction type " + instruction.text("type") + " holds no actions");
        };
    }

    List<Action> list(Node holder) {
        List<Action> actions = new ArrayList<>();
        holder.list("actions").forEach(action -> actions.addAll(action(RyuReader.object(action))));
        return List.copyOf(actions);
    }

    static String fieldName(String name) {
        return name.equals("in_port_nxm")
                ? "in_port"
                : name.endsWith("_nxm") ? name.substring(0, name.length() - "_nxm".length()) : name;
    }

    static String valueOf(String name, Node field) {
        return maskedText(
                name, field.has("mask") ? new Object[] {field.get("value"), field.get("mask")} : field.get("value"));
    }

    /** A value, or a tuple of value and mask. Ryu takes an address as a number too. */
    static String maskedText(String name, Object value) {
        Field field = FieldValues.field(fieldName(name));
        if (name.equals("in_port_nxm") && value instanceof Number port) {
            // It has 16 bits, and so the short numbers of the reserved ports.
            return Ports.name(Literals.longOf(port.toString(), 16));
        }
        if (value instanceof Object[] pair && pair.length == 2) {
            return plainText(field, pair[0]) + (pair[1] == null ? "" : "/" + plainText(field, pair[1]));
        }
        return plainText(field, value);
    }

    private static String plainText(Field field, Object value) {
        String text = Node.textOf(value, "the value of " + field);
        boolean isAddress = Set.of(Field.Notation.MAC, Field.Notation.IPV4, Field.Notation.IPV6)
                .contains(field.notation());
        return isAddress && value instanceof Number
                ? FlowText.value(field, Literals.number(text, field.width()))
                : text;
    }

    /** An extension's action that Ryu itself does not know. The data is in base 64. */
    static Action unknown(String kind, String number, String data) {
        return Action.Opaque.unknown(kind + "(" + number + "," + data + ")");
    }

    private List<Action> action(Node action) {
        List<String> plain = PLAIN.get(action.type());
        if (plain != null) {
            return List.of(parser.named(plain.get(0), plain.size() > 1 ? action.text(plain.get(1)) : ""));
        }
        if (action.type().equals("NXActionRegMove")) {
            int width = (int) action.number("n_bits", 16);
            return FieldWrites.move(
                    part(action.text("src_field"), action.number("src_ofs", 16), width),
                    part(action.text("dst_field"), action.number("dst_ofs", 16), width));
        }
        return List.of(
                switch (action.type()) {
                    case "OFPActionOutput" ->
                        ActionParser.output(names.widePort(action.text("port")), (int) action.number("max_len", 16));
                    case "OFPActionSetField" -> setField(action);
                    case "NXActionRegLoad2" ->
                        FieldWrites.set(
                                FieldValues.field(fieldName(action.text("dst"))),
                                valueOf(action.text("dst"), action),
                                names::widePort);
                    case "NXActionRegLoad" -> {
                        Subfield to = part(
                                action.text("dst"),
                                action.number("ofs_nbits", 16) >> 6,
                                (int) (action.number("ofs_nbits", 16) & 63) + 1);
                        yield FieldWrites.load(to, Literals.number(action.text("value"), to.width()));
                    }
                    case "NXActionResubmit", "NXActionResubmitTable" -> {
                        long port = action.number("in_port", 16);
                        yield parser.named(
                                "resubmit",
                                (port == Ports.IN_PORT ? "" : port) + ","
                                        + (action.has("table_id") ? action.number("table_id", 8) : ""));
                    }
                    case "NXActionConjunction" ->
                        parser.named(
                                "conjunction",
                                action.number("id", 32) + "," + (action.number("clause", 8) + 1) + "/"
                                        + action.number("n_clauses", 8));
                    case "OFPActionExperimenterUnknown" ->
                        unknown("experimenter", action.text("experimenter"), data(action));
                    case "NXActionUnknown" -> unknown("nicira", action.text("subtype"), data(action));
                    default ->
                        throw new Misread(
                                action.type() + " is not read from this format; dump the switch with ovs-ofctl");
                });
    }

    private Action setField(Node action) {
        Node field = action.has("key") ? action : RyuReader.object(action.get("field"));
        String name = field.text(action.has("key") ? "key" : "field");
        return FieldWrites.set(
                FieldValues.field(fieldName(name)),
                action.has("key") ? maskedText(name, action.get("value")) : valueOf(name, field),
                names::widePort);
    }

    private static String data(Node action) {
        Object data = action.has("data") ? action.get("data") : "";
        if (action.line() > 0) {
            return Node.textOf(data, "'data'");
        }
        return Base64.getEncoder()
                .encodeToString(
                        data instanceof byte[] bytes
                                ? bytes
                                : Node.textOf(data, "'data'").getBytes(StandardCharsets.ISO_8859_1));
    }

    private static Subfield part(String field, long offset, int width) {
        return FieldValues.subfield((field.equals("in_port") ? "in_port_oxm" : fieldName(field)) + "[" + offset + ".."
                + (offset + width - 1) + "]");
    }
}
