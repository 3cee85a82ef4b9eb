package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.alignment.DatapathSlice;
import flowproof.engine.product.alignment.LogicalDatapaths;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.SymbolicPacket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Makes the edges of a node by running both sides up to their next lookups. Corresponding lookups are made together, and
 * otherwise the side that is behind goes on alone.
 */
final class EdgeBuilder {
    private static final List<Integer> BOTH = List.of(StateVariables.FIRST, StateVariables.SECOND);

    /** The ways through the lookups within one edge multiply. */
    private static final int MOST_LOOKUPS = 3;

    private final ProductGraph graph;
    private final Product product;
    private final SwitchStates states;
    private final StateVariables variables;
    private final Diagrams dd;
    private final SideExecutor runner;
    private final EffectComparison effects;
    private final NodeEncoding skews;

    /** For lookups of recursive tables: what their makers go on with, and the nodes at which they return out of step. */
    private final Map<Continuation.Return, Set<List<Continuation>>> callers = new HashMap<>();

    private final Map<Continuation.Return, Set<ProductNode>> returns = new HashMap<>();

    EdgeBuilder(ProductGraph graph, SwitchStates states) {
        this.graph = graph;
        this.states = states;
        product = graph.product;
        variables = product.variables;
        dd = variables.dd();
        runner = new SideExecutor(variables, product.shapes, states, product.hasActionSets());
        effects = new EffectComparison(variables);
        skews = new NodeEncoding(product, states);
    }

    /** How far into the pipeline a node is. */
    int rank(ProductNode.Key key) {
        return Math.min(rank(StateVariables.FIRST, key.first()), rank(StateVariables.SECOND, key.second()));
    }

    void expand(ProductNode node, int set) {
        ProductNode.Key key = node.key;
        if (!node.equals(graph.start) && key.datapath().equals(Optional.of(LogicalDatapaths.UNTOLD))) {
            product.datapaths.split(set).forEach((datapath, part) -> {
                ProductNode to = graph.node(
                        new ProductNode.Key(key.first(), key.second(), datapath, key.otherDatapath(), key.skew()));
                graph.add(new Edge(node, to, walk(node, List.of(key.first(), key.second()), part), Substitution.NONE));
            });
        } else if (node.key.first().head() instanceof Continuation.Return back
                && node.key.second().head() instanceof Continuation.Return) {
            returns.computeIfAbsent(back, unused -> new LinkedHashSet<>()).add(node);
            callers.getOrDefault(back, Set.of()).forEach(rests -> arrive(node, walk(node, rests, set)));
        } else {
            advance(node, walk(node, List.of(node.key.first(), node.key.second()), set), true);
        }
    }

    private PartialEdge walk(ProductNode node, List<Continuation> rests, int set) {
        boolean isStart = node.equals(graph.start);
        SymbolicPacket plain = variables.space().arriving();
        SymbolicPacket arriving = product.excused()
                .filter(unused -> isStart)
                .map(excused -> excused.noteArrival(plain))
                .orElse(plain);
        return new PartialEdge(
                new PartialEdge.Side(rests.get(0), isStart ? arriving : skews.first(node.key)),
                new PartialEdge.Side(rests.get(1), isStart ? arriving : skews.second(node.key)),
                set);
    }

    private void advance(ProductNode from, PartialEdge walk, boolean isAtNode) {
        List<Integer> going = going(walk);
        List<Integer> running = going.size() == 1 && !isWorthWaiting(walk, 1 - going.get(0)) ? BOTH : going;
        if (running.stream().anyMatch(side -> !runner.isStopped(walk.side(side).rest))) {
            List<PartialEdge> walks = List.of(walk);
            for (int side : running) {
                walks = walks.stream()
                        .flatMap(each -> runner.run(each, side).stream())
                        .toList();
            }
            walks.forEach(each -> advance(from, each, false));
            return;
        }
        List<Integer> copying = going.stream()
                .filter(side -> walk.side(side).rest.head() instanceof Op.Copy)
                .toList();
        if (!copying.isEmpty()) {
            copy(from, walk, copying);
        } else if (!(walk.side(going.get(0)).rest.head() instanceof Op.Lookup)) {
            finish(from, walk);
        } else if (going.stream()
                .anyMatch(side ->
                        isRecursive(walk, side) && !walk.side(side).rest.tail().isEmpty())) {
            call(from, walk, going);
        } else if (isAtNode
                || (walk.lookups < MOST_LOOKUPS
                        && going.stream()
                                .allMatch(side -> !walk.side(side).stack.isEmpty() && !isRecursive(walk, side)))) {
            // A node has no room for a stack, so a lookup between a push and its pop is made within the edge.
            lookUp(from, walk, going);
        } else if (compare(from, walk)) {
            arrive(from, walk);
        }
    }

