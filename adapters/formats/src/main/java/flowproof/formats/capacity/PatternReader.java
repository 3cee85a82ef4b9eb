package flowproof.formats.capacity;

import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pattern.Choice;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.ActionType;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.FieldType;
import flowproof.engine.pattern.TypePattern.GroupType;
import flowproof.engine.pattern.TypePattern.InstructionType;
import flowproof.engine.pattern.TypePattern.Masking;
import flowproof.engine.pattern.TypePattern.Range;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an ONF Table Type Pattern. The published ones differ in their spelling, and have slips, which are noted. */
final class PatternReader {
    private static final Pattern NUMBERING = Pattern.compile("Group ID is 0x(\\w{8})\\b");
    private static final Pattern RANGE = Pattern.compile("(\\w+)\\s*\\.\\.\\s*(\\w+)(\\s.*)?");
    private static final Range PHYSICAL_PORTS = Range.of(1, Ports.MAX - 1);
    private static final Range LOGICAL_PORTS = Range.of(1 << 16, 0xfffffeffL);
    private static final Map<String, String> CONSTANTS = Map.of("OFPVID_NONE", "0", "OFPVID_PRESENT", "0x1000");

    private final String file;
    private final Collection<String> assumptions;
    private final List<String> names;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, Node> sharedTypes = new HashMap<>();
    private final Map<String, Range> variables = new HashMap<>();
    private final Map<String, List<String>> bindings = new HashMap<>();

    private PatternReader(String file, Node root, Collection<String> assumptions) {
        this.file = file;

        this.assumptions = assumptions;
        names = root.nodes("flow_tables").stream()
                .map(table -> table.text("name"))
                .toList();
        if (names.isEmpty()) {
            throw new Misread("the pattern has no tables");
        }
        objects(root, "fmt_table")
                .filter(type -> type.has("name"))
                .forEach(type -> sharedTypes.putIfAbsent(type.text("name"), type));
        objects(root, "table_map").forEach(this::number);
        objects(root, "table_binding")
                .forEach(binding ->
                        bindings.put(binding.text("name").replaceFirst(".*::", ""), binding.texts("tables")));
        Stream.concat(objects(root, "identifiers"), objects(root, "variables")).forEach(this::variable);
    }

    /** Throws {@link Misread} for a text that is no pattern, and {@link BadInput} for a fault in one of its parts. */
    static TypePattern read(String file, Node root, Collection<String> assumptions) {
        PatternReader reader = new PatternReader(file, root, assumptions);
        return new TypePattern(
                root.nodes("flow_tables").stream()
                        .map(table -> table.read(file, reader::table))
                        .toList(),
                objects(root, "group_entry_types")
                        .filter(group -> group.has("group_type"))
                        .map(group -> group.read(file, reader::group))
                        .toList());
    }

    private void number(Node entry) {
        if (entry.has("name")) {
            numbers.put(entry.text("name"), Literals.intOf(entry.text("number", entry.text("num", "")), Byte.SIZE));
        } else {
            entry.keys().forEach(name -> numbers.put(name, (int) entry.number(name, Byte.SIZE)));
        }
    }

    private void variable(Node declared) {
        Matcher range = RANGE.matcher(declared.text("range", ""));
        if (range.matches()) {
            number(range.group(1)).ifPresent(first -> number(range.group(2))
                    .ifPresent(last -> variables.put(
                            bare(declared.text("var", declared.text("name", ""))), new Range(first, last))));
        }
    }

    private TypePattern.Table table(Node table) {
        String name = table.text("name");
        if (!numbers.isEmpty() && !numbers.containsKey(name)) {
            assumptions.add(name + " is table " + names.indexOf(name) + ", since the table_map gives it no number");
        }
        return new TypePattern.Table(
                name,
                numbers.getOrDefault(name, names.indexOf(name)),
                entryTypes(table, "flow_mod_types"),
                entryTypes(table, "built_in_flow_mods"));
    }

