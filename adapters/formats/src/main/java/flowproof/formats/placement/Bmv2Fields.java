package flowproof.formats.placement;

import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fields of a BMv2 program, and which of them an operand names. A field is written as header.field. */
final class Bmv2Fields {
    private static final String VALID = "$valid$";
    private static final Set<String> CONSTANTS =
            Set.of("hexstr", "bool", "runtime_data", "local", "string", "counter_array", "meter_array");

    private final Node top;
    private final Map<String, Map<String, Integer>> headers = new LinkedHashMap<>();

    Bmv2Fields(Node top) {
        this.top = top;
        for (Node header : top.nodes("headers")) {
            Node type = find("header_types", "name", header.text("header_type"));
            Map<String, Integer> widths = new LinkedHashMap<>(Map.of(VALID, 1));
            for (Object item : type.list("fields")) {
                List<?> field = pair(item);
                String width = Node.textOf(field.get(1), "a width");
                widths.put(Node.textOf(field.get(0), "a field"), (int) TableFiles.count(
                        width.equals("*") ? Long.toString(Byte.SIZE * type.number("max_length", Short.SIZE)) : width,
                        "a width",
                        0,
                        TableFiles.MOST_BITS));
            }
            headers.put(header.text("name"), widths);
        }
    }

    /** A header's name alone stands for whether it is valid. */
    int width(Object target) {
        List<?> field = target instanceof String header ? List.of(header, VALID) : pair(target);
        Integer width = headers.getOrDefault(field.get(0).toString(), Map.of())
                .get(field.get(1).toString());
        if (width == null) {
            throw new Misread("there is no field " + field.get(0) + "." + field.get(1));
        }
        return width;
    }

    String name(Object target) {
        width(target);
        return target instanceof String header
                ? header + "." + VALID
                : pair(target).get(0) + "." + pair(target).get(1);
    }

    Set<String> named(Object operand) {
        Set<String> fields = new TreeSet<>();
        gather(operand, fields);
        return fields;
    }

    /** Of an operand that is written to, the fields that change. To make one header of a union valid makes the others invalid. */
    Set<String> written(Node operand) {
        Set<String> fields = named(target(operand));
        for (Node union : top.nodes("header_unions")) {
            List<String> flags = union.texts("header_ids").stream()
                    .map(id -> name(find("headers", "id", id).text("name")))
                    .toList();
            if (!Collections.disjoint(flags, fields)) {
                fields.addAll(flags);
            }
        }
        return fields;
    }

    /** Of an operand that is written to, the fields that say where: an index into a stack. */
    Set<String> indexing(Node operand) {
        Set<String> fields = named(operand);
        fields.removeAll(named(target(operand)));
        return fields;
    }

    Set<String> validity(Node header) {
        return named(target(header)).stream()
                .filter(field -> field.endsWith(VALID))
                .collect(Collectors.toSet());
    }

    /** The field that a standard name stands for in this program. */
    String aliased(String name) {
        return top.listOrEmpty("field_aliases").stream()
                .map(Bmv2Fields::pair)
                .filter(alias -> alias.get(0).equals(name))
                .map(alias -> name(alias.get(1)))
                .findFirst()
                .orElse(name);
    }

    private static Node target(Node operand) {
        if (operand.has("op")) {
            return target(operand.node("left"));
        }
        return operand.text("type").equals("expression") ? target(operand.node("value")) : operand;
    }

    /** The fields of the list that a constant gives the number of. The number 0 may stand for none. */
    Set<String> listed(String section, Node id) {
        String number = Literals.number(id.text("value"), Integer.SIZE).toString();
        return top.nodes(section).stream()
                .filter(list -> list.text("id").equals(number))
                .flatMap(list -> named(list.list("elements")).stream())
                .collect(Collectors.toSet());
    }

    Node find(String section, String key, String value) {
        return top.nodes(section).stream()
                .filter(node -> node.text(key).equals(value))
                .findFirst()
                .orElseThrow(() -> new Misread("'" + section + "' has nothing with the " + key + " " + value));
    }

    private void gather(Object operand, Set<String> fields) {
        if (operand instanceof List<?> items) {
            items.forEach(item -> gather(item, fields));
            return;
        }
        Node node = Node.of(operand, "an operand");
        if (node.has("op")) {
            boolean testsValidity = node.text("op").equals("valid")
                    && node.node("right").text("type").equals("header");
            if (testsValidity) {
                fields.add(name(node.node("right").text("value")));
            }
            // access_field gives a header and the number of a field, and counts here as the whole header.
            Stream.of("left", "right", "cond")
                    .filter(part -> node.has(part) && !testsValidity && !(node.get(part) instanceof Number))
                    .forEach(part -> gather(node.get(part), fields));
            return;
        }
        switch (node.text("type")) {
            case "field" -> fields.add(name(node.get("value")));
            case "expression", "parameters_vector" -> gather(node.get("value"), fields);
            case "header" -> whole(find("headers", "name", node.text("value")), fields);
            case "header_stack" -> members(find("header_stacks", "name", node.text("value")), fields);
            case "header_union" -> members(find("header_unions", "name", node.text("value")), fields);
            case "header_union_stack", "union_stack" ->
                find("header_union_stacks", "name", node.text("value"))
                        .texts("header_union_ids")
                        .forEach(id -> members(find("header_unions", "id", id), fields));
            case "stack_field" ->
                find("header_stacks", "name", pair(node.get("value")).get(0).toString())
                        .texts("header_ids")
                        .forEach(id -> fields.add(name(List.of(
                                find("headers", "id", id).text("name"),
                                pair(node.get("value")).get(1)))));
            case "calculation" ->
                gather(find("calculations", "name", node.text("value")).list("input"), fields);
            case "register" -> {
                fields.add(pair(node.get("value")).get(0).toString());
                gather(pair(node.get("value")).get(1), fields);
            }
            case "payload" ->
                top.nodes("headers").stream()
                        .filter(header -> !header.text("metadata", "").equals("true"))
                        .forEach(header -> whole(header, fields));
            case "register_array", "extern" -> fields.add(node.text("value"));
            default -> {
                if (!CONSTANTS.contains(node.text("type"))) {
                    throw new Misread("operands of the type " + node.text("type") + " are not known");
                }
            }
        }
    }

    private void members(Node group, Set<String> fields) {
        group.texts("header_ids").forEach(id -> whole(find("headers", "id", id), fields));
    }

    private void whole(Node header, Set<String> fields) {
        headers.getOrDefault(header.text("name"), Map.of())
                .keySet()
                .forEach(field -> fields.add(header.text("name") + "." + field));
    }

    private static List<?> pair(Object value) {
        List<?> list = Node.listOf(value, "a field");
        if (list.size() < 2) {
            throw new Misread("a field is a list of at least two");
        }
        return list;
    }
}