    /** A side with only its last actions left keeps them while the other may soon do the same. */
    private boolean isWorthWaiting(PartialEdge walk, int side) {
        int other = 1 - side;
        Continuation.Lookups ahead = walk.side(other).rest.lookups(product.shapes);
        return walk.side(side).rest.lookups(product.shapes).count() > 0
                || product.correspondence.rank(other, ahead.last()) < 0
                || !product.flows.get(other).isRecursive(ahead.last());
    }

    /** The sides whose turn it is. */
    private List<Integer> going(PartialEdge walk) {
        Continuation.Lookups a = walk.first.rest.lookups(product.shapes);
        Continuation.Lookups b = walk.second.rest.lookups(product.shapes);
        if (a.count() == 0 || b.count() == 0) {
            return a.count() == b.count()
                    ? BOTH
                    : List.of(a.count() > 0 ? StateVariables.FIRST : StateVariables.SECOND);
        }
        if (product.correspondence.correspond(a.first(), b.first())) {
            return BOTH;
        }
        int order = Integer.compare(
                rank(StateVariables.FIRST, walk.first.rest), rank(StateVariables.SECOND, walk.second.rest));
        return List.of(
                order < 0 || (order == 0 && a.count() >= b.count()) ? StateVariables.FIRST : StateVariables.SECOND);
    }

    private int rank(int side, Continuation rest) {
        Continuation.Lookups ahead = rest.lookups(product.shapes);
        return ahead.count() == 0 ? Integer.MAX_VALUE : product.correspondence.rank(side, ahead.last());
    }

    private boolean isRecursive(PartialEdge walk, int side) {
        return product.flows.get(side).isRecursive(lookup(walk, side).table());
    }

    private static Op.Lookup lookup(PartialEdge walk, int side) {
        return (Op.Lookup) walk.side(side).rest.head();
    }

    private void lookUp(ProductNode from, PartialEdge walk, List<Integer> going) {
        List<LookupCases.Query> queries = queries(walk, going);
        boolean isTogether = going.size() == 2;
        if (isTogether
                && lookup(walk, StateVariables.FIRST).deepens()
                        != lookup(walk, StateVariables.SECOND).deepens()) {
            walk.label = walk.label.uneven();
        }
        if (!isTogether) {
            take(from, walk, going, product.cases.alone(going.get(0), queries.get(0), walk.set));
            return;
        }
        graph.visits().add(new ProductGraph.Visit(from, queries.get(0), walk.set));
        LookupCases.Split split = product.cases.together(queries.get(0), queries.get(1), walk.set);
        take(from, walk, going, split.alike());
        if (split.others() != Diagrams.FALSE) {
            graph.whenPossible(
                    from,
                    split.others(),
                    set -> take(from, walk, going, product.cases.exactly(queries.get(0), queries.get(1), set)));
        }
    }

    private void take(ProductNode from, PartialEdge walk, List<Integer> going, List<LookupCases.Case> cases) {
        for (LookupCases.Case each : cases) {
            PartialEdge next = walk.within(each.set());
            next.lookups++;
            next.label = each.label().after(walk.label);
            each.detail().ifPresent(detail -> next.details = PartialEdge.plus(walk.details, detail));
            for (int side : going) {
                Optional<Rule> rule = side == StateVariables.FIRST ? each.first() : each.second();
                Op op = rule.map(Rule::op).orElse(lookup(walk, side).onMiss());
                next.side(side).rest = walk.side(side).rest.tail().afterList(op);
            }
            advance(from, next, false);
        }
    }

