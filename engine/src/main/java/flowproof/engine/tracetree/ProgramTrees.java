package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Representatives;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The trace trees of {@code .route} programs. */
public final class ProgramTrees {
    private ProgramTrees() {}

    /** The converged tree for all packets. It has an edge for each class of a field, and never lists their combinations. */
    public static Tree whole(Classes classes, Budget budget) {
        Map<String, List<BigInteger>> values = new HashMap<>();
        classes.headers()
                .keySet()
                .forEach(key -> values.put(
                        key, classes.of(key).stream().map(ValueSet::first).toList()));
        Convergence convergence = new Convergence();
        return Representatives.fold(
                classes.program(),
                values,
                action -> convergence.of(new Tree.Leaf(classes.port(action))),
                (key, children) -> convergence.of(asTest(
                        convergence.of(split(requireNonNull(classes.headers().get(key)), classes.of(key), children)))),
                budget);
    }

    /** Runs the program on packets. Values of one class are known to lead to the same rest of the program. */
    public static Tracer tracer(Classes classes) {
        return new Tracer(
                packet -> classes.port(RouteValues.asAction(
                        new Run(classes, packet).value(classes.program().result()))),
                (header, value) -> classes.classOf(header.key(), value));
    }

    /** The class that would take the most flows needs none. */
    private static Tree split(Header header, List<ValueSet> sets, List<Tree> children) {
        int usual = sets.indexOf(Collections.max(sets, Comparator.comparing(ValueSet::flows)));
        return new Tree.Value(
                header,
                IntStream.range(0, sets.size())
                        .mapToObj(i -> new Tree.Edge(sets.get(i), children.get(i)))
                        .toList(),
                children.get(usual));
    }

    private static Tree asTest(Tree node) {
        return node instanceof Tree.Value value
                        && value.edges().size() == 1
                        && value.edges().get(0).values().flows().equals(BigInteger.ONE)
                ? new Tree.Test(
                        value.header(),
                        value.edges().get(0).values().blocks().findFirst().orElseThrow(),
                        value.edges().get(0).child(),
                        value.otherwise())
                : node;
    }

    /** Evaluates only the branches that are taken, and tests a field where it need not read it. */
    private static final class Run {
        private final Classes classes;
        private final TracedPacket packet;
        private final Map<Vertex, Object> known = new HashMap<>();

        Run(Classes classes, TracedPacket packet) {
            this.classes = classes;
            this.packet = packet;
        }

        Object value(Vertex vertex) {
            Object value = known.get(vertex);
            if (value == null) {
                value = compute(vertex);
                known.put(vertex, value);
            }
            return value;
        }

        private Object compute(Vertex vertex) {
            List<Vertex> inputs = vertex.inputs();
            if (vertex.is("field")) {
                return packet.read(header(vertex));
            } else if (vertex.is("select")) {
                Object test = value(inputs.get(0));
                return test instanceof RouteValues.Failure ? test : value(inputs.get(RouteValues.isTrue(test) ? 1 : 2));
            }
            return tested(vertex)
                    .<Object>map(block -> RouteValues.of(packet.isIn(header(inputs.get(0)), block) != vertex.is("!=")))
                    .orElseGet(() ->
                            vertex.compute(inputs.stream().map(this::value).toList()));
        }

        private Optional<Contents.Block> tested(Vertex vertex) {
            if (vertex.inputs().size() != 2 || !vertex.inputs().get(0).is("field")) {
                return Optional.empty();
            }
            Object constant = vertex.inputs().get(1).definition().content();
            Optional<RouteValues.Span> span =
                    (vertex.is("==") || vertex.is("!=")) && constant instanceof BigInteger number
                            ? Optional.of(new RouteValues.Span(number, number))
                            : vertex.is("in") && constant instanceof RouteValues.Span range
                                    ? Optional.of(range)
                                    : Optional.empty();
            return span.filter(each -> each.first().signum() >= 0
                            && each.last().compareTo(vertex.inputs().get(0).weight()) < 0)
                    .map(each ->
                            Contents.Block.covering(each.first(), each.last().add(BigInteger.ONE)))
                    .filter(blocks -> blocks.size() == 1
                            && (blocks.get(0).freeBits() == 0
                                    || header(vertex.inputs().get(0)).takesMask()))
                    .map(blocks -> blocks.get(0));
        }

        private Header header(Vertex field) {
            return requireNonNull(
                    classes.headers().get(((MatchField) field.definition().content()).key()));
        }
    }
}
