package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Representatives;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Addresses;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.program.RouteValues;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Behaviour;
import flowproof.engine.symbolic.Examples;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proves flows equal to a program, without the tree or the generator. Two values of a field are alike if the program has
 * them in one class and the flows that match them are the same in all else. One of each kind is enough, so all the
 * other flows are set aside, and the rest run as {@code equiv} runs them, against the diagram that {@code fit} uses.
 */
public final class Proof {
    private static final int CONTROLLER = (int) Ports.CONTROLLER;
    private static final int WRONG = -1;

    private final Classes classes;
    private final Map<String, List<BigInteger>> values = new HashMap<>();
    private final Pipeline pipeline;
    private final Space space;
    private final Diagrams dd;

    private Proof(Classes classes, Ruleset ruleset, Budget budget) {
        this.classes = classes;
        Stream<Flow> flows = ruleset.flows().stream();
        Match read = Match.ANY;
        for (Header header : classes.headers().values()) {
            NavigableSet<BigInteger> kinds = kinds(header, ruleset.flows());
            values.put(header.key(), List.copyOf(kinds));
            flows = flows.filter(flow -> span(header, flow)
                    .map(span ->
                            !kinds.subSet(span.first(), true, span.last(), true).isEmpty())
                    .orElse(true));
            read = read.with(header.field().bits(), 0);
        }
        pipeline = Pipeline.of(ruleset.withFlows(flows.toList()), Dialect.OVS);
        space = new Space(Layout.of(List.of(pipeline), read), budget);
        dd = space.dd();
    }

    /** Throws {@link IllegalStateException} unless each packet gets the program's action, or, if that is allowed, goes to the controller. */
    public static void check(Classes classes, Ruleset ruleset, boolean mayAskController, Budget budget) {
        new Proof(classes, ruleset, budget).check(mayAskController);
    }

    /** Throws unless each packet leaves on its port. */
    public static void check(Map<Packet, Integer> ports, Ruleset ruleset) {
        Pipeline pipeline = Pipeline.of(ruleset, Dialect.OVS);
        ports.forEach((packet, port) -> {
            List<Long> taken = Interpreter.run(pipeline, packet, SwitchState.FRESH).effects().stream()
                    .map(effect -> effect.port().orElse(Ports.CONTROLLER))
                    .toList();
            if (!taken.equals(port == 0 || packet.number(Slots.IN_PORT) == port ? List.of() : List.of((long) port))) {
                throw new IllegalStateException("the flows do not forward " + packet + " as it was observed");
            }
        });
    }

    private void check(boolean mayAskController) {
        int domain = Arrivals.of(space, List.of(pipeline));
        for (Header header : classes.headers().values()) {
            domain = dd.and(domain, dd.or(sets(header)));
        }
        int program = Representatives.fold(
                classes.program(),
                values,
                action -> dd.terminal(classes.port(action)),
                (key, children) -> {
                    int[] sets = sets(requireNonNull(classes.headers().get(key)));
                    return Diagrams.reduce(
                            IntStream.range(0, sets.length)
                                    .map(i -> dd.ite(sets[i], children.get(i), Diagrams.FALSE))
                                    .toArray(),
                            dd::orElse);
                },
                dd.budget());
        // OpenFlow sends nothing back out of the port that it came from.
        SortedMap<Integer, Integer> byPort = Partition.of(dd, program);
        int wanted = Diagrams.reduce(
                byPort.entrySet().stream()
                        .mapToInt(port -> dd.ite(
                                dd.minus(port.getValue(), space.set(Slots.IN_PORT.bits(), port.getKey())),
                                dd.terminal(port.getKey()),
                                Diagrams.FALSE))
                        .toArray(),
                dd::orElse);
        int differing = dd.and(
                domain,
                dd.apply(
                        dd.operator(
                                (given, right) -> given == right || (mayAskController && given == CONTROLLER) ? 0 : 1),
                        ports(),
                        wanted));
        if (differing != Diagrams.FALSE) {
            throw new IllegalStateException("the flows and the program disagree on "
                    + space.packetAt(new Examples(space, List.of()).pick(differing)));
        }
    }

