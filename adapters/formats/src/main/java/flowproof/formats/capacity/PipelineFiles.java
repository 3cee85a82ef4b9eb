package flowproof.formats.capacity;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.program.Place;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Json;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import flowproof.formats.source.Yaml;
import java.io.File;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Reads pipelines: YAML, ONF Table Type Patterns, and those that ship with the product. */
public final class PipelineFiles {
    public static final List<String> NAMED = List.of(
            "simple-dp",
            "example-dp",
            "ofdpa-bridging-routing",
            "ofdpa-overlay",
            "picos-ip-routing",
            "picos-policy-routing");

    private static final Pattern TABLES = Pattern.compile("(?m)^[\\s{]*+\"?tables\"?\\s*:|\"flow_tables\"");
    private static final Set<String> KEYS =
            Set.of("name", "number", "match", "reads", "register_bits", "max_rules", "next", "egress", "kind");

    private PipelineFiles() {}

    /** The text of a file; or, where there is no such file, of the pipeline of that name. */
    public static String text(String path) {
        return shipped(path)
                .filter(unused -> !new File(path).exists())
                .orElseGet(() -> Source.read(path, Source::text));
    }

    public static Optional<String> shipped(String name) {
        return Optional.of(name)
                .filter(NAMED::contains)
                .map(found -> Source.read(
                        found,
                        requireNonNull(
                                PipelineFiles.class.getResourceAsStream("/flowproof/pipelines/" + found + ".yaml")),
                        Source::text));
    }

    /** Whether a text has a list of tables, as neither flows nor routes do. */
    public static boolean isPipeline(String text) {
        return TABLES.matcher(text).find();
    }

    /** The overlay is a YAML file like a pipeline's, whose tables give only their name and what is to change. */
    public static Datapath parse(String file, String text, Optional<String> overlay) {
        return parse(file, text, overlay, PipelineFiles::text);
    }

    /** The same, where a function reads the overlay. */
    public static Datapath parse(String file, String text, Optional<String> overlay, UnaryOperator<String> reader) {
        Set<String> slips = new LinkedHashSet<>();
        List<Node> tables = new ArrayList<>();
        Optional<TypePattern> pattern = Optional.empty();
        if (text.contains("\"flow_tables\"")) {
            try {
                Node root = Node.of(Source.readText(file, text, Json::documents).get(0), "a pattern");
                pattern = Optional.of(PatternReader.read(file, root, slips));
                tables.addAll(TablePatterns.tables(pattern.get(), root.nodes("flow_tables")));
            } catch (Misread fault) {
                throw new BadInput(file, "is not a Table Type Pattern: " + fault.reason());
            }
        } else {
            tables.addAll(tables(file, Yaml.parse(file, text)));
        }
        boolean isPattern = pattern.isPresent();
        Faults faults = new Faults();
        for (Node change : overlay.map(path -> tables(path, Yaml.parse(path, reader.apply(path))))
                .orElse(List.of())) {
            change.located(overlay.orElseThrow(), faults, () -> {
                change.allowOnly(KEYS);
                Node table = tables.stream()
                        .filter(own -> own.text("name", "").equals(change.text("name")))
                        .findFirst()
                        .orElseThrow(() -> new Misread(file + " has no table " + change.text("name")));
                change.keys().forEach(key -> table.put(key, change.get(key)));
            });
        }
        List<Stage> stages = new ArrayList<>();
        tables.forEach(table -> table.located(
                file,
                faults,
                () -> stages.add(stage(new Place(file, table.line(), table.column(), ""), table, isPattern))));
        faults.check();
        if (!isPattern) {
            return Datapath.checked(file, stages, List.of(), pattern);
        }
        List<String> assumptions = new ArrayList<>(slips);
        assume(assumptions, tables, "max_rules", "any number of rules fits in ");
        assume(assumptions, tables, "register_bits", "there is no register in ");
        return Datapath.checked(file, TablePatterns.unrolled(stages, assumptions), assumptions, pattern);
    }

    private static void assume(List<String> assumptions, List<Node> tables, String key, String wording) {
        List<String> silent = tables.stream()
                .filter(table -> !table.has(key))
                .map(table -> table.text("name"))
                .toList();
        if (!silent.isEmpty()) {
            assumptions.add(wording + (silent.size() == tables.size() ? "any table" : String.join(", ", silent))
                    + "; an overlay can give " + key);
        }
    }

    private static List<Node> tables(String file, Object document) {
        try {
            Node top = Node.of(document, "a pipeline");
            top.allowOnly(Set.of("tables", "name"));
            if (top.list("tables").isEmpty()) {
                throw new Misread("a pipeline needs a table");
            }
            return top.list("tables").stream()
                    .map(table -> Node.of(table, "a table"))
                    .toList();
        } catch (Misread fault) {
            throw new BadInput(file, fault.reason());
        }
    }

    private static Stage stage(Place place, Node table, boolean isPattern) {
        table.allowOnly(KEYS);
        String kind = table.text("kind", "exact").toUpperCase(Locale.ROOT);
        String egress = table.text("egress", "false").toLowerCase(Locale.ROOT);
        if (!Set.of("EXACT", "LPM", "TERNARY").contains(kind)
                || !Set.of("true", "false", "yes", "no").contains(egress)) {
            throw new Misread("kind is exact, lpm or ternary, and egress is true or false");
        }
        Optional<BigInteger> size = isPattern ? Optional.of(TablePatterns.VENDOR_FIELD_SIZE) : Optional.empty();
        List<Datapath.Key> keys = table.texts("match").stream()
                .map(name -> new Datapath.Key(name, place, size))
                .toList();
        if (keys.stream().map(Datapath.Key::key).distinct().count() < keys.size()) {
            throw new Misread("match names one field twice");
        }
        Optional<BigInteger> rules = Optional.of(table.text("max_rules", ""))
                .filter(text -> !text.isEmpty())
                .map(text -> Literals.number(text.replace("_", ""), 1024));
        return new Stage(
                table.text("name"),
                table.has("number") ? OptionalInt.of((int) table.number("number", Byte.SIZE)) : OptionalInt.empty(),
                place,
                keys,
                table.texts("reads"),
                Literals.intOf(table.text("register_bits", "0"), 10),
                rules,
                table.texts("next"),
                egress.equals("true") || egress.equals("yes"),
                Datapath.Matching.valueOf(kind));
    }
}
