package flowproof.formats.openflow.controller;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.field.MatchBuilder;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.GroupParser;
import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.math.BigInteger;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads Ryu's and os-ken's objects, from a pickle or from {@code to_jsondict}. */
public final class RyuReader {
    private static final int DEEPEST = 16;
    private static final int REPLY_MORE = 1;
    private static final int FRAGMENT_MODE = 3;
    private static final int WATCH_PORT = 1;
    private static final BigInteger ALL_WILD = Constant.ones(Long.SIZE);
    private static final Map<String, String> REPLIES = Map.of(
            "OFPFlowStatsReply", "flow_stats",
            "OFPFlowDescStatsReply", "flow_stats",
            "OFPGroupDescStatsReply", "group_desc");
    private static final List<Group.Type> GROUP_TYPES =
            List.of(Group.Type.ALL, Group.Type.SELECT, Group.Type.INDIRECT, Group.Type.FAST_FAILOVER);

    /** The parts of a capture of a whole switch that say nothing of its forwarding. */
    private static final Set<String> STATISTICS = Set.of(
            "switch_features",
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

    private final RulesetAssembler ruleset;
    private final String file;
    private final RyuActions actions;
    private int position;

    /** The class of the last reply, if it says that more follow. */
    private String continued = "";

    /** A pickle can refer to one list many times over, and so hold billions of entries in a few bytes. */
    private final Set<Object> lists = Collections.newSetFromMap(new IdentityHashMap<>());

    public RyuReader(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        actions = new RyuActions(ruleset.names());
    }

    public void read(Object document) {
        EntryFaults.attempt(ruleset.faults(), file, new Node("", 0, 0), 0, () -> {
            read(document, 0);
            if (!continued.isEmpty()) {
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
            List<?> items = Node.listOf(value, "the file");
            if (!items.isEmpty() && !lists.add(value)) {
                throw new Misread("the same list of entries occurs twice");
            }
            items.forEach(item -> read(item, depth + 1));
        } else if (value instanceof Map<?, ?> capture) {
            capture.forEach((key, part) -> readPart(Node.textOf(key, "a key of a capture"), part, depth));
        } else {
            Node entry = object(value);
            String part = REPLIES.get(entry.type());
            if (part != null) {
                if (!continued.isEmpty() && !continued.equals(entry.type())) {
                    throw new Misread(continued + " says that more follow, and none does: the capture is cut off");
                }
                boolean isMore = entry.has("flags") && (entry.number("flags", 16) & REPLY_MORE) != 0;
                continued = isMore ? entry.type() : "";
                readPart(part, entry.get("body"), depth);
            } else {
                position++;
                EntryFaults.attempt(ruleset.faults(), file, entry, position, () -> readEntry(entry));
            }
        }
    }

    private void readPart(String key, @Nullable Object part, int depth) {
        if (key.equals("config")) {
            if (part instanceof Node config
                    && config.has("flags")
                    && (config.number("flags", 16) & FRAGMENT_MODE) != 0) {
                throw new Misread("only the normal handling of fragments has a model");
            }
            return;
        }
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
                List<Action> instructions = actions.instructions(entry.list("instructions"));
                ruleset.add(
                        file,
                        place,
                        ruleset.names().table(entry.text("table_id")),
                        (int) entry.number("priority", 16),
                        match(object(entry.get("match"))),
                        instructions,
                        entry.text("cookie", "0"));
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
        if (bucket.has("bucket_id")) {
            return bucketWithProperties(bucket);
        }
        return GroupParser.bucket(
                bucket.number("weight", 16),
                ruleset.names().widePort(bucket.text("watch_port")),
                bucket.number("watch_group", 32),
                actions.list(bucket));
    }

    /** OpenFlow 1.5 has the weight and what is watched in a list of properties. */
    private Group.Bucket bucketWithProperties(Node bucket) {
        long weight = 1;
        long watchPort = Ports.ANY;
        long watchGroup = GroupParser.NO_GROUP;
        for (Object item : bucket.listOrEmpty("properties")) {
            Node property = object(item);
            if (property.type().equals("OFPGroupBucketPropWeight")) {
                weight = property.number("weight", 16);
            } else if (!property.type().equals("OFPGroupBucketPropWatch")) {
                throw new Misread(property.type() + " has no model");
            } else if (property.number("type", 16) == WATCH_PORT) {
                watchPort = ruleset.names().widePort(property.text("watch"));
            } else {
                watchGroup = property.number("watch", 32);
            }
        }
        return GroupParser.bucket(weight, watchPort, watchGroup, actions.list(bucket));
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
        if (usesSetters(match)
                || (match.list("_fields2").isEmpty()
                        && !match.listOrEmpty("fields").isEmpty())) {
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
        return match.has("_wc") && !ALL_WILD.equals(match.node("_wc").get("wildcards"));
    }
}
