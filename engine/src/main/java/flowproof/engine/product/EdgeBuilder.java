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
 * Makes the edges of a node by executing both sides symbolically up to their next lookups.
 *
 * <p>Lookups in corresponding tables are made together; otherwise the side that is behind goes on alone. Lookups that
 * return are inlined into the continuation, unless the table is recursive. Then one edge enters the call, and another
 * skips it with all that it may write made unknown.
 */
final class EdgeBuilder {
    private static final List<Integer> BOTH = List.of(StateVariables.FIRST, StateVariables.SECOND);

    /** The paths through the lookups within one edge multiply. */
    private static final int MOST_LOOKUPS = 3;

    private final ProductGraph graph;
    private final Product product;
    private final SwitchStates states;
    private final StateVariables variables;
    private final Diagrams dd;
    private final SideExecutor executor;
    private final EffectComparison effects;
    private final NodeEncoding encoding;

    /**
     * For lookups of recursive tables: the callers' continuations, and the nodes at which they return out of lockstep.
     */
    private final Map<Continuation.Return, Set<List<Continuation>>> callers = new HashMap<>();

    private final Map<Continuation.Return, Set<ProductNode>> returns = new HashMap<>();

    EdgeBuilder(ProductGraph graph, SwitchStates states) {
        this.graph = graph;
        this.states = states;
        product = graph.product();
        variables = product.variables();
        dd = variables.dd();
        executor = new SideExecutor(variables, product.equality, states, product.hasActionSets());
        effects = new EffectComparison(variables);
        encoding = new NodeEncoding(product, states);
    }

    /** How far into the pipeline a node is. */
    int rank(ProductNode.Key key) {
        return Math.min(rank(StateVariables.FIRST, key.first()), rank(StateVariables.SECOND, key.second()));
    }

    void expand(ProductNode node, int set) {
        ProductNode.Key key = node.key();
        if (!node.equals(graph.start()) && key.datapath().equals(Optional.of(LogicalDatapaths.UNSPLIT))) {
            product.datapaths.split(set).forEach((datapath, followEachSide) -> {
                ProductNode to = graph.node(new ProductNode.Key(
                        key.first(), key.second(), datapath, key.otherDatapath(), key.differingSlots()));
                graph.add(new Edge(
                        node,
                        to,
                        partial(node, List.of(key.first(), key.second()), followEachSide),
                        Substitution.NONE));
            });
        } else if (node.key().first().head() instanceof Continuation.Return back
                && node.key().second().head() instanceof Continuation.Return) {
            returns.computeIfAbsent(back, unused -> new LinkedHashSet<>()).add(node);
            callers.getOrDefault(back, Set.of())
                    .forEach(continuations -> arrive(node, partial(node, continuations, set)));
        } else {
            advance(node, partial(node, List.of(node.key().first(), node.key().second()), set), true);
        }
    }

    private PartialEdge partial(ProductNode node, List<Continuation> continuations, int set) {
        boolean isStart = node.equals(graph.start());
        SymbolicPacket plain = variables.space().arriving();
        SymbolicPacket arriving = product.excused()
                .filter(unused -> isStart)
                .map(excused -> excused.noteArrival(plain))
                .orElse(plain);
        return new PartialEdge(
                new PartialEdge.Side(continuations.get(0), isStart ? arriving : encoding.first(node.key())),
                new PartialEdge.Side(continuations.get(1), isStart ? arriving : encoding.second(node.key())),
                set);
    }

