package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.product.Edge;
import flowproof.engine.product.PartialEdge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.ProductNode;
import flowproof.engine.product.state.InitialStates;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The symbolic execution of one path from the start: its path condition over the arriving packet and the switch's
 * answers, and each side's current packet. Immutable.
 */
final class SymbolicPath {
    private final StateVariables variables;
    private final PreImages preImages;
    private final ProductNode node;
    private final int set;

    /** What each side holds now, by the arriving packet and the answers. */
    private final List<SymbolicPacket> stores;

    /** Each edge's answers get a block of variables, and this is the next. */
    private final int block;

    private final Optional<Step> last;

    private record Step(SymbolicPath from, Edge edge) {}

    SymbolicPath(ProductGraph graph, PreImages preImages, int arrivals) {
        this(
                graph.product().variables(),
                preImages,
                graph.start(),
                arrivals,
                Collections.nCopies(2, graph.product().variables().current()),
                1,
                Optional.empty());
    }

    private SymbolicPath(
            StateVariables variables,
            PreImages preImages,
            ProductNode node,
            int set,
            List<SymbolicPacket> stores,
            int block,
            Optional<Step> last) {
        this.variables = variables;
        this.preImages = preImages;
        this.node = node;
        this.set = set;
        this.stores = stores;
        this.block = block;
        this.last = last;
    }

    Edge lastEdge() {
        return last.orElseThrow().edge();
    }

    ProductNode node() {
        return node;
    }

    /** Whether some of the packets are now in a set of states. */
    boolean meets(int states) {
        return variables.dd().meet(set, now(states));
    }

    /** The packets that take an edge, if any of them comes into a set by it. */
    Optional<SymbolicPath> take(Edge edge, int target) {
        Diagrams dd = variables.dd();
        int rough = target == Diagrams.FALSE ? target : preImages.approximateGuard(edge);
        if (!meets(rough)) {
            return Optional.empty();
        }
        SymbolicPacket[] written = stores.toArray(new SymbolicPacket[0]);
        for (Substitution.Write write : edge.writes().all()) {
            written[write.copy()] = written[write.copy()].with(write.slot(), now(write.value()));
        }
        int wanted = now(List.of(written), target);
        if (!dd.meet(set, wanted)) {
            return Optional.empty();
        }
        int taking = dd.and(
                set,
                now(preImages.exactGuard(edge, rough, variables.supportOf(rough).or(this::knownValue))));
        if (!dd.meet(taking, wanted)) {
            return Optional.empty();
        }
        return Optional.of(new SymbolicPath(
                variables,
                preImages,
                edge.to() == null ? node : edge.to(),
                taking,
                List.of(written),
                block + (edge.hasAnswers() ? 1 : 0),
                Optional.of(new Step(this, edge))));
    }

    PathWitness witness(InitialStates initial) {
        List<Edge> path = new ArrayList<>();
        List<PathWitness.Answer> answers = new ArrayList<>();
        for (Optional<Step> step = last; step.isPresent(); step = step.get().from().last) {
            path.add(0, step.get().edge());
            answers.addAll(
                    0,
                    step.get().edge().reads().stream()
                            .map(step.get().from()::answer)
                            .toList());
        }
        return new PathWitness(variables.space(), initial.examples(), set, answers, path);
    }

    private PathWitness.Answer answer(PartialEdge.Read read) {
        List<Word> key = IntStream.range(0, read.key().size())
                .mapToObj(i -> now(read.key().get(i)))
                .toList();
        return new PathWitness.Answer(read.question(), key, read.into(), now(read.answer()), now(read.fresh()));
    }

    private int knownValue(int variable) {
        Diagrams dd = variables.dd();
        int value = valueOf(stores, variable);
        boolean isArriving =
                dd.isVariable(value) && dd.variable(value) < variables.layout().variableCount();
        return isArriving ? variables.supportOf(set).valueOf(dd.variable(value)) : value;
    }

    private Word now(Word word) {
        return word.map(this::now);
    }

    private int now(int states) {
        return now(stores, states);
    }

    /** The arriving packets and answers that make the state lie in a set. */
    private int now(List<SymbolicPacket> held, int states) {
        return states <= Diagrams.TRUE
                ? states
                : Rewrites.substitute(variables.dd(), states, variable -> valueOf(held, variable));
    }

    private int valueOf(List<SymbolicPacket> held, int variable) {
        int copy = StateVariables.copyOf(variable);
        return copy < StateVariables.FIRST_ANSWER
                ? held.get(copy).bitOf(variable)
                : variables.dd().bit(block * variables.layout().variableCount() + variable);
    }
}
