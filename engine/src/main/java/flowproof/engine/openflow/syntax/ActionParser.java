package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.Simple;
import flowproof.engine.openflow.Action.Tag;
import flowproof.engine.openflow.Action.Untagged;
import flowproof.engine.openflow.Action.VlanPart;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.FieldWrites;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the actions of ovs-actions(7), in the spellings of every OpenFlow version. */
public final class ActionParser {
    /** The actions that write one whole field, which is named in them. */
    private static final Map<String, String> SETTERS = Map.ofEntries(
            Map.entry("mod_dl_src", "dl_src"),
            Map.entry("mod_dl_dst", "dl_dst"),
            Map.entry("mod_nw_src", "nw_src"),
            Map.entry("mod_nw_dst", "nw_dst"),
            Map.entry("mod_nw_tos", "nw_tos"),
            Map.entry("mod_nw_ecn", "nw_ecn"),
            Map.entry("mod_nw_ttl", "nw_ttl"),
            Map.entry("set_nw_ttl", "nw_ttl"),
            Map.entry("mod_tp_src", "tp_src"),
            Map.entry("mod_tp_dst", "tp_dst"),
            Map.entry("set_mpls_label", "mpls_label"),
            Map.entry("set_mpls_tc", "mpls_tc"),
            Map.entry("set_mpls_ttl", "mpls_ttl"),
            Map.entry("set_tunnel", "tun_id"),
            Map.entry("set_tunnel64", "tun_id"));

    private static final Map<String, Action> BARE = Map.ofEntries(
            Map.entry("clear_actions", Simple.CLEAR_ACTIONS),
            Map.entry("copy_ttl_in", Simple.COPY_TTL_IN),
            Map.entry("copy_ttl_out", Simple.COPY_TTL_OUT),
            Map.entry("dec_mpls_ttl", Simple.DEC_MPLS_TTL),
            Map.entry("pop_queue", Simple.POP_QUEUE),
            Map.entry("ct_clear", Simple.CT_CLEAR),
            Map.entry("exit", Simple.EXIT),
            Map.entry("strip_vlan", new Action.PopTag(Tag.VLAN, 0)),
            Map.entry("pop_vlan", new Action.PopTag(Tag.VLAN, 0)),
            Map.entry("pop_pbb", new Action.PopTag(Tag.PBB, 0)));

    private final SwitchNames names;

    public ActionParser(SwitchNames names) {
        this.names = names;
    }

    List<Action> parse(List<FlowToken> tokens) {
        List<Action> actions = new ArrayList<>();
        for (FlowToken token : tokens) {
            if (token.lowerName().equals("drop") && tokens.size() > 1) {
                throw new Misread(token.column(), "drop cannot stand beside other actions");
            }
            if (token.lowerName().equals("clear_actions")
                    && actions.stream().anyMatch(Action.WriteActions.class::isInstance)) {
                throw new Misread(token.column(), "clear_actions runs before write_actions, and must stand before it");
            }
            actions.addAll(token.read(() -> parse(token)));
        }
        return List.copyOf(actions);
    }

    /** The action of a name and one value, for the formats that do not spell actions out. */
    public Action named(String name, String value) {
        return single(new FlowToken(name, value, name + ":" + value, 0, 0));
    }

    public static Action output(long port, int maxLength) {
        return port == Ports.CONTROLLER ? Action.Controller.plain(maxLength) : new Action.Output(port);
    }

    private List<Action> parse(FlowToken token) {
        return switch (token.lowerName()) {
            case "drop" -> token.value().isEmpty() ? List.of() : List.of(single(token));
            case "move" ->
                FieldWrites.move(FieldValues.subfield(beforeArrow(token)), FieldValues.subfield(afterArrow(token)));
            default -> List.of(single(token));
        };
    }

