package flowproof.audit.template;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Yaml;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The variables of each switch: texts, whole numbers, truth values, lists and maps. A later file overrides an earlier. */
public final class Inventory {
    private static final Set<String> NAME_COLUMNS = Set.of("name", "switch", "host", "hostname");
    private static final Set<String> GROUP_KEYS = Set.of("hosts", "vars", "children");
    private static final Pattern RANGE = Pattern.compile("(.*?)\\[(\\d{1,5}):(\\d{1,5})](.*)");

    private final Map<String, Map<String, Object>> switches = new HashMap<>();

    /** By a switch's whole name, or else by the last part of it. */
    public Map<String, Object> of(String name) {
        return switches.getOrDefault(name, switches.getOrDefault(name.substring(name.lastIndexOf('/') + 1), Map.of()));
    }

    /** The members of a YAML object as variables. */
    public static Map<String, Object> variables(Node node) {
        Map<String, Object> variables = new LinkedHashMap<>();
        if (node.has("<<")) {
            (node.get("<<") instanceof Node one ? List.of(one) : node.nodes("<<"))
                    .forEach(merged -> variables(merged).forEach(variables::putIfAbsent));
        }
        node.keys().stream().filter(key -> !key.equals("<<")).forEach(key -> variables.put(key, typed(node.get(key))));
        return variables;
    }

    private static Object typed(Object value) {
        if (value instanceof Node node) {
            return variables(node);
        } else if (value instanceof List<?> list) {
            return list.stream().map(Inventory::typed).toList();
        } else if (value.equals(Node.NULL)) {
            throw new Misread("a list has an empty item");
        }
        String text = value.toString();
        if (text.matches("0|-?[1-9]\\d{0,17}")) {
            return Long.valueOf(text);
        }
        return text.matches("(?i)true|false|yes|no") ? (Object) text.matches("(?i)true|yes") : text;
    }

    /**
     * Adds a CSV file, or an inventory in Ansible's YAML.
     *
     * @param beside the text of each file in a folder beside it, such as host_vars, by its path from there
     */
    public void add(String file, String text, Function<String, Map<String, String>> beside) {
        if (file.matches("(?i).*\\.[ct]sv")) {
            addTable(file, text);
            return;
        }
        if (!(Yaml.parse(file, text) instanceof Node top)) {
            throw new BadInput(file, "is neither a CSV file nor an inventory in Ansible's YAML");
        }
        Groups groups = new Groups();
        top.read(file, node -> groups.addAll(node, "all"));
        Map<String, Map<String, Object>> ofGroups = variableFiles("group_vars", beside);
        Map<String, Map<String, Object>> ofHosts = variableFiles("host_vars", beside);
        ofHosts.keySet().forEach(host -> groups.hosts.putIfAbsent(host, Map.of()));
        groups.hosts.forEach((host, own) -> {
            List<String> above = groups.above(host);
            above.forEach(group -> variablesOf(host).putAll(groups.variables.getOrDefault(group, Map.of())));
            above.forEach(group -> variablesOf(host).putAll(ofGroups.getOrDefault(group, Map.of())));
            variablesOf(host).putAll(own);
            variablesOf(host).putAll(ofHosts.getOrDefault(host, Map.of()));
        });
    }

    private Map<String, Object> variablesOf(String name) {
        return switches.computeIfAbsent(name, unused -> new LinkedHashMap<>());
    }

    /** A name has a file, or a folder of files. */
    private static Map<String, Map<String, Object>> variableFiles(
            String folder, Function<String, Map<String, String>> beside) {
        Map<String, Map<String, Object>> byName = new HashMap<>();
        new TreeMap<>(beside.apply(folder)).forEach((path, text) -> {
            String file = folder + "/" + path;
            if (!text.isBlank() && Yaml.parse(file, text) instanceof Node node) {
                byName.computeIfAbsent(path.replaceFirst("/.*|\\.(ya?ml|json)$", ""), name -> new LinkedHashMap<>())
                        .putAll(node.read(file, Inventory::variables));
            }
        });
        return byName;
    }