    private List<EntryType> entryTypes(Node table, String key) {
        return PatternReader.<EntryType>choice(member(table, key), type -> entryType(table.text("name"), type))
                .items()
                .toList();
    }

    private EntryType entryType(String table, Object given) {
        Node type = given instanceof String name
                ? Optional.ofNullable(sharedTypes.get(name))
                        .orElseThrow(() -> new Misread("the entry type " + name + " is not defined"))
                : Node.of(given, "an entry type");
        return new EntryType(
                type.text("name", "one without a name"),
                number(type.text("priority", "")).stream()
                        .mapToInt(BigInteger::intValue)
                        .findAny(),
                choice(member(type, "match_set"), match -> Node.of(match, "a match")
                        .read(file, this::fieldType)),
                type.texts("match_combos").stream()
                        .map(flags -> Literals.intOf(flags, 30))
                        .collect(Collectors.toSet()),
                choice(member(type, "instruction_set"), each -> instruction(table, Node.of(each, "an instruction"))));
    }

    private FieldType fieldType(Node match) {
        String name = fieldName(match.text("field"));
        Optional<Field> field = field(name);
        if (field.isEmpty()) {
            assumptions.add("a field that is not OpenFlow's has 32 bits");
        }
        String masking = match.text("match_type", "exact").strip().toUpperCase(Locale.ROOT);
        if (Arrays.stream(Masking.values()).noneMatch(known -> known.name().equals(masking))) {
            throw new Misread("'" + match.text("match_type") + "' is no match_type");
        }
        BigInteger constantMask = mask(match.text("const_mask", match.text("fix_mask", "")), field)
                .orElse(BigInteger.ZERO);
        return new FieldType(
                name,
                field,
                Masking.valueOf(masking),
                constantMask,
                number(match.text("const_value", match.text("fix_value", "")))
                        .orElse(BigInteger.ZERO)
                        .and(constantMask),
                mask(match.text("mask", ""), field),
                values(match.text("value", "")),
                Literals.intOf(match.text("match_flag", "0"), 30));
    }

    private Optional<BigInteger> mask(String text, Optional<Field> field) {
        int width = field.map(Field::width).orElse(Integer.SIZE);
        return number(text).map(mask -> {
            int excess = mask.bitLength() - width;
            if (excess >= Byte.SIZE && mask.getLowestSetBit() >= excess) {
                assumptions.add("the mask " + text + " is too long for its field, and has zeros to spare at its end");
                return mask.shiftRight(excess);
            }
            return mask.and(Constant.ones(width));
        });
    }

    private InstructionType instruction(String table, Node instruction) {
        String name = instruction.text("instruction").strip().replace("OFPIT_", "");
        return new InstructionType(
                name,
                name.equals("GOTO_TABLE") ? targets(table, instruction) : List.of(),
                actions(member(instruction, "actions")));
    }

    private List<String> targets(String from, Node jump) {
        List<String> given = jump.keys().stream()
                .filter(key -> key.contains("table"))
                .flatMap(key -> words(jump.get(key)))
                .flatMap(target -> bindings.getOrDefault(target, List.of(target)).stream())
                .map(target -> names.stream()
                        .filter(name -> target.equals(String.valueOf(numbers.get(name))))
                        .findFirst()
                        .orElse(target))
                .toList();
        if (!given.isEmpty() && names.containsAll(given)) {
            return given;
        }
        assumptions.add(from + " may jump to any later table, since its target " + given + " is none of them");
        return names.subList(names.indexOf(from) + 1, names.size());
    }

    private Choice<ActionType> actions(Object listed) {
        return choice(listed, given -> {
            Node action = Node.of(given, "an action");
            String name = action.text("action").strip().replace("OFPAT_", "");
            return new ActionType(
                    name,
                    name.equals("SET_FIELD")
                            ? field(fieldName(action.text("field", action.text("type", ""))))
                            : Optional.empty(),
                    name.equals("OUTPUT") ? ports(action.text("port", "")) : values(action.text("value", "")),
                    words(member(action, "group_id")).map(PatternReader::bare).toList());
        });
    }

