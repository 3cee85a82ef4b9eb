package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slot;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.state.FixedBits;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.symbolic.Word;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Takes the pre-images of edges at one precision, within the forward invariant of their source nodes. Unknown answers,
 * and the bits that the precision drops, are quantified existentially.
 */
final class PreImages {
    private final ProductGraph graph;
    private final StateVariables variables;
    private final Diagrams dd;
    private final Precision precision;
    private final int kind;
    private final BitSet kept;
    private final Map<Edge, Step> steps = new HashMap<>();

    /** An edge projected onto the kept bits. It is closed if its pre-images mention no other variables. */
    private record Step(int guard, Substitution writes, boolean isClosed) {
        boolean writesHeaders() {
            return writes.all().stream().anyMatch(write -> write.slot().role() == Slot.Role.HEADER);
        }
    }

    /** Packets are followed only while they are of the given kind. */
    PreImages(ProductGraph graph, Precision precision, int kind) {
        this.graph = graph;
        this.precision = precision;
        this.kind = kind;
        variables = graph.product().variables();
        dd = variables.dd();
        kept = precision == Precision.COARSE ? graph.product().coarse() : variables.mask(slot -> true);
    }

    /** The states from which an edge may lead into a set. */
    int of(Edge edge, int set) {
        graph.product().checkLimits();
        Step step = steps.computeIfAbsent(edge, this::step);
        // A set that has come from a later edge is of the right kind already.
        int flags = graph.possibleAt(edge.from());
        int possible = dd.and(
                step.guard(),
                set == Diagrams.TRUE || (step.writesHeaders() && keepsKind()) ? dd.and(kind, flags) : flags);
        int after = possible == Diagrams.FALSE ? possible : variables.preImage(step.writes(), set);
        if (!dd.meet(possible, after)) {
            return Diagrams.FALSE;
        }
        if (precision != Precision.COARSE) {
            possible = exactGuard(edge, possible, variables.supportOf(possible).or(variables.supportOf(after)));
        }
        int of = dd.and(possible, after);
        return step.isClosed()
                ? of
                : Rewrites.exists(
                        dd,
                        of,
                        variable -> StateVariables.copyOf(variable) >= StateVariables.FIRST_ANSWER
                                || isForgotten(variable));
    }

    /** A superset of the states of this kind that take an edge. */
    int approximateGuard(Edge edge) {
        return keepsKind() ? dd.and(edge.guard(), kind) : edge.guard();
    }

    /** Where a controller may rewrite packets, they need be of the kind only at the end. */
    boolean keepsKind() {
        return graph.states() != SwitchStates.ANY;
    }

    /** Those of some states that take an edge. The result is exact only where the fixed bits hold. */
    int exactGuard(Edge edge, int rough, FixedBits fixed) {
        boolean withTies = precision == Precision.EXACT;
        int set = withTies || !edge.label().isTied() ? rough : Diagrams.FALSE;
        for (LookupCases.Detail detail : edge.details()) {
            set = set == Diagrams.FALSE ? set : dd.and(set, detail.set(withTies, fixed));
        }
        return set;
    }

    private Step step(Edge edge) {
        if (precision != Precision.COARSE) {
            return new Step(edge.guard(), edge.writes(), !edge.hasAnswers());
        }
        Substitution writes = edge.writes().keeping(slot -> variables.touches(kept, slot));
        return new Step(
                Rewrites.exists(dd, edge.guard(), this::isForgotten),
                writes,
                !edge.hasAnswers() && writes.all().stream().allMatch(this::isClosed));
    }

    private boolean isClosed(Substitution.Write write) {
        Word own = variables.word(write.slot(), write.copy());
        for (int bit = 0; bit < own.width(); bit++) {
            if (write.value().bit(bit) > Diagrams.TRUE && write.value().bit(bit) != own.bit(bit)) {
                return false;
            }
        }
        return true;
    }

    private boolean isForgotten(int variable) {
        return !kept.get(StateVariables.positionOf(variable));
    }
}