    private void advance(ProductNode from, PartialEdge partial, boolean isAtNode) {
        List<Integer> active = active(partial);
        List<Integer> running = active.size() == 1 && !shouldDefer(partial, 1 - active.get(0)) ? BOTH : active;
        if (running.stream().anyMatch(side -> !executor.isStopped(partial.side(side).continuation))) {
            List<PartialEdge> partials = List.of(partial);
            for (int side : running) {
                partials = partials.stream()
                        .flatMap(each -> executor.run(each, side).stream())
                        .toList();
            }
            partials.forEach(each -> advance(from, each, false));
            return;
        }
        List<Integer> copying = active.stream()
                .filter(side -> partial.side(side).continuation.head() instanceof Op.Copy)
                .toList();
        if (!copying.isEmpty()) {
            copy(from, partial, copying);
        } else if (!(partial.side(active.get(0)).continuation.head() instanceof Op.Lookup)) {
            finish(from, partial);
        } else if (active.stream()
                .anyMatch(side -> isRecursive(partial, side)
                        && !partial.side(side).continuation.tail().isTailPosition())) {
            call(from, partial, active);
        } else if (isAtNode
                || (partial.lookups < MOST_LOOKUPS
                        && active.stream()
                                .allMatch(
                                        side -> !partial.side(side).stack.isEmpty() && !isRecursive(partial, side)))) {
            // A node has no room for a stack, so a lookup between a push and its pop is made within the edge.
            lookUp(from, partial, active);
        } else if (compare(from, partial)) {
            arrive(from, partial);
        }
    }

    /**
     * Whether a side that has only its last actions left should hold them back, since the other may soon do the same.
     */
    private boolean shouldDefer(PartialEdge partial, int side) {
        int other = 1 - side;
        Continuation.Lookups ahead = partial.side(other).continuation.lookups(product.equality);
        return partial.side(side).continuation.lookups(product.equality).count() > 0
                || product.correspondence.rank(other, ahead.last()) < 0
                || !product.dataflows.get(other).isRecursive(ahead.last());
    }

    /** The sides whose turn it is. */
    private List<Integer> active(PartialEdge partial) {
        Continuation.Lookups a = partial.first.continuation.lookups(product.equality);
        Continuation.Lookups b = partial.second.continuation.lookups(product.equality);
        if (a.count() == 0 || b.count() == 0) {
            return a.count() == b.count()
                    ? BOTH
                    : List.of(a.count() > 0 ? StateVariables.FIRST : StateVariables.SECOND);
        }
        if (product.correspondence.correspond(a.first(), b.first())) {
            return BOTH;
        }
        int order = Integer.compare(
                rank(StateVariables.FIRST, partial.first.continuation),
                rank(StateVariables.SECOND, partial.second.continuation));
        return List.of(
                order < 0 || (order == 0 && a.count() >= b.count()) ? StateVariables.FIRST : StateVariables.SECOND);
    }

    private int rank(int side, Continuation continuation) {
        Continuation.Lookups ahead = continuation.lookups(product.equality);
        return ahead.count() == 0 ? Integer.MAX_VALUE : product.correspondence.rank(side, ahead.last());
    }

    private boolean isRecursive(PartialEdge partial, int side) {
        return product.dataflows.get(side).isRecursive(lookup(partial, side).table());
    }

    private static Op.Lookup lookup(PartialEdge partial, int side) {
        return (Op.Lookup) partial.side(side).continuation.head();
    }

    private void lookUp(ProductNode from, PartialEdge partial, List<Integer> active) {
        List<LookupCases.Query> queries = queries(partial, active);
        boolean isTogether = active.size() == 2;
        if (isTogether
                && lookup(partial, StateVariables.FIRST).deepens()
                        != lookup(partial, StateVariables.SECOND).deepens()) {
            partial.label = partial.label.uneven();
        }
        if (!isTogether) {
            take(from, partial, active, product.cases.alone(active.get(0), queries.get(0), partial.set));
            return;
        }
        graph.visits().add(new ProductGraph.Visit(from, queries.get(0), partial.set));
        LookupCases.Split split = product.cases.together(queries.get(0), queries.get(1), partial.set);
        take(from, partial, active, split.alike());
        if (split.others() != Diagrams.FALSE) {
            graph.whenPossible(
                    from,
                    split.others(),
                    set -> take(from, partial, active, product.cases.exactly(queries.get(0), queries.get(1), set)));
        }
    }

    private void take(ProductNode from, PartialEdge partial, List<Integer> active, List<LookupCases.Case> cases) {
        for (LookupCases.Case each : cases) {
            PartialEdge next = partial.within(each.set());
            next.lookups++;
            next.label = each.label().after(partial.label);
            each.detail().ifPresent(detail -> next.details = PartialEdge.plus(partial.details, detail));
            for (int side : active) {
                Optional<Rule> rule = side == StateVariables.FIRST ? each.first() : each.second();
                Op op = rule.map(Rule::op).orElse(lookup(partial, side).onMiss());
                next.side(side).continuation =
                        partial.side(side).continuation.tail().prependList(op);
            }
            advance(from, next, false);
        }
    }

