package flowproof.formats.capacity;

import flowproof.engine.program.MatchField;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns an ONF Table Type Pattern into tables as a pipeline's YAML would state them. */
final class TablePatterns {
    /** A pattern gives no width for a field that is not OpenFlow's. */
    static final BigInteger VENDOR_FIELD_SIZE = BigInteger.ONE.shiftLeft(32);

    private final Map<String, Node> shared = new HashMap<>();
    private final Map<String, String> nameOfNumber = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final Set<String> assumptions = new LinkedHashSet<>();

    private TablePatterns() {}

    static List<Node> tables(String file, List<Object> documents, List<String> assumptions) {
        try {
            Node pattern = Node.of(documents.get(0), "a pattern");
            TablePatterns reader = new TablePatterns();
            List<Node> tables = pattern.list("flow_tables").stream()
                    .map(table -> Node.of(table, "a table"))
                    .toList();
            if (tables.isEmpty()) {
                throw new Misread("the pattern has no tables");
            }
            tables.forEach(table -> reader.names.add(table.text("name")));
            objects(pattern.listOrEmpty("fmt_table"))
                    .filter(type -> type.has("name"))
                    .forEach(type -> reader.shared.putIfAbsent(type.text("name"), type));
            objects(pattern.has("table_map") ? pattern.get("table_map") : List.of())
                    .forEach(reader::number);
            List<Node> result = tables.stream().map(reader::table).toList();
            assumptions.add("a table can match on all fields of its entry types at once, and take any of their jumps");
            assumptions.addAll(reader.assumptions);
            return result;
        } catch (Misread fault) {
            throw new BadInput(file, "is not a Table Type Pattern: " + fault.reason());
        }
    }

    private void number(Node entry) {
        if (entry.has("name")) {
            nameOfNumber.put(entry.text("number", entry.text("num", "")), entry.text("name"));
        } else {
            entry.keys().forEach(name -> nameOfNumber.put(entry.text(name), name));
        }
    }

    private Node table(Node source) {
        List<Object> types = new ArrayList<>();
        for (String key : List.of("flow_mod_types", "built_in_flow_mods")) {
            Object listed = source.has(key) ? source.get(key) : List.of();
            (listed instanceof List<?> list ? list : List.of(listed))
                    .forEach(type -> types.add(
                            type instanceof String name
                                    ? Optional.ofNullable(shared.get(name))
                                            .orElseThrow(
                                                    () -> new Misread("the entry type " + name + " is not defined"))
                                    : type));
        }
        List<Node> parts = objects(types).toList();
        List<Node> matches = parts.stream()
                .filter(part -> part.has("match_set"))
                .flatMap(part -> objects(part.get("match_set")))
                .filter(part -> part.has("field"))
                .toList();
        Map<String, String> fields = new LinkedHashMap<>();
        for (Node match : matches) {
            String name = match.text("field").strip().replace("OFPXMT_OFB_", "").replaceFirst("^\\$", "");
            fields.putIfAbsent(MatchField.keyOf(name), name);
            if (MatchField.header(name).isEmpty()) {
                assumptions.add("a field that is not OpenFlow's has 32 bits");
            }
        }
        String name = source.text("name");
        List<String> next = parts.stream()
                .filter(part -> part.text("instruction", "").endsWith("GOTO_TABLE"))
                .flatMap(jump -> targets(name, jump))
                .distinct()
                .toList();
        Node table = new Node("", source.line(), source.column());
        table.put("name", name);
        table.put("match", List.copyOf(fields.values()));
        table.put("next", next);
        table.put(
                "egress",
                next.isEmpty()
                        || parts.stream()
                                .anyMatch(part -> part.has("action")
                                        && part.get("action").toString().matches("(OFPAT_)?(OUTPUT|GROUP)")));
        table.put(
                "kind",
                matches.stream().allMatch(match -> match.text("match_type", "exact")
                                .equals("exact"))
                        ? "exact"
                        : "ternary");
        return table;
    }

    private Stream<String> targets(String from, Node jump) {
        List<String> given = jump.keys().stream()
                .filter(key -> key.contains("table"))
                .map(jump::text)
                .map(target -> nameOfNumber.getOrDefault(target, target))
                .toList();
        if (!given.isEmpty() && names.containsAll(given)) {
            return given.stream();
        }
        assumptions.add(from + " may jump to any later table, since its target " + given + " is none of them");
        return names.stream().skip(names.indexOf(from) + 1L);
    }

    /** Every object in a value, however it is wrapped in "zero_or_one" and the like. */
    private static Stream<Node> objects(Object value) {
        if (value instanceof Node node) {
            return Stream.concat(
                    Stream.of(node), node.keys().stream().map(node::get).flatMap(TablePatterns::objects));
        }
        return value instanceof List<?> list ? list.stream().flatMap(TablePatterns::objects) : Stream.empty();
    }
}
