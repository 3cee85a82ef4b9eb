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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the bodies that ofctl_rest takes at {@code /stats/flowentry/add} and {@code /stats/groupentry/add}, as OpenFlow 1.3. */
final class RestRequests {
    private static final Set<String> FLOW_KEYS = Set.of(
            "dpid",
            "cookie",
            "cookie_mask",
            "table_id",
            "idle_timeout",
            "hard_timeout",
            "priority",
            "buffer_id",
            "out_port",
            "out_group",
            "flags",
            "match",
            "actions");

    /** The actions that ovs-ofctl spells alike, each with the key of its value. */
    private static final Map<String, String> VALUED = Map.of(
            "PUSH_VLAN", "ethertype",
            "PUSH_MPLS", "ethertype",
            "POP_MPLS", "ethertype",
            "PUSH_PBB", "ethertype",
            "SET_MPLS_TTL", "mpls_ttl",
            "SET_NW_TTL", "nw_ttl",
            "SET_QUEUE", "queue_id",
            "GROUP", "group_id",
            "GOTO_TABLE", "table_id",
            "METER", "meter_id");

    private static final Set<String> BARE =
            Set.of("COPY_TTL_OUT", "COPY_TTL_IN", "DEC_MPLS_TTL", "POP_VLAN", "DEC_NW_TTL", "POP_PBB", "CLEAR_ACTIONS");

    /** ofctl_rest only logs any other field, and installs the flow without it. */
    private static final Set<String> FIELDS =
            Set.of(("in_port in_phy_port metadata dl_dst dl_src eth_dst eth_src dl_type"
                            + " eth_type dl_vlan vlan_vid vlan_pcp ip_dscp ip_ecn nw_proto ip_proto nw_src nw_dst ipv4_src ipv4_dst"
                            + " tp_src tp_dst tcp_src tcp_dst udp_src udp_dst sctp_src sctp_dst icmpv4_type icmpv4_code arp_op"
                            + " arp_spa arp_tpa arp_sha arp_tha ipv6_src ipv6_dst ipv6_flabel icmpv6_type icmpv6_code"
                            + " ipv6_nd_target ipv6_nd_sll ipv6_nd_tll mpls_label mpls_tc mpls_bos pbb_isid tunnel_id ipv6_exthdr")
                    .split(" ", -1));

    private final RulesetAssembler ruleset;
    private final String file;
    private final SwitchNames names;
    private final ActionParser parser;

    RestRequests(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        names = ruleset.names();
        parser = new ActionParser(names);
    }

    void read(Node body) {
        ruleset.add(Ruleset.Gap.CONTROLLER_LENGTH);
        if (body.has("buckets") || body.has("group_id")) {
            body.allowOnly(Set.of("dpid", "type", "group_id", "buckets"));
            ruleset.add(
                    file,
                    body.line(),
                    Literals.longOf(body.text("group_id", "0"), 32),
                    GroupParser.type(body.text("type", "ALL")),
                    body.nodes("buckets").stream().map(this::bucket).toList());
            return;
        }
        if (body.has("instructions") || body.has("bands")) {
            throw new Misread("ofctl_rest's requests for meters, and for OpenFlow 1.4 and later, are not read;"
                    + " dump the switch with ovs-ofctl");
        }
        body.allowOnly(FLOW_KEYS);
        if (!body.has("match") && !body.has("actions")) {
            throw new Misread("this request has neither a match nor actions, so it states no flow");
        }
        MatchBuilder match = new MatchBuilder(this::port);
        Node fields = body.has("match") ? body.node("match") : new Node("", 0, 0);
        for (String name : fields.keys()) {
            if (!FIELDS.contains(name)) {
                throw new Misread(
                        "ofctl_rest does not know the field " + name + ", and would match more than this says");
            }
            // A decimal VID gets the bit for a present tag, and any other is taken as it is.
            String value = fields.text(name);
            boolean isVid = name.equals("dl_vlan") || name.equals("vlan_vid");
            if (isVid && Literals.isDecimal(value)) {
                match.add("vlan_vid", String.valueOf(Literals.longOf(value, 13) | 0x1000), 0);
            } else {
                match.add(isVid ? "vlan_vid" : RyuActions.fieldName(name), value, 0);
            }
        }
        ruleset.add(
                file,
                body.line(),
                names.table(number(body.text("table_id", "0"))),
                Literals.intOf(body.text("priority", "0"), 16),
                match.build(true),
                InstructionOrder.ordered(actions(body)),
                body.text("cookie", "0"));
    }

    private static String number(String text) {
        return Literals.number(text, 32).toString();
    }

    private long port(String text) {
        return names.widePort(text.replaceFirst("^OFPP_", ""));
    }

    private Group.Bucket bucket(Node bucket) {
        bucket.allowOnly(Set.of("weight", "watch_port", "watch_group", "actions"));
        return GroupParser.bucket(
                Literals.longOf(bucket.text("weight", "0"), 16),
                port(bucket.text("watch_port", "ANY")),
                bucket.has("watch_group") ? bucket.number("watch_group", 32) : GroupParser.NO_GROUP,
                actions(bucket));
    }

    private List<Action> actions(Node holder) {
        List<Action> actions = new ArrayList<>();
        holder.nodes("actions").forEach(action -> actions.add(action(action)));
        return actions;
    }

    private Action action(Node action) {
        String type = action.text("type");
        String key = VALUED.get(type);
        if (key != null || BARE.contains(type)) {
            action.allowOnly(key == null ? Set.of("type") : Set.of("type", key));
            return parser.named(type, key == null ? "" : number(action.text(key)));
        }
        switch (type) {
            case "OUTPUT" -> {
                action.allowOnly(Set.of("type", "port", "max_len"));
                return ActionParser.output(port(action.text("port")), Action.WHOLE_PACKET);
            }
            case "SET_FIELD" -> {
                action.allowOnly(Set.of("type", "field", "value"));
                return FieldWrites.set(
                        FieldValues.field(RyuActions.fieldName(action.text("field"))),
                        action.text("value"),
                        this::port);
            }
            case "WRITE_METADATA" -> {
                action.allowOnly(Set.of("type", "metadata", "metadata_mask"));
                return parser.named(type, action.text("metadata") + "/" + action.text("metadata_mask", "-1"));
            }
            case "WRITE_ACTIONS" -> {
                action.allowOnly(Set.of("type", "actions"));
                return new Action.WriteActions(actions(action));
            }
            default ->
                throw new Misread(type + " is no action of OpenFlow 1.3 that ofctl_rest installs"
                        + (type.equals("DROP") ? "; to drop, give no actions" : "; dump the switch with ovs-ofctl"));
        }
    }
}