    /** Each view covers the slots that any of the slices matches on, so that equal views mean equal packets. */
    private List<LookupCases.Query> queries(PartialEdge walk, List<Integer> going) {
        List<SymbolicPacket> packets = new ArrayList<>();
        List<DatapathSlice> slices = new ArrayList<>();
        Set<Slot> matched = new TreeSet<>(product.datapaths.register().stream().toList());
        for (int side : going) {
            SymbolicPacket packet = runner.view(lookup(walk, side), walk, side);
            DatapathSlice slice =
                    product.datapaths.slice(side, lookup(walk, side).table(), packet);
            packets.add(packet);
            slices.add(slice);
            matched.addAll(slice.masks().keySet());
        }
        return IntStream.range(0, going.size())
                .mapToObj(i -> new LookupCases.Query(
                        lookup(walk, going.get(i)).table(),
                        slices.get(i),
                        new Substitution(matched.stream()
                                .filter(slot -> !packets.get(i)
                                        .get(slot)
                                        .equals(variables.own().get(slot)))
                                .map(slot -> new Substitution.Write(
                                        slot,
                                        StateVariables.FIRST,
                                        packets.get(i).get(slot)))
                                .toList())))
                .toList();
    }

    /** A copy and its original go on as walks of their own. */
    private void copy(ProductNode from, PartialEdge walk, List<Integer> copying) {
        boolean isTogether = copying.size() == 2
                && ((Op.Copy) walk.first.rest.head()).kind() == ((Op.Copy) walk.second.rest.head()).kind();
        List<Integer> sides = isTogether ? BOTH : copying.subList(0, 1);
        int other = 1 - sides.get(0);
        sides.forEach(
                side -> walk.side(side).mark(((Op.Copy) walk.side(side).rest.head()).scope(), true));
        if (!compare(from, walk)) {
            return;
        }
        boolean isAcross = !isTogether
                && walk.side(sides.get(0)).rest.tail().lookups(product.shapes).count() == 0
                && walk.side(other).rest.lookups(product.shapes).count() > 0;
        if (isAcross && (product.hasExits() || walk.side(other).rest.returns())) {
            // One side goes on with a copy and the other with the original, and whoever goes on after them could tell.
            differ(from, walk, Edge.End.UNKNOWN, walk.set);
        }
        PartialEdge copy = walk.within(walk.set);
        for (int side : sides) {
            copy.side(side).rest =
                    Continuation.END.afterList(((Op.Copy) walk.side(side).rest.head()).body());
            walk.side(side).rest = walk.side(side).rest.tail();
        }
        if (!isTogether) {
            (isAcross ? walk : copy).side(other).rest = Continuation.END;
            copy.label = copy.label.uneven();
        }
        advance(from, copy, false);
        advance(from, walk, false);
    }

    /** A lookup of a recursive table that returns: one edge leads into it, and one past it. */
    private void call(ProductNode from, PartialEdge walk, List<Integer> going) {
        if (!compare(from, walk)) {
            return;
        }
        boolean isTogether = going.size() == 2;
        if (!isTogether && !product.flows.get(going.get(0)).keepsStack()) {
            differ(from, walk, Edge.End.UNKNOWN, walk.set);
        }
        PartialEdge into = walk.within(walk.set);
        Continuation.Return back = new Continuation.Return(
                lookup(walk, going.get(0)).table(),
                lookup(walk, going.get(going.size() - 1)).table(),
                product.datapaths.of(walk.first.store));
        for (int side : BOTH) {
            Continuation bottom =
                    isTogether && states == SwitchStates.ANY ? Continuation.END.after(back) : Continuation.END;
            into.side(side).rest = going.contains(side) ? bottom.after(lookup(walk, side)) : Continuation.END;
        }
        into.label = isTogether ? into.label : into.label.uneven();
        arrive(from, into);

        // A witness guesses that the lookup changes nothing, and the interpreter has the last word.
        if (states == SwitchStates.ANY) {
            forget(walk, going.get(0));
            // A return out of step comes through a node of its own.
            walk.second.store = isTogether ? walk.first.store : walk.second.store;
        }
        going.forEach(side -> walk.side(side).rest = walk.side(side).rest.tail());
        List<Continuation> rests = List.of(walk.first.rest, walk.second.rest);
        if (isTogether
                && callers.computeIfAbsent(back, unused -> new LinkedHashSet<>())
                        .add(rests)) {
            returns.getOrDefault(back, Set.of()).forEach(node -> arrive(node, walk(node, rests, node.covered)));
        }
        arrive(from, walk);
    }