    private Action single(FlowToken token) {
        String name = token.lowerName();
        String value = token.value().strip();
        String field = SETTERS.get(name);
        if (field != null) {
            return FieldWrites.set(Fields.get(field), value, names::port);
        }
        Action bare = BARE.get(name);
        if (bare != null && value.isEmpty()) {
            return bare;
        }
        return switch (name) {
            case "output" -> output(token);
            case "controller" -> controller(token);
            case "enqueue" -> enqueue(value);
            case "group" -> new Action.ToGroup(Literals.longOf(value, 32));
            case "meter" -> meter(Literals.longOf(value, 32));
            case "set_queue" -> new Action.SetQueue(Literals.longOf(value, 32));
            case "set_field" -> FieldWrites.set(FieldValues.field(afterArrow(token)), beforeArrow(token), names::port);
            case "write_metadata" -> FieldWrites.set(InstructionOrder.WRITE_METADATA, value, names::port);
            case "load" -> load(token);
            case "push" -> new Action.StackPush(FieldWrites.plain(value, false));
            case "pop" -> new Action.StackPop(FieldWrites.plain(value, true));
            case "mod_vlan_vid" -> new Action.SetVlan(VlanPart.VID, Literals.intOf(value, 12), Untagged.PUSH);
            case "mod_vlan_pcp" -> new Action.SetVlan(VlanPart.PCP, Literals.intOf(value, 3), Untagged.PUSH);
            case "set_vlan_vid" -> new Action.SetVlan(VlanPart.VID, Literals.intOf(value, 12), Untagged.SKIP);
            case "set_vlan_pcp" -> new Action.SetVlan(VlanPart.PCP, Literals.intOf(value, 3), Untagged.SKIP);
            case "push_vlan" -> push(Tag.VLAN, value, EtherTypes::isVlan);
            case "push_mpls" -> push(Tag.MPLS, value, EtherTypes::isMpls);
            case "push_pbb" -> push(Tag.PBB, value, type -> type == EtherTypes.PBB);
            case "pop_mpls" -> new Action.PopTag(Tag.MPLS, Literals.intOf(value, 16));
            case "dec_ttl", "dec_nw_ttl" ->
                new Action.DecrementTtl(token.arguments().stream()
                        .map(id -> Literals.intOf(id.text(), 16))
                        .filter(id -> id != 0)
                        .toList());
            case "write_actions" -> new Action.WriteActions(nested(token));
            case "clone" -> new Action.Clone(nested(token));
            case "goto_table" -> new Action.GotoTable(names.table(value));
            case "resubmit" -> resubmit(value);
            case "conjunction" -> conjunction(value);
            case "note" -> note(value);
            case "ct" -> StatefulActions.conntrack(token, names, this::nested);
            case "learn" -> StatefulActions.learn(token, names);
            default -> OpaqueActions.of(token).orElseGet(() -> port(token));
        };
    }

    private List<Action> nested(FlowToken token) {
        List<Action> actions = parse(token.arguments());
        for (Action action : actions) {
            boolean isSetInstruction = action instanceof Action.WriteActions || action == Simple.CLEAR_ACTIONS;
            if (action instanceof Action.GotoTable
                    || action instanceof Action.Conjunction
                    || (isSetInstruction && !token.lowerName().equals("clone"))) {
                throw new Misread(ActionText.of(action) + " cannot stand inside " + token.name());
            }
        }
        return actions;
    }

    /** A bare port is an output. An unquoted name would hide a misspelt action, unless the listing has it. */
    private Action port(FlowToken token) {
        String text = token.text();
        if (Literals.isDecimal(text)
                || Ports.reserved(text).isPresent()
                || text.startsWith("\"")
                || names.listedPorts().containsKey(text)) {
            return output(names.port(text), Action.WHOLE_PACKET);
        }
        throw new Misread(
                BARE.containsKey(token.lowerName()) || token.lowerName().equals("drop")
                        ? token.name() + " takes no argument"
                        : "'" + token.name() + "' is not an action");
    }

    private Action output(FlowToken token) {
        String value = token.value();
        if (value.contains("max_len=")) {
            return new Action.Opaque(OpaqueActions.sorted(token), Action.Reach.FORWARDS, List.of());
        }
        boolean isField = FieldValues.isSubfield(value) && Ports.reserved(value).isEmpty();
        return isField
                ? new Action.OutputField(FieldWrites.plain(value, false))
                : output(names.port(value), Action.WHOLE_PACKET);
    }

