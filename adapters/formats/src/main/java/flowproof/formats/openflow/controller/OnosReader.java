package flowproof.formats.openflow.controller;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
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
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the answers of ONOS to {@code /flows} and {@code /groups}. */
public final class OnosReader {
    private static final Set<String> FLOW_KEYS = Set.of(
            "id",
            "tableId",
            "tableName",
            "appId",
            "groupId",
            "priority",
            "timeout",
            "isPermanent",
            "deviceId",
            "state",
            "life",
            "liveType",
            "packets",
            "bytes",
            "lastSeen",
            "treatment",
            "selector");

    /** The modifications that set no field, under their names in ovs-ofctl. */
    private static final Map<String, String> MODIFICATIONS = Map.of(
            "VLAN_PUSH",
            "push_vlan",
            "VLAN_POP",
            "pop_vlan",
            "MPLS_PUSH",
            "push_mpls",
            "MPLS_POP",
            "pop_mpls",
            "DEC_MPLS_TTL",
            "dec_mpls_ttl",
            "DEC_TTL",
            "dec_ttl",
            "TTL_IN",
            "copy_ttl_in",
            "TTL_OUT",
            "copy_ttl_out");

    /** Some versions print an Ethernet type by its name. */
    private static final Map<String, String> ETHER_TYPES = Map.ofEntries(
            Map.entry("ipv4", "0x800"),
            Map.entry("ipv6", "0x86dd"),
            Map.entry("arp", "0x806"),
            Map.entry("rarp", "0x8035"),
            Map.entry("lldp", "0x88cc"),
            Map.entry("bddp", "0x8942"),
            Map.entry("vlan", "0x8100"),
            Map.entry("qinq", "0x88a8"),
            Map.entry("mpls_unicast", "0x8847"),
            Map.entry("mpls_multicast", "0x8848"),
            Map.entry("eapol", "0x888e"),
            Map.entry("slow", "0x8809"));

    /** What Java's toString makes of a named port, and of a group's id. */
    private static final Pattern WRAPPED = Pattern.compile("(?:\\[.*]|UNKNOWN)\\((\\d+)\\)|\\w*GroupId\\{id=(\\w+)}");

    private static final String NO_VLAN = "-1";
    private static final String ANY_VLAN = "4096";

    private final RulesetAssembler ruleset;
    private final String file;
    private final SwitchNames names;
    private final ActionParser parser;

    /** Whether ONOS printed the entry at hand. What a person sends to it has no state or id. */
    private boolean isPrinted;

    private boolean writesMetadata;

    /** The line of the first printed flow that reads what an earlier table may have written to metadata. */
    private int readsMetadataAt;

    public OnosReader(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        names = ruleset.names();
        parser = new ActionParser(names);
    }

    public static String etherType(String text) {
        return ETHER_TYPES.getOrDefault(text, text);
    }

    void readEmptyTable() {
        ruleset.add(Ruleset.Gap.CONTROLLER_LENGTH);
        ruleset.sawFlowTable();
    }

    /** The JSON never has the instruction that writes metadata, so rules that read it would seem to be dead. */
    void checkMetadata() {
        if (readsMetadataAt > 0 && !writesMetadata) {
            ruleset.faults()
                    .add(
                            file,
                            readsMetadataAt,
                            "this flow matches on metadata, and ONOS leaves write_metadata out of its JSON;"
                                    + " use the output of its command flows, or dump the switch with ovs-ofctl");
        }
    }