    /** OF-DPA's variables tell the logical ports of tunnels from physical ones by their names alone. */
    private Range ports(String text) {
        OptionalLong reserved = Ports.reserved(text.replace("OFPP_", ""));
        if (reserved.isPresent()) {
            return Range.of(reserved.getAsLong(), reserved.getAsLong());
        }
        Range values = values(text);
        return !values.equals(Range.ANY) ? values : bare(text).startsWith("lport") ? LOGICAL_PORTS : PHYSICAL_PORTS;
    }

    private GroupType group(Node group) {
        String type = group.text("group_type").replace("OFPGT_", "").toUpperCase(Locale.ROOT);
        Matcher numbering = NUMBERING.matcher(words(member(group, "doc")).collect(Collectors.joining(" ")));
        return new GroupType(
                group.text("name"),
                switch (type) {
                    case "ALL", "SELECT", "INDIRECT", "FAST_FAILOVER" -> Group.Type.valueOf(type);
                    case "FF" -> Group.Type.FAST_FAILOVER;
                    default -> throw new Misread("'" + type + "' is no group_type");
                },
                objects(group, "bucket_types")
                        .flatMap(bucket -> Stream.of("action_set", "action_list", "actions")
                                .filter(bucket::has)
                                .map(key -> actions(bucket.get(key))))
                        .toList(),
                numbering.find() ? numbering.group(1) : "xxxxxxxx");
    }

    private Range values(String text) {
        return number(text).map(value -> new Range(value, value)).orElse(variables.getOrDefault(bare(text), Range.ANY));
    }

    /** Nothing for a variable, or for other words. */
    private static Optional<BigInteger> number(String given) {
        String text = CONSTANTS.getOrDefault(given.strip(), given.strip());
        if (text.matches("\\d+|0[xX]\\p{XDigit}+")) {
            return Optional.of(Literals.number(text, 256));
        } else if (text.matches("\\p{XDigit}{2}([-:]\\p{XDigit}{2}){5}")) {
            return Optional.of(Literals.mac(text));
        }
        return text.matches("\\d+(\\.\\d+){3}") ? Optional.of(Literals.ipv4(text)) : Optional.empty();
    }

    private static String bare(String variable) {
        return variable.replaceAll("[<>]", "").strip();
    }

    private static String fieldName(String text) {
        return text.strip().replace("OFPXMT_OFB_", "").replaceFirst("^\\$", "");
    }

    private static Optional<Field> field(String name) {
        return Fields.named(name.toLowerCase(Locale.ROOT));
    }

    private static Object member(Node node, String key) {
        return node.has(key) ? node.get(key) : List.of();
    }

    private static Stream<String> words(Object value) {
        return choice(value, word -> Node.textOf(word, "a name")).items();
    }

    private static <T> Choice<T> choice(Object value, Function<Object, T> item) {
        if (value instanceof List<?> list) {
            return Choice.all(list.stream().map(part -> choice(part, item)).toList());
        }
        for (String meta : List.of("all", "exactly_one", "zero_or_one", "one_or_more", "zero_or_more")) {
            if (value instanceof Node node && node.has(meta)) {
                List<Choice<T>> parts = (node.get(meta) instanceof List<?> list ? list : List.of(node.get(meta)))
                        .stream().map(part -> choice(part, item)).toList();
                return meta.equals("all")
                        ? Choice.all(parts)
                        : new Choice.Some<>(
                                meta.startsWith("zero") ? 0 : 1, meta.endsWith("one") ? 1 : parts.size(), parts);
            }
        }
        return new Choice.One<>(item.apply(value));
    }

    /** The objects of a member, however they are wrapped. */
    private static Stream<Node> objects(Node node, String key) {
        return choice(member(node, key), item -> item)
                .items()
                .filter(Node.class::isInstance)
                .map(Node.class::cast);
    }
}
