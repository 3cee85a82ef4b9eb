package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Atoms;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Packet;
import flowproof.engine.program.Dataflow;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The values of each field that a program cannot tell apart, because all that it computes from that field alone is the
 * same for them. A map of 100,000 hosts on 100 switches leaves 101 classes.
 */
public final class Classes {
    private final RouteProgram program;
    private final Map<String, Header> headers = new LinkedHashMap<>();
    private final Map<String, List<ValueSet>> classes = new HashMap<>();
    private final Map<String, NavigableMap<BigInteger, ValueSet>> byStart = new HashMap<>();

    /** Throws {@link BadInput} for an open map or a field that is no header, and {@link LimitExceeded} for a sum over a wide one. */
    public Classes(RouteProgram program, Budget budget) {
        this.program = program;
        List<Vertex> vertices = Dataflow.behind(program.result(), false);
        Dataflow.behind(program.result(), true).stream()
                .filter(vertex -> vertex.map().filter(Lookup::isOpen).isPresent())
                .findFirst()
                .ifPresent(vertex -> {
                    throw vertex.place()
                            .fault("this map is open, and flows need its contents; give it a file or a literal");
                });
        Map<Vertex, Set<String>> reads = new HashMap<>();
        vertices.forEach(vertex -> reads.put(
                vertex,
                vertex.definition().content() instanceof MatchField field
                        ? Set.of(field.key())
                        : vertex.inputs().stream()
                                .flatMap(input -> reads.getOrDefault(input, Set.of()).stream())
                                .collect(Collectors.toSet())));
        for (MatchField field : program.fields()) {
            Header header = Header.of(field.name(), program.place(field));
            if (field.size().compareTo(BigInteger.ONE.shiftLeft(header.field().width())) > 0) {
                throw header.place()
                        .fault(field.name() + " has only " + header.field().width() + " bits in a packet");
            }
            if (reads.getOrDefault(program.result(), Set.of()).contains(field.key())) {
                headers.put(field.key(), header);
                split(
                        field,
                        header,
                        vertices,
                        vertex -> Set.of(field.key()).containsAll(reads.getOrDefault(vertex, Set.of())),
                        budget);
            }
        }
    }

    public RouteProgram program() {
        return program;
    }

    /** A field in which the packet has a value beyond those that the program declares for it. */
    public Optional<String> outside(Packet packet) {
        return program.fields().stream()
                .filter(field -> headers.containsKey(field.key())
                        && requireNonNull(headers.get(field.key()))
                                        .valueIn(packet)
                                        .compareTo(field.size())
                                >= 0)
                .map(MatchField::name)
                .findFirst();
    }

    /** Those that the program reads, by their keys. */
    Map<String, Header> headers() {
        return headers;
    }

    /** In the order of their first values. */
    List<ValueSet> of(String key) {
        return requireNonNull(classes.get(key));
    }

    ValueSet classOf(String key, BigInteger value) {
        return requireNonNull(requireNonNull(byStart.get(key)).floorEntry(value))
                .getValue();
    }

    /** The port of an action. One that OpenFlow lacks is reported where the program gives it. */
    int port(Object action) {
        return Outputs.port(action)
                .orElseGet(() -> Outputs.port(
                        action,
                        Dataflow.behind(program.result(), false).stream()
                                .filter(vertex -> vertex.values()
                                        .filter(values -> values.contains(action))
                                        .isPresent())
                                .findFirst()
                                .orElse(program.result())
                                .place()));
    }

    private void split(MatchField field, Header header, List<Vertex> vertices, Predicate<Vertex> isOwn, Budget budget) {
        List<Vertex> own = vertices.stream().filter(isOwn).toList();
        List<Vertex> passedOn = Stream.concat(
                        vertices.stream().filter(isOwn.negate()).flatMap(vertex -> vertex.inputs().stream()),
                        Stream.of(program.result()))
                .filter(vertex -> isOwn.test(vertex) && !vertex.is("constant"))
                .distinct()
                .toList();
        Atoms atoms = Atoms.of(field, vertices);
        Map<List<Object>, List<RouteValues.Span>> spans = new LinkedHashMap<>();
        Map<Vertex, Object> values = new HashMap<>();
        for (int atom = 0; atom < atoms.count(); atom++) {
            budget.checkTime();
            BigInteger start = atoms.starts().get(atom);
            own.forEach(vertex -> values.put(
                    vertex,
                    vertex.is("field")
                            ? start
                            : vertex.compute(
                                    vertex.inputs().stream().map(values::get).toList())));
            List<RouteValues.Span> alike =
                    spans.computeIfAbsent(passedOn.stream().map(values::get).toList(), unused -> new ArrayList<>());
            boolean continues = !alike.isEmpty()
                    && alike.get(alike.size() - 1).last().add(BigInteger.ONE).equals(start);
            alike.add(new RouteValues.Span(
                    continues ? alike.remove(alike.size() - 1).first() : start,
                    start.add(atoms.size(atom, atom + 1)).subtract(BigInteger.ONE)));
        }
        classes.put(
                field.key(),
                spans.values().stream().map(each -> new ValueSet(header, each)).toList());
        NavigableMap<BigInteger, ValueSet> starts = byStart.computeIfAbsent(field.key(), unused -> new TreeMap<>());
        of(field.key()).forEach(set -> set.spans().forEach(span -> starts.put(span.first(), set)));
    }
}
