package flowproof.formats.placement;

import flowproof.engine.datalog.Theory;
import flowproof.engine.placement.ControlFacts;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.TableGraph;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the tables, conditionals and actions of the JSON that p4c writes for BMv2. */
final class Bmv2Reader {
    private static final String EGRESS_PORT = "standard_metadata.egress_spec";

    private final String file;
    private final Node top;
    private final Consumer<String> warnings;
    private final Bmv2Fields fields;
    private final Bmv2State state;
    private final ControlFacts facts = new ControlFacts();
    private final Map<String, LogicalTable> tables = new LinkedHashMap<>();
    private final Set<String> unknown = new TreeSet<>();
    private final Faults faults = new Faults();

    Bmv2Reader(String file, Node top, Consumer<String> warnings) {
        this.file = file;
        this.top = top;
        this.warnings = warnings;
        fields = top.read(file, Bmv2Fields::new);
        state = new Bmv2State(top, fields);
    }

    TableFiles.Read read(Theory theory) {
        top.located(file, faults, () -> {
            top.nodes("pipelines").forEach(this::pipeline);
            if (faults.isEmpty() && (tables.isEmpty() || tables.size() > TableFiles.MOST_TABLES)) {
                throw new Misread("a program has from 1 to " + TableFiles.MOST_TABLES + " tables");
            }
        });
        faults.check();
        unknown.forEach(name -> warnings.accept(
                file + ": the primitive " + name + " is not known, and is taken to read and write all that it names"));
        return new TableFiles.Read(
                TableGraph.of(file, List.copyOf(tables.values()), facts.derive(theory)), Optional.of(facts));
    }

    private void pipeline(Node pipeline) {
        Set<String> names = Stream.of("tables", "conditionals", "action_calls")
                .flatMap(section -> pipeline.nodes(section).stream())
                .map(node -> node.text("name"))
                .collect(Collectors.toSet());
        BiConsumer<String, String> next = (from, to) -> {
            if (!to.equals(ControlFacts.END) && !names.contains(to)) {
                throw new Misread(from + " goes on to " + to + ", which is no table of " + pipeline.text("name"));
            }
            facts.next(from, to);
        };
        pipeline.nodes("tables").forEach(table -> table.located(file, faults, () -> table(pipeline, table, next)));
        pipeline.nodes("conditionals")
                .forEach(test -> test.located(file, faults, () -> {
                    add(new LogicalTable(test.text("name"), LogicalTable.Matching.CONDITIONAL, 0, 0, 0));
                    fields.named(test.get("expression")).forEach(field -> facts.matches(test.text("name"), field));
                    Stream.of("true_next", "false_next")
                            .forEach(way -> next.accept(test.text("name"), test.text(way, ControlFacts.END)));
                }));
        pipeline.nodes("action_calls")
                .forEach(call -> call.located(file, faults, () -> {
                    Node action = fields.find("actions", "id", call.text("action_id"));
                    int bits = action(call.text("name"), action);
                    add(state.of(
                            new LogicalTable(call.text("name"), LogicalTable.Matching.KEYLESS, 0, 0, bits),
                            call,
                            List.of(action)));
                    next.accept(call.text("name"), call.text("next_node", ControlFacts.END));
                }));
    }