    /** Each view covers the slots that any of the slices matches on, so that equal views mean equal packets. */
    private List<LookupCases.Query> queries(PartialEdge partial, List<Integer> active) {
        List<SymbolicPacket> packets = new ArrayList<>();
        List<DatapathSlice> slices = new ArrayList<>();
        Set<Slot> matched = new TreeSet<>(product.datapaths.register().stream().toList());
        for (int side : active) {
            SymbolicPacket packet = executor.view(lookup(partial, side), partial, side);
            DatapathSlice slice =
                    product.datapaths.slice(side, lookup(partial, side).table(), packet);
            packets.add(packet);
            slices.add(slice);
            matched.addAll(slice.masks().keySet());
        }
        return IntStream.range(0, active.size())
                .mapToObj(i -> new LookupCases.Query(
                        lookup(partial, active.get(i)).table(),
                        slices.get(i),
                        new Substitution(matched.stream()
                                .filter(slot -> !packets.get(i)
                                        .get(slot)
                                        .equals(variables.current().get(slot)))
                                .map(slot -> new Substitution.Write(
                                        slot,
                                        StateVariables.FIRST,
                                        packets.get(i).get(slot)))
                                .toList())))
                .toList();
    }

    /** A copy and its original go on as partial edges of their own. */
    private void copy(ProductNode from, PartialEdge partial, List<Integer> copying) {
        boolean isTogether = copying.size() == 2
                && ((Op.Copy) partial.first.continuation.head()).kind()
                        == ((Op.Copy) partial.second.continuation.head()).kind();
        List<Integer> sides = isTogether ? BOTH : copying.subList(0, 1);
        int other = 1 - sides.get(0);
        sides.forEach(side -> partial.side(side)
                .mark(((Op.Copy) partial.side(side).continuation.head()).scope(), true));
        if (!compare(from, partial)) {
            return;
        }
        boolean isAcross = !isTogether
                && partial.side(sides.get(0))
                                .continuation
                                .tail()
                                .lookups(product.equality)
                                .count()
                        == 0
                && partial.side(other).continuation.lookups(product.equality).count() > 0;
        if (isAcross && (product.hasExits() || partial.side(other).continuation.returns())) {
            // One side goes on with a copy and the other with the original, and whoever goes on after them could tell.
            differ(from, partial, Edge.End.UNKNOWN, partial.set);
        }
        PartialEdge copy = partial.within(partial.set);
        for (int side : sides) {
            copy.side(side).continuation = Continuation.END.prependList(
                    ((Op.Copy) partial.side(side).continuation.head()).body());
            partial.side(side).continuation = partial.side(side).continuation.tail();
        }
        if (!isTogether) {
            (isAcross ? partial : copy).side(other).continuation = Continuation.END;
            copy.label = copy.label.uneven();
        }
        advance(from, copy, false);
        advance(from, partial, false);
    }

    /** A lookup of a recursive table that returns: one edge leads into it, and one past it. */
    private void call(ProductNode from, PartialEdge partial, List<Integer> active) {
        if (!compare(from, partial)) {
            return;
        }
        boolean isTogether = active.size() == 2;
        if (!isTogether && !product.dataflows.get(active.get(0)).keepsStack()) {
            differ(from, partial, Edge.End.UNKNOWN, partial.set);
        }
        PartialEdge into = partial.within(partial.set);
        Continuation.Return back = new Continuation.Return(
                lookup(partial, active.get(0)).table(),
                lookup(partial, active.get(active.size() - 1)).table(),
                product.datapaths.of(partial.first.store));
        for (int side : BOTH) {
            Continuation bottom =
                    isTogether && states == SwitchStates.ANY ? Continuation.END.prepend(back) : Continuation.END;
            into.side(side).continuation =
                    active.contains(side) ? bottom.prepend(lookup(partial, side)) : Continuation.END;
        }
        into.label = isTogether ? into.label : into.label.uneven();
        arrive(from, into);

        // A witness guesses that the lookup changes nothing, and the interpreter has the last word.
        if (states == SwitchStates.ANY) {
            havoc(partial, active.get(0));
            // A return out of lockstep comes through a node of its own.
            partial.second.store = isTogether ? partial.first.store : partial.second.store;
        }
        active.forEach(side -> partial.side(side).continuation =
                partial.side(side).continuation.tail());
        List<Continuation> continuations = List.of(partial.first.continuation, partial.second.continuation);
        if (isTogether
                && callers.computeIfAbsent(back, unused -> new LinkedHashSet<>())
                        .add(continuations)) {
            returns.getOrDefault(back, Set.of())
                    .forEach(node -> arrive(node, partial(node, continuations, node.expanded)));
        }
        arrive(from, partial);
    }