    /** From each packet to the one port on which it leaves unchanged, or to 0. */
    private int ports() {
        Behaviour behaviour = Executor.run(space, new TableDiagrams(space, pipeline), Diagrams.TRUE);
        IntList outputs = new IntList();
        behaviour.forEachPart((part, set) -> {
            boolean isPlain = part.cargo().equals(space.arriving().cargo(Destination.Cargo.FRAME));
            boolean isToPort = part.destination().equals(Destination.PORT)
                    && part.values().get(0).isConstant();
            int port = isToPort
                    ? part.values().get(0).valueAt(dd, new BitSet()).intValue()
                    : part.destination().kind() == Destination.Kind.CONTROLLER ? CONTROLLER : WRONG;
            outputs.add(dd.ite(set, dd.terminal(isPlain ? port : WRONG), Diagrams.FALSE));
        });
        Stream.concat(behaviour.ties().values().stream(), behaviour.gaveUp().values().stream())
                .forEach(set -> outputs.add(dd.ite(set, dd.terminal(WRONG), Diagrams.FALSE)));
        Diagrams.Operator twice = dd.neutralOnZero((a, b) -> WRONG);
        return Diagrams.reduce(outputs.toArray(), (a, b) -> dd.apply(twice, a, b));
    }

    /** For each value that stands for others, the packets in which the program reads it. The first is 0. */
    private int[] sets(Header header) {
        int carriers = dd.or(header.carriers().stream().mapToInt(space::set).toArray());
        Bits bits = header.field().bits();
        int[] sets = values.getOrDefault(header.key(), List.of()).stream()
                .mapToInt(
                        value -> dd.and(carriers, space.set(Match.ANY.with(bits, value, Constant.ones(bits.width())))))
                .toArray();
        sets[0] = dd.or(sets[0], dd.not(carriers));
        return sets;
    }

    /** The first value of each kind. It sweeps over the points at which a class or a flow's match begins or ends. */
    private NavigableSet<BigInteger> kinds(Header header, List<Flow> flows) {
        Interner<List<Object>> rests = new Interner<>();
        NavigableMap<BigInteger, IntList> events = new TreeMap<>();
        Function<BigInteger, IntList> at = point -> events.computeIfAbsent(point, unused -> new IntList());
        List<RouteValues.Span> spans = classes.of(header.key()).stream()
                .flatMap(set -> set.spans().stream())
                .toList();
        spans.forEach(span -> events.put(span.first(), new IntList()));
        for (Flow flow : flows) {
            span(header, flow).ifPresent(span -> {
                int rest = 1
                        + rests.id(List.of(
                                flow.table(),
                                flow.priority(),
                                flow.match().without(header.field().bits()),
                                flow.actions()));
                at.apply(span.first()).add(rest);
                at.apply(span.last().add(BigInteger.ONE)).add(-rest);
            });
        }
        BigInteger last = Collections.max(spans, Comparator.comparing(RouteValues.Span::last))
                .last();
        Map<Integer, Integer> covering = new HashMap<>();
        Set<List<Object>> seen = new HashSet<>();
        NavigableSet<BigInteger> kinds = new TreeSet<>();
        events.headMap(last, true).forEach((point, changes) -> {
            Arrays.stream(changes.toArray())
                    .forEach(change -> covering.merge(
                            Math.abs(change), Integer.signum(change), (a, b) -> a + b == 0 ? null : a + b));
            if (seen.add(List.of(classes.classOf(header.key(), point), Set.copyOf(covering.keySet())))) {
                kinds.add(point);
            }
        });
        return kinds;
    }

    /** The values that a flow matches, if it matches on the header. */
    private static Optional<RouteValues.Span> span(Header header, Flow flow) {
        Bits bits = header.field().bits();
        BigInteger mask = flow.match().mask(bits);
        if (!mask.equals(Addresses.prefixMask(mask.bitCount(), bits.width()))) {
            throw new IllegalStateException(flow.origin() + " masks " + header.name() + " by other than a prefix");
        }
        BigInteger first = flow.match().value(bits);
        return mask.signum() == 0
                ? Optional.empty()
                : Optional.of(new RouteValues.Span(
                        first, first.or(Constant.ones(bits.width()).andNot(mask))));
    }
}
