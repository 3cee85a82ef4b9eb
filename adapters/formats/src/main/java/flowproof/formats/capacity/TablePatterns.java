package flowproof.formats.capacity;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.FieldType;
import flowproof.engine.pattern.TypePattern.InstructionType;
import flowproof.engine.pattern.TypePattern.Masking;
import flowproof.engine.program.MatchField;
import flowproof.formats.source.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** States the room in a Table Type Pattern's tables as a pipeline's YAML would. */
final class TablePatterns {
    /** A pattern gives no width for a field that is not OpenFlow's. */
    static final BigInteger VENDOR_FIELD_SIZE = BigInteger.ONE.shiftLeft(32);

    /** How often a packet may pass a loop: once for each label of the deepest stack that OF-DPA takes. */
    private static final int PASSES = 3;

    private TablePatterns() {}

    /** Each has the place of its source in the file. */
    static List<Node> tables(TypePattern pattern, List<Node> sources) {
        return IntStream.range(0, sources.size())
                .mapToObj(i -> table(pattern.tables().get(i), sources.get(i)))
                .toList();
    }

    private static Node table(TypePattern.Table source, Node place) {
        List<EntryType> types = Stream.concat(source.types().stream(), source.builtIn().stream())
                .toList();
        List<FieldType> matches =
                types.stream().flatMap(type -> type.match().items()).toList();
        List<InstructionType> instructions =
                types.stream().flatMap(type -> type.instructions().items()).toList();
        Map<String, String> fields = new LinkedHashMap<>();
        matches.forEach(match -> fields.putIfAbsent(MatchField.keyOf(match.name()), match.name()));
        List<String> next = instructions.stream()
                .flatMap(jump -> jump.tables().stream())
                .distinct()
                .toList();
        boolean isExact = matches.stream().allMatch(match -> match.masking() == Masking.EXACT)
                && source.types().stream()
                                .map(TablePatterns::fieldsOf)
                                .distinct()
                                .count()
                        <= 1;
        Node table = new Node("", place.line(), place.column());
        table.put("name", source.name());
        table.put("number", source.number());
        table.put("match", List.copyOf(fields.values()));
        table.put("next", next);
        table.put(
                "egress",
                next.isEmpty()
                        || instructions.stream()
                                .flatMap(instruction -> instruction.actions().items())
                                .anyMatch(action -> action.name().matches("OUTPUT|GROUP")));
        table.put("kind", isExact ? "exact" : "ternary");
        return table;
    }

    private static Set<String> fieldsOf(EntryType type) {
        return type.match().items().map(FieldType::name).collect(Collectors.toSet());
    }

    /** Gives each table of a loop a copy for each pass, and those an equal share of its rules. */
    static List<Stage> unrolled(List<Stage> tables, List<String> assumptions) {
        List<String> names = tables.stream().map(Stage::name).toList();
        if (!tables.stream().allMatch(table -> names.containsAll(table.next()))) {
            return tables;
        }
        Datapath looping = Datapath.unchecked(tables);
        List<String> inLoop = tables.stream()
                .filter(table -> looping.after(table).contains(table.name()))
                .map(Stage::name)
                .toList();
        if (inLoop.isEmpty()) {
            return tables;
        }
        assumptions.add("a packet passes the loop of " + String.join(", ", inLoop) + " at most " + PASSES
                + " times, and each pass has an equal share of their rules");
        List<Stage> unrolled = new ArrayList<>();
        for (Stage table : tables) {
            int passes = inLoop.contains(table.name()) ? PASSES : 1;
            for (int pass = 1; pass <= passes; pass++) {
                List<String> next = new ArrayList<>();
                for (String target : table.next()) {
                    boolean staysInLoop = looping.after(looping.table(target)).contains(table.name());
                    int nextPass =
                            !staysInLoop ? 1 : names.indexOf(target) > names.indexOf(table.name()) ? pass : pass + 1;
                    if (nextPass <= PASSES) {
                        next.add(copy(target, nextPass));
                    }
                }
                unrolled.add(new Stage(
                        copy(table.name(), pass),
                        table.number(),
                        table.place(),
                        table.match(),
                        table.reads(),
                        table.bits(),
                        table.maxRules().map(most -> most.divide(BigInteger.valueOf(passes))),
                        next,
                        table.egress(),
                        table.matching()));
            }
        }
        return unrolled;
    }

    private static String copy(String table, int pass) {
        return pass == 1 ? table : table + " (pass " + pass + ")";
    }
}
