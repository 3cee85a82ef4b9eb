package flowproof.formats.openflow.text;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.openflow.controller.OnosReader;
import flowproof.formats.source.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what the commands {@code flows} and {@code groups} of ONOS print, by way of the objects of its JSON. */
final class OnosText {
    private static final Pattern START = Pattern.compile(
            "deviceId=\\S+, (?:flowRule|group)Count=|id=\\w+, (?:state|bucket)=|[A-Z_]+, bytes=\\d+, packets=");
    private static final Pattern DEVICE = Pattern.compile("deviceId=(\\S+), (flowRule|group)Count=(\\d{1,9})");
    private static final Pattern ITEM = Pattern.compile("([A-Z][A-Z\\d_]*)(?::(.*)|\\{(.*)})?");

    /** Printed in hex, with nothing to show it. A DSCP is so only in a criterion. */
    private static final Set<String> HEX = Set.of(
            "METADATA",
            "TUNNEL_ID",
            "VLAN_PCP",
            "IP_ECN",
            "IPV6_FLABEL",
            "IPV6_EXTHDR",
            "MPLS_TC",
            "PBB_ISID",
            "TCP_FLAGS");

    private static final Set<String> FLOW_KEYS = Set.of(
            "id",
            "state",
            "bytes",
            "packets",
            "duration",
            "liveType",
            "priority",
            "tableId",
            "table",
            "appId",
            "payLoad",
            "selector",
            "treatment");

    private final RulesetAssembler ruleset;
    private final String file;
    private final OnosReader reader;

    OnosText(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        reader = new OnosReader(ruleset, file);
    }

    static boolean starts(String line) {
        return START.matcher(line).lookingAt();
    }

    static String device(String line) {
        return line.substring("deviceId=".length(), line.indexOf(", "));
    }

    static boolean isWhole(String line) {
        if (line.contains(", type=")) {
            return line.matches(".*referenceCount=\\d+");
        }
        return (line.contains("treatment=") || line.contains("actions="))
                && (line.endsWith("]") || line.endsWith("}"))
                && line.chars().filter(c -> c == '[' || c == '{').count()
                        == line.chars().filter(c -> c == ']' || c == '}').count();
    }

    void read(List<DumpLine> lines) {
        ruleset.add(Ruleset.Gap.CONTROLLER_LENGTH);
        for (int at = 0; at < lines.size(); at++) {
            DumpLine line = lines.get(at);
            List<DumpLine> rest = lines.subList(at + 1, lines.size());
            try {
                if (line.text().startsWith("deviceId=")) {
                    checkCount(line.text(), rest);
                } else if (isBucket(line)) {
                    if (at == 0
                            || !lines.get(at - 1).text().startsWith(line.text().split(",", 2)[0] + ",")) {
                        throw new Misread("this bucket has no group above it");
                    }
                } else if (line.text().contains(", type=")) {
                    reader.readEntry(group(line, rest), false);
                } else {
                    reader.readEntry(flow(line), true);
                }
            } catch (Misread fault) {
                ruleset.faults().add(line.fault(file, line.column(), fault.reason()));
            }
        }
    }

    private void checkCount(String header, List<DumpLine> rest) {
        Matcher device = DEVICE.matcher(header);
        if (!device.matches()) {
            throw new Misread("this is no whole heading of a device");
        }
        long count = rest.stream()
                .takeWhile(line -> !line.text().startsWith("deviceId="))
                .filter(line -> !isBucket(line))
                .count();
        if (count != Long.parseLong(device.group(3))) {
            throw new Misread("ONOS counts " + device.group(3) + " entries, and " + count
                    + " follow; if that is meant, remove this line");
        }
        if (device.group(2).equals("flowRule")) {
            ruleset.sawFlowTable();
        }
    }

    private static boolean isBucket(DumpLine line) {
        return line.text().contains(", bucket=");
    }

    private static Node flow(DumpLine line) {
        Node given = members(line.text().startsWith("id=") ? line.text() : "state=" + line.text());
        given.allowOnly(FLOW_KEYS);
        Node selector = new Node("", 0, 0);
        selector.put(
                "criteria",
                items(given.text("selector")).stream().map(OnosText::criterion).toList());
        Node flow = new Node("", line.number(), line.column());
        flow.put("state", given.text("state"));
        flow.put("priority", given.text("priority"));
        flow.put("tableId", given.text(given.has("table") ? "table" : "tableId"));
        flow.put("selector", selector);
        flow.put("treatment", treatment(given.text("treatment")));
        return flow;
    }