    /** Makes unknown all that a side's next lookup may write. */
    private void havoc(PartialEdge partial, int side) {
        for (Bits bits : variables.runs(
                product.dataflows.get(side).mayWrite(lookup(partial, side).table()))) {
            partial.side(side).store = partial.side(side).store.write(bits, executor.unknown(bits, partial));
        }
    }

    private void finish(ProductNode from, PartialEdge partial) {
        if (partial.label.isUneven()) {
            graph.addUnevenEnd(new Edge(from, Edge.End.UNKNOWN, partial, partial.set));
        }
        if (compare(from, partial) && !partial.first.continuation.isEnd() && !partial.second.continuation.isEnd()) {
            NodeEncoding.Target arrival = encoding.encode(partial, from.equals(graph.start()));
            if (arrival.key().hasDifferingState()) {
                graph.add(new Edge(from, graph.node(arrival.key()), partial, arrival.writes()));
            }
        }
    }

    /**
     * Adds edges for the packets that the sides have treated otherwise, and returns whether the partial edge has any
     * left.
     */
    private boolean compare(ProductNode from, PartialEdge partial) {
        int inFrames = effects.inFrames(partial);
        int inControllers = effects.inControllers(partial);
        int inOutputs = dd.or(inFrames, inControllers);
        int unexcused = product.excused()
                .map(excused -> excused.failing(partial, inOutputs))
                .orElse(inOutputs);
        inFrames = dd.and(inFrames, unexcused);
        int inOthers = dd.or(effects.inOthers(partial), dd.and(inControllers, unexcused));
        differ(from, partial, Edge.End.FRAMES_DIFFER, inFrames);
        differ(from, partial, Edge.End.OTHERS_DIFFER, inOthers);
        followEachSide(from, partial, dd.minus(inOthers, inFrames));
        partial.set = dd.minus(partial.set, dd.or(inFrames, inOthers));
        if (states == SwitchStates.ANY && partial.set != Diagrams.FALSE) {
            effects.inMarks(partial)
                    .forEach(quirk ->
                            graph.addQuirkMismatch(quirk, new Edge(from, Edge.End.UNKNOWN, partial, partial.set)));
        }
        partial.forgetHistory();
        return partial.set != Diagrams.FALSE;
    }

    /**
     * A proof stops at the first difference. A good counterexample shows a frame, so each side is followed on by
     * itself.
     */
    private void followEachSide(ProductNode from, PartialEdge partial, int set) {
        for (int side : states == SwitchStates.ANY || set == Diagrams.FALSE ? List.<Integer>of() : BOTH) {
            if (!partial.side(side).continuation.isEnd()) {
                PartialEdge alone = partial.within(set);
                alone.side(1 - side).continuation = Continuation.END;
                alone.forgetHistory();
                advance(from, alone, false);
            }
        }
    }

    private void differ(ProductNode from, PartialEdge partial, Edge.End end, int set) {
        if (set != Diagrams.FALSE) {
            graph.add(new Edge(from, end, partial, set));
        }
    }

    private void arrive(ProductNode from, PartialEdge partial) {
        NodeEncoding.Target arrival = encoding.encode(partial, from.equals(graph.start()));
        if (arrival.forgetsRegisters() && states == SwitchStates.ANY && product.sendsPacketIns()) {
            graph.addQuirkMismatch(
                    Optional.of(Quirk.PACKET_IN_FIELDS), new Edge(from, Edge.End.UNKNOWN, partial, partial.set));
        }
        graph.add(new Edge(from, graph.node(arrival.key()), partial, arrival.writes()));
    }
}
