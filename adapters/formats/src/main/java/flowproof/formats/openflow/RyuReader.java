package flowproof.formats.openflow;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads Ryu's and os-ken's objects, from a pickle or from {@code to_jsondict}. */
final class RyuReader {
    private static final int DEEPEST = 16;
    private static final int REPLY_MORE = 1;
    private static final List<Group.Type> GROUP_TYPES =
            List.of(Group.Type.ALL, Group.Type.SELECT, Group.Type.INDIRECT, Group.Type.FAST_FAILOVER);

    /** The parts of a capture of a whole switch that say nothing of its forwarding. */
    private static final Set<String> STATISTICS = Set.of(
            "switch_features",
            "config",
            "desc",
            "table_stats",
            "port_stats",
            "port_desc",
            "queue_stats",
            "group_stats",
            "group_features",
            "meter_stats",
            "meter_config",
            "meter_features",
            "table_features");

    private final RulesetBuilder ruleset;
    private final String file;
    private final RyuActions actions;
    private int position;
    private boolean continued;

    RyuReader(RulesetBuilder ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        actions = new RyuActions(ruleset.names());
    }

    void read(Object document) {
        ruleset.attempt(file, new Node("", 0, 0), 0, () -> {
            read(document, 0);
            if (continued) {
                throw new Misread("the last reply says that more follow: the capture is cut off");
            }
        });
    }

    /** In JSON, an object is wrapped in another whose one key is its class. */
    static Node object(Object value) {
        Node node = Node.of(value, "an entry");
        if (!node.type().isEmpty()) {
            return node;
        }
        String type = node.keys().size() == 1 ? node.keys().iterator().next() : "";
        if (!type.startsWith("OFP") && !type.startsWith("OXM") && !type.startsWith("NX")) {
            throw new Misread("this JSON is neither Ryu's, nor ofctl_rest's, nor ONOS's");
        }
        return node.node(type).as(type);
    }

    private void read(Object value, int depth) {
        if (depth > DEEPEST) {
            throw new Misread("lists nest more than " + DEEPEST + " deep");
        }
        if (value instanceof List<?> || value instanceof Object[]) {
            Node.listOf(value, "the file").forEach(item -> read(item, depth + 1));
        } else if (value instanceof Map<?, ?> capture) {
            capture.forEach((key, part) -> readPart(String.valueOf(key), part, depth));
        } else {
            Node entry = object(value);
            if (entry.type().endsWith("Reply") && entry.has("body")) {
                continued = entry.has("flags") && (entry.number("flags", 16) & REPLY_MORE) != 0;
                readPart(entry.type().startsWith("OFPFlow") ? "flow_stats" : "group_desc", entry.get("body"), depth);
            } else {
                position++;
                ruleset.attempt(file, entry, position, () -> readEntry(entry));
            }
        }
    }

    private void readPart(String key, @Nullable Object part, int depth) {
        if (key.equals("flow_stats") && part != null) {
            ruleset.sawFlowTable();
        } else if (!key.equals("group_desc") && !STATISTICS.contains(key)) {
            throw new Misread("'" + key + "' is not a known part of a capture");
        }
        if (part != null && !STATISTICS.contains(key)) {
            read(part, depth + 1);
        }
    }

    private void readEntry(Node entry) {
        int place = entry.line() > 0 ? entry.line() : position;
        if (entry.has("command") && entry.number("command", 16) != 0) {
            throw new Misread(entry.type() + " changes or deletes a rule, and does not state one");
        }
        switch (entry.type()) {
            case "OFPFlowMod", "OFPFlowStats", "OFPFlowDesc" -> {
                List<Action> instructions = new ArrayList<>();
                entry.list("instructions")
                        .forEach(instruction -> instructions.addAll(actions.instruction(object(instruction))));
                ruleset.add(
                        file,
                        place,
                        ruleset.names().table(entry.text("table_id")),
                        (int) entry.number("priority", 16),
                        match(object(entry.get("match"))),
                        instructions);
            }
            case "OFPGroupMod", "OFPGroupDescStats" -> {
                if (!entry.listOrEmpty("properties").isEmpty() || entry.number("type", 8) >= GROUP_TYPES.size()) {
                    throw new Misread("a group with properties, or of this type, has no model");
                }
                List<Group.Bucket> buckets = entry.list("buckets").stream()
                        .map(bucket -> bucket(object(bucket)))
                        .toList();
                ruleset.add(
                        file,
                        place,
                        entry.number("group_id", 32),
                        GROUP_TYPES.get((int) entry.number("type", 8)),
                        buckets);
            }
            default -> throw new Misread(entry.type() + " is neither a flow nor a group");
        }
    }

    private Group.Bucket bucket(Node bucket) {
        return GroupParser.bucket(
                bucket.number("weight", 16),
                ruleset.names().widePort(bucket.text("watch_port")),
                bucket.number("watch_group", 32),
                actions.list(bucket));
    }

    private Match match(Node match) {
        MatchBuilder builder = new MatchBuilder(ruleset.names()::widePort);
        if (match.has("oxm_fields")) {
            for (Object item : match.list("oxm_fields")) {
                Node field = object(item);
                builder.add(
                        RyuActions.fieldName(field.text("field")), RyuActions.valueOf(field.text("field"), field), 0);
            }
            return builder.build(true);
        }
        if (match.list("_fields2").isEmpty() && (!match.listOrEmpty("fields").isEmpty() || usesSetters(match))) {
            throw new Misread("the match was made with Ryu's old set_* methods, which are not read");
        }
        for (Object item : match.list("_fields2")) {
            List<?> pair = Node.listOf(item, "a field");
            if (pair.size() != 2) {
                throw new Misread("a field must be a name and a value");
            }
            String name = Node.textOf(pair.get(0), "a field's name");
            builder.add(RyuActions.fieldName(name), RyuActions.maskedText(name, pair.get(1)), 0);
        }
        return builder.build(true);
    }

    private static boolean usesSetters(Node match) {
        return match.has("_wc")
                && Literals.number(match.node("_wc").text("wildcards"), 64).bitCount() != Long.SIZE;
    }
}
