package flowproof.engine.tracetree;

import flowproof.engine.capacity.Contents;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** Grows the trace tree of a function, packet by packet. The function must depend on nothing but the packet. */
public final class Tracer {
    private final ToIntFunction<TracedPacket> function;
    private final BiFunction<Header, BigInteger, Object> classOf;
    private final Map<List<Object>, ValueSet> singletons = new HashMap<>();
    private final Map<Packet, Integer> observed = new LinkedHashMap<>();
    private final Growing root = new Growing();

    /** The function returns an output port, or 0 to drop. Nothing is assumed of packets that it has not seen. */
    public Tracer(ToIntFunction<TracedPacket> function) {
        this(function, (header, value) -> value);
    }

    /**
     * With a promise: after reading two values of a header to which {@code classOf} gives equal results, the function
     * goes on alike. What it has done after one of them then holds after the other too.
     */
    public Tracer(ToIntFunction<TracedPacket> function, BiFunction<Header, BigInteger, Object> classOf) {
        this.function = function;
        this.classOf = classOf;
    }

    /** Returns the packet's port. Throws {@link IllegalStateException}, and learns nothing, if the function contradicts itself. */
    public int observe(Packet packet) {
        TracedPacket traced = new TracedPacket(packet);
        int port = function.applyAsInt(traced);
        if (port < 0 || port >= Ports.MAX) {
            throw new IllegalArgumentException(port + " is no port");
        }
        Growing node = root;
        for (TracedPacket.Step step : traced.steps()) {
            node.become(new Label(Optional.of(step.header()), step.block(), 0));
            node = node.children.computeIfAbsent(step.answer(), unused -> new Growing());
        }
        node.become(new Label(Optional.empty(), Optional.empty(), port));
        observed.put(packet, port);
        return port;
    }

    /** Each packet so far, with its port. */
    public Map<Packet, Integer> observed() {
        return Collections.unmodifiableMap(observed);
    }

    /** The tree as it was traced. */
    public Tree traced() {
        return freeze(List.of(root), (header, value) -> value);
    }

    /** The tree with the children of one class merged, and equal subtrees made one. */
    public Tree converged() {
        return new Convergence().of(freeze(List.of(root), classOf));
    }

    /**
     * The union of some subtrees that stand for the same rest of the function. If one contains the others, that is the
     * one. Containment alone would not be enough: the smaller may lack just the packet on which the two part.
     */
    private Tree freeze(List<Growing> alike, BiFunction<Header, BigInteger, Object> classes) {
        Growing union = new Growing();
        alike.forEach(node -> node.label.ifPresent(union::become));
        if (union.label.isEmpty() || union.label.get().header().isEmpty()) {
            return union.label.<Tree>map(label -> new Tree.Leaf(label.port())).orElse(Tree.UNSEEN);
        }
        Label label = union.label.get();
        Header header = label.header().orElseThrow();
        Function<BigInteger, Object> classOfAnswer =
                answer -> label.block().isPresent() ? answer : classes.apply(header, answer);
        Map<Object, List<Growing>> below = new HashMap<>();
        alike.forEach(node -> node.children.forEach(
                (answer, child) -> below.computeIfAbsent(classOfAnswer.apply(answer), unused -> new ArrayList<>())
                        .add(child)));
        Map<Object, Tree> frozen = new HashMap<>();
        below.forEach((key, nodes) -> frozen.put(key, freeze(nodes, classes)));
        Function<BigInteger, Tree> child = answer -> frozen.getOrDefault(classOfAnswer.apply(answer), Tree.UNSEEN);
        if (label.block().isPresent()) {
            return new Tree.Test(
                    header, label.block().get(), child.apply(BigInteger.ONE), child.apply(BigInteger.ZERO));
        }
        return new Tree.Value(
                header,
                alike.stream()
                        .flatMap(node -> node.children.keySet().stream())
                        .distinct()
                        .sorted()
                        .map(value -> new Tree.Edge(only(header, value), child.apply(value)))
                        .toList(),
                Tree.UNSEEN);
    }

    private ValueSet only(Header header, BigInteger value) {
        return singletons.computeIfAbsent(
                List.of(header.field().name(), value),
                unused -> new ValueSet(header, List.of(new RouteValues.Span(value, value))));
    }

    /** What a node is: a read, a test or a leaf. */
    private record Label(Optional<Header> header, Optional<Contents.Block> block, int port) {}

    private static final class Growing {
        private final Map<BigInteger, Growing> children = new HashMap<>();
        private Optional<Label> label = Optional.empty();

        void become(Label now) {
            if (label.filter(earlier -> !earlier.equals(now)).isPresent()) {
                throw new IllegalStateException(
                        "the function went on differently after the same answers, or after values that were said to be of one class");
            }
            label = Optional.of(now);
        }
    }
}
