package flowproof.formats.openflow.controller;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.FieldWrites;
import flowproof.engine.openflow.field.MatchBuilder;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.openflow.syntax.ActionParser;
import flowproof.engine.openflow.syntax.GroupParser;
import flowproof.engine.openflow.syntax.InstructionOrder;
import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the answers of Ryu's ofctl_rest to {@code /stats/flow} and {@code /stats/groupdesc}, for OpenFlow 1.0 to 1.3. */
final class RestReader {
    private static final Set<String> FLOW_KEYS = Set.of(
            "actions",
            "match",
            "priority",
            "table_id",
            "cookie",
            "flags",
            "length",
            "byte_count",
            "packet_count",
            "duration_sec",
            "duration_nsec",
            "idle_timeout",
            "hard_timeout");

    /** The actions that ovs-ofctl spells alike. */
    private static final Set<String> PLAIN = Set.of(
            "COPY_TTL_OUT",
            "COPY_TTL_IN",
            "SET_MPLS_TTL",
            "DEC_MPLS_TTL",
            "PUSH_VLAN",
            "POP_VLAN",
            "STRIP_VLAN",
            "PUSH_MPLS",
            "POP_MPLS",
            "PUSH_PBB",
            "POP_PBB",
            "SET_QUEUE",
            "GROUP",
            "SET_NW_TTL",
            "DEC_NW_TTL",
            "CLEAR_ACTIONS",
            "GOTO_TABLE",
            "METER");

    /** OpenFlow 1.0's, which ovs-ofctl spells with "mod". Those for a VLAN add a tag where there is none. */
    private static final Set<String> MODIFIERS = Set.of(
            "SET_VLAN_VID",
            "SET_VLAN_PCP",
            "SET_DL_SRC",
            "SET_DL_DST",
            "SET_NW_SRC",
            "SET_NW_DST",
            "SET_NW_TOS",
            "SET_TP_SRC",
            "SET_TP_DST");

    private static final Pattern SET_FIELD = Pattern.compile("\\{(\\w+):(.+)}");
    private static final Pattern UNKNOWN = Pattern.compile("\\{\\w+: ?(\\d+), data: ?(.*)}");

    private final RulesetAssembler ruleset;
    private final String file;
    private final SwitchNames names;
    private final ActionParser parser;

    /** Whether the entry is OpenFlow 1.0's, whose ports have 16 bits. */
    private boolean hasShortPorts;

    RestReader(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        names = ruleset.names();
        parser = new ActionParser(names);
    }

    void read(List<?> entries) {
        ruleset.add(Ruleset.Gap.CONTROLLER_LENGTH);
        if (entries.isEmpty()) {
            ruleset.sawFlowTable();
        }
        for (Object item : entries) {
            Node entry = Node.of(item, "a flow");
            EntryFaults.attempt(ruleset.faults(), file, entry, 0, () -> readEntry(entry));
        }
    }

    private void readEntry(Node entry) {
        hasShortPorts = !entry.has("buckets") && !entry.has("length") && !entry.has("flags");
        if (entry.has("instructions")) {
            throw new Misread(
                    "ofctl_rest's form for OpenFlow 1.4 and later is not read; dump the switch with ovs-ofctl");
        }
        if (entry.has("buckets")) {
            entry.allowOnly(Set.of("buckets", "type", "group_id"));
            List<Group.Bucket> buckets = entry.list("buckets").stream()
                    .map(bucket -> bucket(Node.of(bucket, "a bucket")))
                    .toList();
            ruleset.add(
                    file, entry.line(), entry.number("group_id", 32), GroupParser.type(entry.text("type")), buckets);
            return;
        }
        entry.allowOnly(FLOW_KEYS);
        MatchBuilder match = new MatchBuilder(this::port);
        Node fields = entry.node("match");
        for (String name : fields.keys()) {
            // A VID is printed in decimal if it has the bit for a present tag, and otherwise whole in hex.
            boolean isRawVid = name.equals("dl_vlan") && !Literals.isDecimal(fields.text(name));
            match.add(isRawVid ? "vlan_vid" : RyuActions.fieldName(name), fields.text(name), 0);
        }
        ruleset.add(
                file,
                entry.line(),
                names.table(entry.text("table_id")),
                (int) entry.number("priority", 16),
                match.build(true),
                InstructionOrder.ordered(actions(entry.list("actions"))),
                entry.text("cookie", "0"));
    }

    private long port(String text) {
        return hasShortPorts && Literals.isDecimal(text) ? names.port(text) : names.widePort(text);
    }

    private Group.Bucket bucket(Node bucket) {
        return GroupParser.bucket(
                bucket.number("weight", 16),
                names.widePort(bucket.text("watch_port")),
                bucket.number("watch_group", 32),
                actions(bucket.list("actions")));
    }

    private List<Action> actions(List<?> items) {
        return items.stream().map(this::action).toList();
    }

    private Action action(Object item) {
        if (item instanceof Node written) {
            written.allowOnly(Set.of("WRITE_ACTIONS"));
            return new Action.WriteActions(actions(written.list("WRITE_ACTIONS")));
        }
        String[] parts = Node.textOf(item, "an action").split(":", 2);
        String value = parts.length > 1 ? parts[1].strip() : "";
        return switch (parts[0]) {
            case "OUTPUT" -> ActionParser.output(port(value), Action.WHOLE_PACKET);
            case "SET_FIELD" -> {
                Matcher set = matched(SET_FIELD, value);
                yield FieldWrites.set(
                        FieldValues.field(RyuActions.fieldName(set.group(1))), set.group(2), names::widePort);
            }
            case "EXPERIMENTER", "NX_UNKNOWN" -> {
                Matcher unknown = matched(UNKNOWN, value);
                yield RyuActions.unknown(
                        parts[0].equals("EXPERIMENTER") ? "experimenter" : "nicira",
                        unknown.group(1),
                        unknown.group(2));
            }
            case "ENQUEUE" -> parser.named("enqueue", value);
            case "WRITE_METADATA" -> {
                if (!value.contains("/")) {
                    throw new Misread("WRITE_METADATA needs its mask: ofctl_rest leaves it out only if it is 0");
                }
                yield parser.named(parts[0], value);
            }
            default -> {
                if (MODIFIERS.contains(parts[0])) {
                    yield parser.named(parts[0].replace("SET_", "MOD_"), value);
                }
                if (!PLAIN.contains(parts[0])) {
                    throw new Misread(parts[0] + " is not read from this format; dump the switch with ovs-ofctl");
                }
                yield parser.named(parts[0], value);
            }
        };
    }

    private static Matcher matched(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new Misread("'" + text + "' is not what ofctl_rest prints for this action");
        }
        return matcher;
    }
}