    private void forget(PartialEdge walk, int side) {
        for (Bits bits : variables.runs(
                product.flows.get(side).mayWrite(lookup(walk, side).table()))) {
            walk.side(side).store = walk.side(side).store.write(bits, runner.unknown(bits, walk));
        }
    }

    private void finish(ProductNode from, PartialEdge walk) {
        if (walk.label.isUneven()) {
            graph.addUnevenEnd(new Edge(from, Edge.End.UNKNOWN, walk, walk.set));
        }
        if (compare(from, walk) && !walk.first.rest.isEnd() && !walk.second.rest.isEnd()) {
            NodeEncoding.Arrival arrival = skews.arrival(walk, from.equals(graph.start));
            if (arrival.key().isSkewed()) {
                graph.add(new Edge(from, graph.node(arrival.key()), walk, arrival.writes()));
            }
        }
    }

    /** Adds edges for the packets that the sides have treated otherwise, and returns whether the walk has any left. */
    private boolean compare(ProductNode from, PartialEdge walk) {
        int inFrames = effects.inFrames(walk);
        int inControllers = effects.inControllers(walk);
        int inOutputs = dd.or(inFrames, inControllers);
        int unexcused = product.excused()
                .map(excused -> excused.failing(walk, inOutputs))
                .orElse(inOutputs);
        inFrames = dd.and(inFrames, unexcused);
        int inOthers = dd.or(effects.inOthers(walk), dd.and(inControllers, unexcused));
        differ(from, walk, Edge.End.FRAMES_DIFFER, inFrames);
        differ(from, walk, Edge.End.OTHERS_DIFFER, inOthers);
        part(from, walk, dd.minus(inOthers, inFrames));
        walk.set = dd.minus(walk.set, dd.or(inFrames, inOthers));
        if (states == SwitchStates.ANY && walk.set != Diagrams.FALSE) {
            effects.inMarks(walk)
                    .forEach(quirk -> graph.addUnlikeMarks(quirk, new Edge(from, Edge.End.UNKNOWN, walk, walk.set)));
        }
        walk.forgetHistory();
        return walk.set != Diagrams.FALSE;
    }

    /** A proof ends at the first difference. The best witness goes on until a frame leaves, on either side. */
    private void part(ProductNode from, PartialEdge walk, int set) {
        for (int side : states == SwitchStates.ANY || set == Diagrams.FALSE ? List.<Integer>of() : BOTH) {
            if (!walk.side(side).rest.isEnd()) {
                PartialEdge alone = walk.within(set);
                alone.side(1 - side).rest = Continuation.END;
                alone.forgetHistory();
                advance(from, alone, false);
            }
        }
    }

    private void differ(ProductNode from, PartialEdge walk, Edge.End end, int set) {
        if (set != Diagrams.FALSE) {
            graph.add(new Edge(from, end, walk, set));
        }
    }

    private void arrive(ProductNode from, PartialEdge walk) {
        NodeEncoding.Arrival arrival = skews.arrival(walk, from.equals(graph.start));
        if (arrival.forgetsRegisters() && states == SwitchStates.ANY && product.sendsPacketIns()) {
            graph.addUnlikeMarks(Optional.of(Quirk.PACKET_IN_FIELDS), new Edge(from, Edge.End.UNKNOWN, walk, walk.set));
        }
        graph.add(new Edge(from, graph.node(arrival.key()), walk, arrival.writes()));
    }
}