    private static Node group(DumpLine line, List<DumpLine> rest) {
        Node given = members(line.text());
        if (given.text("type").equals("FAILOVER")) {
            throw new Misread("the command line leaves out what a failover group watches; use groups -j");
        }
        Node group = new Node("", line.number(), line.column());
        List.of("id", "state", "type").forEach(key -> group.put(key, given.text(key)));
        List<Node> buckets = new ArrayList<>();
        for (DumpLine next : rest.stream().takeWhile(OnosText::isBucket).toList()) {
            Node bucket = members(next.text());
            if (!bucket.text("bucket").equals(String.valueOf(buckets.size() + 1))) {
                throw new Misread("a bucket of this group is missing");
            }
            if (given.text("type").equals("SELECT") && !bucket.has("weight")) {
                throw new Misread("this version leaves out the weights of buckets; use groups -j");
            }
            bucket.put("treatment", treatment("[immediate=" + bucket.text("actions") + "]"));
            buckets.add(bucket);
        }
        group.put("buckets", buckets);
        return group;
    }

    private static Node treatment(String text) {
        Node given = members(
                inside(text.replaceFirst("^DefaultTrafficTreatment", "")).replace("clearDeferred", "cleared=true"));
        given.allowOnly(Set.of("immediate", "deferred", "transition", "meter", "cleared", "StatTrigger", "metadata"));
        List<String> all = new ArrayList<>(items(given.text("immediate", "[]")));
        for (String key : List.of("meter", "metadata", "transition")) {
            String value = given.text(key, "None");
            if (!value.equals("None") && !value.equals("null")) {
                all.addAll(value.startsWith("[") ? items(value) : List.of(value));
            }
        }
        Node treatment = new Node("", 0, 0);
        treatment.put("instructions", all.stream().map(OnosText::instruction).toList());
        treatment.put(
                "deferred",
                items(given.text("deferred", "[]")).stream()
                        .map(OnosText::instruction)
                        .toList());
        treatment.put("clearDeferred", given.text("cleared", "false"));
        return treatment;
    }

    private static Node criterion(String text) {
        Matcher item = item(text);
        String type = item.group(1);
        String value = item.group(2) == null ? "" : item.group(2);
        Node criterion = new Node("", 0, 0);
        criterion.put("type", type);
        switch (type) {
            case "VLAN_VID" ->
                criterion.put("vlanId", value.replace("None", "-1").replace("Any", "4096"));
            case "ETH_TYPE" -> criterion.put("value", OnosReader.etherType(value));
            default -> criterion.put("value", HEX.contains(type) || type.equals("IP_DSCP") ? hex(value) : value);
        }
        return criterion;
    }

    private static Node instruction(String text) {
        Matcher item = item(text);
        String type = item.group(1);
        String value = item.group(2) == null ? "" : item.group(2);
        Node instruction = item.group(3) == null ? new Node("", 0, 0) : members(item.group(3));
        instruction.put("type", type);
        switch (type) {
            case "NOACTION", "DROP", "QUEUE", "EXTENSION", "TRUNCATE" -> {}
            case "OUTPUT" -> instruction.put("port", value);
            case "GROUP" -> instruction.put("groupId", value);
            case "TABLE" -> instruction.put("tableId", value);
            case "METER" -> instruction.put("meterId", Literals.longOf(value, 32));
            case "METADATA" -> instruction.put("metadata", hex(value));
            default -> {
                instruction.put("type", "L2MODIFICATION");
                instruction.put("subtype", type);
                if (!value.isEmpty()) {
                    boolean isType = type.endsWith("_PUSH") || type.endsWith("_POP");
                    instruction.put(isType ? "ethernetType" : "value", HEX.contains(type) ? hex(value) : value);
                }
            }
        }
        return instruction;
    }

    private static String hex(String value) {
        return "0x" + value.replace("/", "/0x");
    }

    private static Matcher item(String text) {
        Matcher item = ITEM.matcher(text);
        if (!item.matches()) {
            throw new Misread("'" + text + "' is no criterion or instruction of OpenFlow");
        }
        return item;
    }

    private static Node members(String text) {
        Node node = new Node("", 0, 0);
        for (String member : split(text)) {
            String[] parts = member.split("=", 2);
            if (parts.length < 2 || node.has(parts[0])) {
                throw new Misread("'" + member + "' is not what ONOS prints here; the line may be cut off or wrapped");
            }
            node.put(parts[0], parts[1]);
        }
        return node;
    }

    private static List<String> items(String list) {
        return split(inside(list));
    }

    private static String inside(String text) {
        if (!(text.startsWith("[") && text.endsWith("]")) && !(text.startsWith("{") && text.endsWith("}"))) {
            throw new Misread("'" + text + "' is no whole list; the line may be cut off or wrapped");
        }
        return text.substring(1, text.length() - 1);
    }

    /** At the commas outside brackets. */
    private static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
            if (c == ',' && depth == 0) {
                parts.add(text.substring(start, at).strip());
                start = at + 1;
            }
        }
        if (depth != 0) {
            throw new Misread("a bracket is never closed; the line may be cut off or wrapped");
        }
        if (!text.isBlank()) {
            parts.add(text.substring(start).strip());
        }
        return parts;
    }
}