    private void table(Node pipeline, Node table, BiConsumer<String, String> next) {
        String name = table.text("name");
        int keyBits = 0;
        LogicalTable.Matching matching = LogicalTable.Matching.EXACT;
        for (Node key : table.nodes("key")) {
            String kind = key.text("match_type");
            facts.matches(name, fields.name(key.get("target")));
            keyBits += key.has("mask")
                    ? Literals.number(key.text("mask"), TableFiles.MOST_BITS).bitCount()
                    : fields.width(key.get("target"));
            matching = Collections.max(List.of(
                    matching,
                    TableFiles.matching(kind.equals("valid") ? "exact" : kind.equals("optional") ? "ternary" : kind)));
        }
        pipeline.nodes("action_profiles").stream()
                .filter(profile ->
                        profile.text("name").equals(table.text("action_profile", "")) && profile.has("selector"))
                .forEach(profile -> fields.named(profile.node("selector").list("input"))
                        .forEach(field -> facts.matches(name, field)));
        if (table.has("direct_meters")) {
            facts.writes(
                    name,
                    fields.name(fields.find("meter_arrays", "name", table.text("direct_meters"))
                            .get("result_target")));
        }
        List<Node> actions = table.has("action_ids")
                ? table.texts("action_ids").stream()
                        .map(id -> fields.find("actions", "id", id))
                        .toList()
                : table.texts("actions").stream()
                        .map(action -> fields.find("actions", "name", action))
                        .toList();
        int actionBits =
                actions.stream().mapToInt(action -> action(name, action)).max().orElse(0);
        Node ways = table.node("next_tables");
        boolean byHit = ways.has("__HIT__") || ways.has("__MISS__");
        List<String> results = byHit
                ? List.of("__HIT__", "__MISS__")
                : actions.stream().map(action -> action.text("name")).toList();
        results.forEach(result -> next.accept(name, ways.text(result, ControlFacts.END)));
        if (results.isEmpty() || (!byHit && !table.has("default_entry") && keyBits > 0)) {
            next.accept(name, table.text("base_default_next", ControlFacts.END));
        }
        add(state.of(
                keyBits == 0
                        ? new LogicalTable(name, LogicalTable.Matching.KEYLESS, 0, 0, actionBits)
                        : new LogicalTable(
                                name,
                                matching,
                                keyBits,
                                TableFiles.count(table.text("max_size"), "max_size", 1, TableFiles.MOST_ENTRIES),
                                actionBits),
                table,
                actions));
    }

    /** Returns the width of its data. */
    private int action(String table, Node action) {
        action.nodes("primitives")
                .forEach(primitive -> primitive(table, primitive.text("op"), primitive.nodes("parameters")));
        return action.nodes("runtime_data").stream()
                .mapToInt(data -> (int) data.number("bitwidth", Short.SIZE))
                .sum();
    }

    private void primitive(String table, String name, List<Node> parameters) {
        IntFunction<Node> at = index -> parameters.stream()
                .skip(index)
                .findFirst()
                .orElseThrow(() -> new Misread(name + " needs more parameters"));
        Set<String> written = new TreeSet<>();
        Set<String> read = new TreeSet<>();
        switch (name) {
            case "assign",
                    "assign_header",
                    "assign_VL",
                    "assign_union",
                    "assign_header_stack",
                    "assign_union_stack",
                    "modify_field",
                    "add",
                    "subtract",
                    "bit_and",
                    "bit_or",
                    "bit_xor",
                    "shift_left",
                    "shift_right",
                    "copy_header",
                    "add_header",
                    "register_read",
                    "register_write",
                    "modify_field_rng_uniform",
                    "modify_field_with_hash_based_offset" -> {
                written.addAll(fields.written(at.apply(0)));
                read.addAll(fields.indexing(at.apply(0)));
                read.addAll(fields.named(parameters.subList(1, parameters.size())));
            }
            case "remove_header" -> {
                written.addAll(fields.validity(at.apply(0)));
                read.addAll(fields.indexing(at.apply(0)));
            }
            case "drop", "mark_to_drop" ->
                Stream.of(EGRESS_PORT, "intrinsic_metadata.mcast_grp")
                        .limit(name.equals("drop") ? 1 : 2)
                        .map(fields::aliased)
                        .forEach(written::add);
            case "execute_meter" -> {
                read.addAll(fields.named(at.apply(1)));
                written.addAll(fields.written(at.apply(2)));
            }
            case "clone_ingress_pkt_to_egress", "clone_egress_pkt_to_egress", "resubmit", "recirculate" -> {
                // The list's fields are copied at the end of the pipeline, and not here.
                read.addAll(fields.named(parameters));
                written.add("the request to " + name.replaceFirst("_.*", ""));
            }
            case "generate_digest" -> read.addAll(fields.listed("learn_lists", at.apply(1)));
            case "exit" -> facts.next(table, ControlFacts.END);
            case "count", "truncate", "assert", "assume", "log_msg", "no_op", "_jump", "_jump_if_zero" ->
                read.addAll(fields.named(parameters));
            default -> {
                if (!Set.of("push", "pop", "add_to_field", "subtract_from_field")
                        .contains(name)) {
                    unknown.add(name);
                }
                read.addAll(fields.named(parameters));
                written.addAll(read);
            }
        }
        read.forEach(field -> facts.reads(table, field));
        written.forEach(field -> facts.writes(table, field));
    }

    private void add(LogicalTable table) {
        if (table.name().equals(ControlFacts.END) || tables.put(table.name(), table) != null) {
            throw new Misread("the name '" + table.name() + "' is empty, or is used twice");
        }
    }
}
