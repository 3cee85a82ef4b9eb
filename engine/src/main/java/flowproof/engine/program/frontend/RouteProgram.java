package flowproof.engine.program.frontend;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A routing program: a function from match fields to an action. The last function of its file is the program. */
public final class RouteProgram {
    private static final long SEED = 1;

    private final DataflowGraph graph = new DataflowGraph(false);
    private final Map<String, Vertex> globals = new HashMap<>();
    private final Function<MapFile, Lookup> files;
    private final Statement.Define main;
    private final List<MatchField> fields = new ArrayList<>();
    private final List<String> samples = new ArrayList<>();
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final Vertex result;
    private final Vertex function;

    /**
     * Throws {@link BadInput} for a fault in the text.
     *
     * @param files reads the map in a file
     */
    public RouteProgram(String file, String text, Function<MapFile, Lookup> files) {
        this.files = files;
        List<Statement> statements = RouteParser.parse(RouteLexer.words(file, text));
        main = statements.stream()
                .filter(Statement.Define.class::isInstance)
                .map(Statement.Define.class::cast)
                .reduce((first, second) -> second)
                .orElseThrow(() -> new BadInput(file, "defines no function"));
        Translator translator = new Translator(graph, globals, files);
        translator.define(statements, main.name().place());
        List<Vertex> arguments = new ArrayList<>();
        for (Expression.Name parameter : main.parameters()) {
            MatchField field = field(
                    parameter, main.domains().get(fields.size()).map(domain -> translator.evaluate(domain, globals)));
            if (fields.stream().anyMatch(other -> other.key().equals(field.key()))) {
                throw parameter.place().fault(field.name() + " is the same field as an earlier parameter");
            }
            fields.add(field);
            arguments.add(
                    graph.make(new Vertex.Definition("field", field, List.of(), List.of(), 0), parameter.place()));
        }
        result = translator.action(main, arguments);
        function = graph.unguarded(result);
        fillOpenMaps(DataflowGraph.ancestors(result, true), samples);
        warnings.addAll(translator.warnings());
        statements.stream()
                .filter(Statement.Define.class::isInstance)
                .forEach(function -> warnings.addAll(LostAssignments.in((Statement.Define) function)));
    }

    /** What is allowed, and unlikely to be meant. */
    public List<Diagnostic> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    public String name() {
        return main.name().name();
    }

    public List<MatchField> fields() {
        return Collections.unmodifiableList(fields);
    }

    /** Where a field is declared. */
    public Place place(MatchField field) {
        return main.parameters().get(fields.indexOf(field)).place();
    }

    public DataflowGraph graph() {
        return graph;
    }

    /** The action, in the paper's graph: what is assigned in a branch depends on its test, and a loop is one box. */
    public Vertex result() {
        return result;
    }

    /** The action, in the smallest graph. */
    public Vertex function() {
        return function;
    }

    /** How the sample of each open map was drawn; empty if the program has none. */
    public List<String> samples() {
        return Collections.unmodifiableList(samples);
    }

    /** The action for one packet, given by the keys of its fields, found by running the statements. */
    public Object run(Map<String, BigInteger> packet) {
        DataflowGraph steps = new DataflowGraph(true);
        List<Vertex> arguments = fields.stream()
                .map(field -> Vertex.argument(
                        field,
                        packet.getOrDefault(field.key(), BigInteger.ZERO),
                        main.name().place()))
                .toList();
        return new Translator(steps, globals, files).action(main, arguments).constant("the result");
    }

    private static MatchField field(Expression.Name parameter, Optional<Vertex> domain) {
        if (domain.isEmpty()) {
            return MatchField.ofHeader(parameter.name()).orElseThrow(() -> parameter
                    .place()
                    .fault(parameter.name() + " is no header, so it needs bits(n) or values(n)"));
        }
        if (domain.get().definition().content() instanceof RouteValues.Span span
                && span.first().signum() == 0
                && span.last().signum() >= 0) {
            return new MatchField(
                    parameter.name(),
                    MatchField.keyOf(parameter.name()),
                    span.last().add(BigInteger.ONE));
        }
        throw parameter.place().fault("a field's domain is bits(n), or values(n) with n at least 1");
    }

    private static void fillOpenMaps(List<Vertex> vertices, List<String> samples) {
        Map<Lookup, List<Vertex>> uses = new LinkedHashMap<>();
        vertices.forEach(vertex -> vertex.map().filter(Lookup::isOpen).ifPresent(map -> uses.computeIfAbsent(
                        map, unused -> new ArrayList<>())
                .add(vertex)));
        Random random = new Random(SEED);
        uses.forEach((map, lookups) -> {
            int size = lookups.get(0).inputs().size();
            lookups.stream().filter(lookup -> lookup.inputs().size() != size).forEach(lookup -> {
                throw lookup.place().fault("this map has " + (size - 1) + " parts in its key elsewhere");
            });
            List<Lookup.Choices> parts = IntStream.range(1, size)
                    .mapToObj(part -> choices(lookups.stream()
                            .map(lookup -> lookup.inputs().get(part))
                            .toList()))
                    .toList();
            samples.add(lookups.get(0).inputs().get(0).name() + ": " + map.fill(parts, random));
        });
    }

    private static Lookup.Choices choices(List<Vertex> keys) {
        if (keys.stream().allMatch(key -> key.is("field"))) {
            return new Lookup.Choices(
                    keys.stream().map(Vertex::weight).reduce(BigInteger.ONE, BigInteger::max), index -> index);
        }
        List<Object> values = keys.stream()
                .flatMap(key -> key
                        .values()
                        .orElseThrow(
                                () -> new LimitExceeded(
                                        key.place()
                                                + ": the key of an open map is computed from a wide field; narrow the field with bits(n)"))
                        .stream())
                .distinct()
                .toList();
        return new Lookup.Choices(BigInteger.valueOf(values.size()), index -> values.get(index.intValue()));
    }
}
