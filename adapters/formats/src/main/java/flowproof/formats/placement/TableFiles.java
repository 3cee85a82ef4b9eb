package flowproof.formats.placement;

import flowproof.engine.datalog.Theory;
import flowproof.engine.placement.ControlFacts;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Misread;
import flowproof.formats.openflow.Format;
import flowproof.formats.source.Json;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import flowproof.formats.source.Yaml;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the tables of a P4 program, from YAML or from p4c's JSON. */
public final class TableFiles {
    public static final long MOST_ENTRIES = 2_000_000_000L;

    static final int MOST_BITS = 100_000;
    static final int MOST_TABLES = 2000;

    private static final Pattern P4 = Pattern.compile("(?m)^(#include +[<\"][\\w./-]+\\.p4[>\"]"
            + "|[ \\t]*(header|header_type|struct|parser|control|table|action) +\\w+\\s{0,9}[({])");
    private static final Pattern P4_14 = Pattern.compile("(?m)^[ \\t]*(header_type +\\w+|reads)\\s{0,9}\\{");

    private TableFiles() {}

    /** A program, and the facts that its dependencies were derived from, if they were. */
    public record Read(TableGraph program, Optional<ControlFacts> facts) {}

    public static Read read(String path, Theory theory, Consumer<String> warnings) {
        String text = Source.read(path, Source::text);
        refuseP4(path, text);
        boolean isJson = Source.readText(path, text, Format::of) == Format.JSON;
        Object document = isJson ? Source.readText(path, text, Json::documents) : List.of(Yaml.parse(path, text));
        Node top = document instanceof List<?> all && all.size() == 1 && all.get(0) instanceof Node node
                ? node
                : new Node("", 1, 1);
        if (top.has("pipelines") && top.has("header_types")) {
            return new Bmv2Reader(path, top, warnings).read(theory);
        }
        if (!top.has("tables")) {
            throw new BadInput(
                    path,
                    isJson
                            ? "is JSON, but not BMv2's, which has 'pipelines' and 'header_types'; p4c writes that with --target bmv2"
                            : "has no list of 'tables'");
        }
        return new Read(listed(path, top), Optional.empty());
    }

    private static void refuseP4(String path, String text) {
        if (P4.matcher(text).find()) {
            String flags = P4_14.matcher(text).find()
                    ? "--std p4-14 --arch v1model"
                    : text.contains("psa.p4") ? "--arch psa" : "--arch v1model";
            throw new BadInput(
                    path,
                    "is P4 source, and its compiled tables are needed: run 'p4c --target bmv2 " + flags + " " + path
                            + "', and map the JSON file that it writes");
        }
    }

    /** A whole number within limits. Underscores may group its digits. */
    public static long count(String text, String what, long least, long most) {
        String digits = text.strip().replace("_", "");
        if (!digits.matches("\\d{1,18}") || Long.parseLong(digits) < least || Long.parseLong(digits) > most) {
            throw new Misread(what + " must be a whole number from " + least + " to " + most + ", not '" + text + "'");
        }
        return Long.parseLong(digits);
    }

    static LogicalTable.Matching matching(String text) {
        return Stream.of(
                        LogicalTable.Matching.EXACT,
                        LogicalTable.Matching.LPM,
                        LogicalTable.Matching.TERNARY,
                        LogicalTable.Matching.RANGE)
                .filter(kind -> kind.name().equalsIgnoreCase(text.strip()))
                .findAny()
                .orElseThrow(() -> new Misread("a match is exact, lpm, ternary or range, not '" + text + "'"));
    }

    private static TableGraph listed(String file, Node top) {
        Faults faults = new Faults();
        Map<String, LogicalTable> tables = new LinkedHashMap<>();
        Set<String> names = new HashSet<>();
        List<Dependency> dependencies = new ArrayList<>();
        top.located(file, faults, () -> {
            top.allowOnly(Set.of("name", "tables", "dependencies"));
            if (top.list("tables").isEmpty() || top.list("tables").size() > MOST_TABLES) {
                throw new Misread("a program has from 1 to " + MOST_TABLES + " tables");
            }
            top.nodes("tables")
                    .forEach(node -> node.located(file, faults, () -> {
                        if (!names.add(node.text("name"))) {
                            throw new Misread("there are two tables named " + node.text("name"));
                        }
                        tables.put(node.text("name"), table(node));
                    }));
            top.nodes("dependencies")
                    .forEach(node -> node.located(file, faults, () -> dependencies.add(dependency(node, names))));
        });
        faults.check();
        return TableGraph.of(file, List.copyOf(tables.values()), dependencies);
    }

    private static LogicalTable table(Node node) {
        node.allowOnly(Set.of("name", "match", "key_bits", "entries", "action_bits"));
        int keyBits = (int) count(node.text("key_bits"), "key_bits", 0, MOST_BITS);
        int actionBits = (int) count(node.text("action_bits", "0"), "action_bits", 0, MOST_BITS);
        return keyBits == 0
                ? new LogicalTable(node.text("name"), LogicalTable.Matching.KEYLESS, 0, 0, actionBits)
                : new LogicalTable(
                        node.text("name"),
                        matching(node.text("match")),
                        keyBits,
                        count(node.text("entries"), "entries", 1, MOST_ENTRIES),
                        actionBits);
    }

    private static Dependency dependency(Node node, Set<String> names) {
        node.allowOnly(Set.of("from", "to", "kind", "fields"));
        Stream.of(node.text("from"), node.text("to"))
                .filter(name -> !names.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new Misread("there is no table named " + name);
                });
        return new Dependency(
                node.text("from"),
                node.text("to"),
                Dependency.Cause.named(node.text("kind"))
                        .orElseThrow(() -> new Misread("kind is match, action, successor or reverse-match")),
                node.texts("fields"));
    }
}