    public void readEntry(Node entry, boolean isFlow) {
        ruleset.add(Ruleset.Gap.CONTROLLER_LENGTH);
        if (isFlow) {
            ruleset.sawFlowTable();
        }
        isPrinted = entry.has("state") || entry.has("id");
        String state = entry.text("state", "ADDED");
        boolean isGone = state.equals("REMOVED") || state.equals("FAILED");
        if (!state.equals("ADDED")) {
            ruleset.warn(file + ":" + entry.line() + ": an entry in state " + state
                    + (isGone ? " is left out, since it is not in the switch" : " is taken to be in the switch"));
        }
        if (isGone) {
            return;
        }
        if (!isFlow) {
            List<Group.Bucket> buckets = entry.list("buckets").stream()
                    .map(bucket -> bucket(Node.of(bucket, "a bucket")))
                    .toList();
            ruleset.add(
                    file,
                    entry.line(),
                    unsigned(entry.text("id"), 32).longValue(),
                    GroupParser.type(entry.text("type")),
                    buckets);
            return;
        }
        entry.allowOnly(FLOW_KEYS);
        MatchBuilder match = new MatchBuilder(this::port);
        entry.node("selector")
                .list("criteria")
                .forEach(criterion -> criterion(Node.of(criterion, "a criterion"), match));
        Match built = match.build(true);
        int table = names.table(entry.text("tableId", "0"));
        if (isPrinted && readsMetadataAt == 0 && table != 0 && built.constrains(Slots.METADATA)) {
            readsMetadataAt = entry.line();
        }
        ruleset.add(
                file,
                entry.line(),
                table,
                (int) entry.number("priority", 16),
                built,
                InstructionOrder.ordered(treatment(entry)),
                // ONOS installs a flow with its id as the cookie.
                entry.text("id", "0"));
    }

    private Group.Bucket bucket(Node bucket) {
        long weight = Math.max(
                0,
                Long.parseLong(
                        bucket.text("weight", "1").matches("-?\\d{1,5}")
                                ? bucket.text("weight", "1")
                                : fail("'weight' must be a 16-bit number")));
        return GroupParser.bucket(
                weight,
                port(bucket.text("watchPort", "ANY")),
                unsigned(bucket.text("watchGroup", "-1"), 32).longValue(),
                treatment(bucket));
    }

    private List<Action> treatment(Node holder) {
        if (!holder.has("treatment")) {
            return List.of();
        }
        Node treatment = holder.node("treatment");
        treatment.allowOnly(Set.of("instructions", "deferred", "clearDeferred"));
        List<Action> actions = instructions(treatment.list("instructions"));
        if (treatment.text("clearDeferred", "false").equals("true")) {
            actions.add(Action.Simple.CLEAR_ACTIONS);
        }
        if (!treatment.listOrEmpty("deferred").isEmpty()) {
            actions.add(new Action.WriteActions(instructions(treatment.list("deferred"))));
        }
        return actions;
    }

    private List<Action> instructions(List<?> items) {
        List<Action> actions = new ArrayList<>();
        boolean drops = false;
        for (Object item : items) {
            Node instruction = Node.of(item, "an instruction");
            switch (instruction.text("type")) {
                case "NOACTION", "DROP" -> drops = true;
                case "OUTPUT" -> actions.add(ActionParser.output(port(instruction.text("port")), Action.WHOLE_PACKET));
                case "GROUP" ->
                    actions.add(new Action.ToGroup(
                            unsigned(instruction.text("groupId"), 32).longValue()));
                case "METER" -> {
                    // It prints an id as a string in hex, and takes one in decimal.
                    String id = instruction.text("meterId");
                    boolean isHex = isPrinted && instruction.get("meterId") instanceof String && !id.startsWith("0x");
                    actions.add(parser.named("meter", isHex ? "0x" + id : id));
                }
                case "QUEUE" -> {
                    if (instruction.has("port")) {
                        ruleset.warn(file + ":" + instruction.line()
                                + ": the port of a QUEUE is left out, as it is from OpenFlow 1.3 on");
                    }
                    actions.add(parser.named("set_queue", instruction.text("queueId")));
                }
                case "TABLE" -> actions.add(parser.named("goto_table", instruction.text("tableId")));
                case "METADATA" -> {
                    writesMetadata = true;
                    actions.add(parser.named("write_metadata", value(instruction, Set.of("type"), Long.SIZE)));
                }
                case "L2MODIFICATION", "L3MODIFICATION", "L4MODIFICATION" -> actions.add(modification(instruction));
                default -> fail("the instruction " + instruction.text("type") + " is not read from this format");
            }
        }
        if (actions.stream().filter(Action.Meter.class::isInstance).count() > 1) {
            fail("ONOS installs only one of a flow's meters, and does not say which");
        }
        // ONOS installs none of the actions of a list that holds NOACTION.
        if (drops) {
            actions.removeIf(action -> InstructionOrder.rank(action) == InstructionOrder.APPLIED);
        }
        return actions;
    }