    private static Action controller(FlowToken token) {
        if (token.value().isEmpty() || Literals.isDecimal(token.value())) {
            return Action.Controller.plain(
                    token.value().isEmpty() ? Action.WHOLE_PACKET : Literals.intOf(token.value(), 16));
        }
        Map<String, String> given = new HashMap<>();
        for (FlowToken argument : token.arguments()) {
            if (!Set.of("max_len", "reason", "id", "userdata", "pause", "meter_id")
                    .contains(argument.name())) {
                throw new Misread(argument.column(), "'" + argument.name() + "' is not an argument of controller");
            }
            given.put(argument.name(), argument.value());
        }
        String data =
                given.getOrDefault("userdata", "").toLowerCase(Locale.ROOT).replace(".", "");
        if (data.length() % 2 != 0 || !data.chars().allMatch(HexFormat::isHexDigit)) {
            throw new Misread("userdata must be pairs of hex digits");
        }
        return new Action.Controller(
                Literals.intOf(given.getOrDefault("max_len", "65535"), 16),
                given.getOrDefault("reason", "action").toLowerCase(Locale.ROOT),
                Literals.intOf(given.getOrDefault("id", "0"), 16),
                HexFormat.ofDelimiter(".").formatHex(HexFormat.of().parseHex(data)),
                given.containsKey("pause"),
                Literals.longOf(given.getOrDefault("meter_id", "0"), 32));
    }

    /** Magma's snapshots give a note as a Python literal. */
    private static Action note(String value) {
        if (!value.matches("b?'.*'") && !value.chars().allMatch(c -> c == '.' || HexFormat.isHexDigit(c))) {
            throw new Misread("a note must be hex digits");
        }
        return Simple.NOTE;
    }

    private Action enqueue(String value) {
        Matcher parts = Pattern.compile("(.+)[:,q] *(\\d+)").matcher(value);
        if (!parts.matches()) {
            throw new Misread("enqueue takes a port and a queue");
        }
        return new Action.Enqueue(names.port(parts.group(1)), Literals.longOf(parts.group(2), 32));
    }

    private static Action meter(long id) {
        if (id == 0) {
            throw new Misread("meters are numbered from 1");
        }
        return new Action.Meter(id);
    }

    private static Action load(FlowToken token) {
        Subfield to = FieldValues.subfield(afterArrow(token));
        return FieldWrites.load(to, Literals.number(beforeArrow(token), to.width()));
    }

    /** A switch refuses any other type, and what a frame would mean with one has no model. */
    private static Action push(Tag tag, String value, IntPredicate isItsType) {
        Action.PushTag push = new Action.PushTag(tag, Literals.intOf(value, 16));
        return isItsType.test(push.etherType()) ? push : Action.Opaque.unknown(ActionText.of(push));
    }

    private Action resubmit(String value) {
        String[] parts = Arrays.stream(value.split(",", -1)).map(String::strip).toArray(String[]::new);
        boolean hasPort = !parts[0].isEmpty() && !parts[0].equalsIgnoreCase("in_port");
        boolean hasTable = parts.length > 1 && !parts[1].isEmpty() && !parts[1].equals("255");
        boolean asOriginal = parts.length > 2 && parts[2].equals("ct");
        if ((!hasPort && !hasTable) || parts.length > 3 || (parts.length == 3 && !asOriginal && !parts[2].isEmpty())) {
            throw new Misread("resubmit takes a port, a table or both, and then at most 'ct'");
        }
        return new Action.Resubmit(
                hasPort ? OptionalLong.of(names.port(parts[0])) : OptionalLong.empty(),
                hasTable ? OptionalInt.of(names.table(parts[1])) : OptionalInt.empty(),
                asOriginal);
    }

    private static Action conjunction(String value) {
        String[] parts = value.replace(" ", "").split("[,/]", -1);
        if (parts.length == 3) {
            Action.Conjunction part = new Action.Conjunction(
                    Literals.longOf(parts[0], 32), Literals.intOf(parts[1], 8), Literals.intOf(parts[2], 8));
            if (part.clause() >= 1 && part.clause() <= part.clauses() && part.clauses() >= 2 && part.clauses() <= 64) {
                return part;
            }
        }
        throw new Misread("conjunction takes id,k/n with k from 1 to n, and n from 2 to 64");
    }

    static String beforeArrow(FlowToken token) {
        return token.value().substring(0, arrow(token));
    }

    static String afterArrow(FlowToken token) {
        return token.value().substring(arrow(token) + 2);
    }

    private static int arrow(FlowToken token) {
        int arrow = token.value().lastIndexOf("->");
        if (arrow < 0) {
            throw new Misread(token.name() + " needs '->' and a field");
        }
        return arrow;
    }
}