    /** A cell in brackets or braces is YAML. A switch may have several rows, which are also its variable {@code rows}. */
    private void addTable(String file, String text) {
        String head = text.lines().findFirst().orElse("");
        char delimiter = head.contains("\t") ? '\t' : head.contains(";") && !head.contains(",") ? ';' : ',';
        Map<String, List<Map<String, Object>>> rows = new LinkedHashMap<>();
        try (CSVParser parser = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setHeader()
                .setIgnoreSurroundingSpaces(true)
                .get()
                .parse(new StringReader(text))) {
            List<String> columns = parser.getHeaderNames();
            String key = columns.stream()
                    .filter(column -> NAME_COLUMNS.contains(column.toLowerCase(Locale.ROOT)))
                    .findFirst()
                    .orElseThrow(() ->
                            new BadInput(file, "needs a column that names the switch: name, switch, host or hostname"));
            for (CSVRecord row : parser) {
                if (row.size() > columns.size()) {
                    throw new BadInput(List.of(new Diagnostic(
                            file,
                            (int) parser.getCurrentLineNumber(),
                            0,
                            "this row has more cells than the head; put a list in quotes",
                            "")));
                }
                Map<String, Object> cells = new LinkedHashMap<>();
                row.toMap().forEach((column, cell) -> {
                    if (!cell.isEmpty()) {
                        cells.put(
                                column,
                                typed(
                                        cell.matches("(?s)[\\[{].*")
                                                ? Yaml.parse(file + ", " + column + " of " + row.get(key), cell)
                                                : cell));
                    }
                });
                rows.computeIfAbsent(row.isSet(key) ? row.get(key) : "", name -> new ArrayList<>())
                        .add(cells);
            }
        } catch (IOException | java.io.UncheckedIOException | IllegalArgumentException | Misread e) {
            throw new BadInput(file, "is not valid CSV: " + e.getMessage());
        }
        rows.forEach((name, own) -> {
            variablesOf(name).put("rows", own);
            own.stream()
                    .flatMap(row -> row.entrySet().stream())
                    .filter(cell -> own.stream()
                            .allMatch(row -> cell.getValue().equals(row.getOrDefault(cell.getKey(), cell.getValue()))))
                    .forEach(cell -> variablesOf(name).put(cell.getKey(), cell.getValue()));
        });
    }

    /** Ansible's groups. A host takes the variables of its groups, the deeper after the higher, and then by name. */
    private static final class Groups {
        private final Map<String, Map<String, Object>> hosts = new LinkedHashMap<>();
        private final Map<String, Map<String, Object>> variables = new HashMap<>();
        private final Map<String, Set<String>> groupsOfHost = new HashMap<>();
        private final Map<String, Set<String>> parents = new HashMap<>();

        Groups addAll(Node groups, String parent) {
            for (String name : groups.allKeys()) {
                if (!name.equals("all")) {
                    if (name.equals(parent) || ancestors(parent).contains(name)) {
                        throw new Misread("the group " + name + " is its own child");
                    }
                    parents.computeIfAbsent(name, unused -> new TreeSet<>()).add(parent);
                }
                if (groups.has(name)) {
                    add(name, groups.node(name));
                }
            }
            return this;
        }

        private void add(String name, Node group) {
            group.allowOnly(GROUP_KEYS);
            if (group.has("vars")) {
                variables.computeIfAbsent(name, unused -> new LinkedHashMap<>()).putAll(variables(group.node("vars")));
            }
            Node members = group.has("hosts") ? group.node("hosts") : new Node("", 0, 0);
            for (String pattern : members.allKeys()) {
                for (String host : expand(pattern)) {
                    groupsOfHost
                            .computeIfAbsent(host, unused -> new TreeSet<>())
                            .add(name);
                    hosts.computeIfAbsent(host, unused -> new LinkedHashMap<>())
                            .putAll(members.has(pattern) ? variables(members.node(pattern)) : Map.of());
                }
            }
            if (group.has("children")) {
                addAll(group.node("children"), name);
            }
        }

        /** As in leaf[01:20]. */
        private static List<String> expand(String pattern) {
            Matcher range = RANGE.matcher(pattern);
            return !range.matches()
                    ? List.of(pattern)
                    : IntStream.rangeClosed(Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)))
                            .mapToObj(number -> range.group(1)
                                    + String.format(
                                            Locale.ROOT, "%0" + range.group(2).length() + "d", number)
                                    + range.group(4))
                            .toList();
        }

        private Set<String> ancestors(String group) {
            Set<String> all = new TreeSet<>(parents.getOrDefault(group, Set.of()));
            List.copyOf(all).forEach(parent -> all.addAll(ancestors(parent)));
            return all;
        }

        private int depth(String group) {
            return parents.getOrDefault(group, Set.of()).stream()
                    .mapToInt(parent -> 1 + depth(parent))
                    .max()
                    .orElse(0);
        }

        List<String> above(String host) {
            Set<String> all = new TreeSet<>(Set.of("all"));
            groupsOfHost.getOrDefault(host, Set.of()).forEach(group -> {
                all.add(group);
                all.addAll(ancestors(group));
            });
            return all.stream().sorted(Comparator.comparingInt(this::depth)).toList();
        }
    }
}