    private Action modification(Node instruction) {
        String subtype = instruction.text("subtype");
        String name = MODIFICATIONS.get(subtype);
        if (name == null) {
            Field field = FieldValues.field(subtype.equals("VLAN_ID") ? "vlan_vid" : subtype.toLowerCase(Locale.ROOT));
            String value = value(instruction, Set.of("type", "subtype"), field.width());
            if (subtype.equals("VLAN_ID") && Literals.number(value, 16).bitLength() > 12) {
                fail("VLAN_ID must set a VID, and not 'none' or 'any'");
            }
            return FieldWrites.set(field, value, names::widePort);
        }
        boolean takesType = name.startsWith("push") || name.equals("pop_mpls");
        if (!takesType) {
            return parser.named(name, "");
        }
        String type = subtype.equals("VLAN_PUSH")
                ? instruction.text("ethernetType", "vlan")
                : instruction.text("ethernetType");
        return parser.named(name, unsigned(etherType(type), 16).toString());
    }

    /** As numbers, the reserved ports are negative. */
    private long port(String text) {
        return names.widePort(
                text.startsWith("-") || text.endsWith(")") ? unsigned(text, 32).toString() : text);
    }

    private static void criterion(Node criterion, MatchBuilder match) {
        String name = criterion.text("type").toLowerCase(Locale.ROOT).replace("_masked", "");
        if (!name.equals("vlan_vid")) {
            String value =
                    value(criterion, Set.of("type"), FieldValues.field(name).width());
            if (criterion.text("type").endsWith("_MASKED") && !value.contains("/")) {
                fail(criterion.text("type") + " has no mask");
            }
            match.add(name, value, 0);
            return;
        }
        criterion.allowOnly(Set.of("type", "vlanId"));
        switch (criterion.text("vlanId")) {
            case NO_VLAN -> match.add("vlan_vid", "0", 0);
            case ANY_VLAN -> match.add("vlan_vid", "0x1000/0x1000", 0);
            default -> match.add("dl_vlan", criterion.text("vlanId"), 0);
        }
    }

    /** The one member that holds the value, whatever ONOS calls it, and its mask if there is one. */
    private static String value(Node node, Set<String> others, int width) {
        List<String> keys = node.keys().stream()
                .filter(key -> !others.contains(key))
                .sorted(Comparator.comparing(key -> key.endsWith("Mask")))
                .toList();
        if (keys.isEmpty()
                || keys.size() > 2
                || keys.get(0).endsWith("Mask")
                || (keys.size() == 2 && !keys.get(1).endsWith("Mask"))) {
            fail(node.text("type") + " must have one value, and at most a mask");
        }
        return keys.stream()
                .map(node::text)
                .map(text -> switch (text) {
                    case "true" -> "1";
                    case "false" -> "0";
                    default -> text.startsWith("-") ? unsigned(text, width).toString() : text;
                })
                .collect(Collectors.joining("/"));
    }

    /** Java has no unsigned numbers, so ONOS prints the large ones as negative. */
    private static BigInteger unsigned(String text, int width) {
        Matcher wrapped = WRAPPED.matcher(text);
        if (wrapped.matches()) {
            return Literals.number(wrapped.group(wrapped.group(1) == null ? 2 : 1), width);
        }
        return text.startsWith("-")
                ? Literals.number(text.substring(1), width).negate().and(Constant.ones(width))
                : Literals.number(text, width);
    }

    private static String fail(String reason) {
        throw new Misread(reason);
    }
}
