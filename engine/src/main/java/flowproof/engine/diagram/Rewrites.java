package flowproof.engine.diagram;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Operations that rebuild one diagram: new terminal values, other functions for variables, or fewer variables. */
public final class Rewrites {
    private Rewrites() {}

    public static int mapValues(Diagrams dd, int diagram, IntUnaryOperator function) {
        return replaceValues(dd, diagram, value -> dd.terminal(function.applyAsInt(value)), dd::node);
    }

    /** The same function in another set of diagrams. The map remembers the nodes that have been copied between the two. */
    public static int copy(Diagrams from, int diagram, Diagrams to, IntMap copies) {
        return fold(from, diagram, to::terminal, to::node, copies);
    }

    /** The set on which the diagram's value passes a test. */
    public static int where(Diagrams dd, int diagram, IntPredicate test) {
        return mapValues(dd, diagram, value -> test.test(value) ? 1 : 0);
    }

    /** Puts a whole diagram, over any variables, in the place of each terminal. */
    public static int bind(Diagrams dd, int diagram, IntUnaryOperator diagramOfValue) {
        return replaceValues(dd, diagram, diagramOfValue, (variable, low, high) -> dd.ite(dd.bit(variable), high, low));
    }

    /** Puts a set in the place of each variable, all at once. Branches that a constant rules out are not visited. */
    public static int substitute(Diagrams dd, int diagram, IntUnaryOperator setOfVariable) {
        return substitute(dd, diagram, setOfVariable, Integer.MAX_VALUE - 1);
    }

    /** The same where all variables after the last stay as they are, so that the diagram below it needs no visit. */
    public static int substitute(Diagrams dd, int diagram, IntUnaryOperator setOfVariable, int last) {
        return substitute(dd, diagram, setOfVariable, last, dd.memo());
    }

    /** The points from which the set is reached by some values of the chosen variables. */
    public static int exists(Diagrams dd, int set, IntPredicate chosen) {
        return exists(dd, set, chosen, dd.memo());
    }

    /** Takes the chosen variables away, by combining what the diagram gives for their two values. */
    public static int mergeOver(Diagrams dd, int diagram, IntPredicate chosen, Diagrams.Operator merge) {
        return replaceValues(
                dd,
                diagram,
                dd::terminal,
                (variable, low, high) ->
                        chosen.test(variable) ? dd.apply(merge, low, high) : dd.node(variable, low, high));
    }

    /** The points that stay in the set under all values of the chosen variables. */
    public static int forAll(Diagrams dd, int set, IntPredicate chosen) {
        return dd.not(exists(dd, dd.not(set), chosen));
    }

    private interface Join {
        int of(int variable, int low, int high);
    }

    private static int replaceValues(Diagrams dd, int diagram, IntUnaryOperator leaf, Join join) {
        return fold(dd, diagram, leaf, join, new IntMap());
    }

    private static int fold(Diagrams dd, int node, IntUnaryOperator leaf, Join join, IntMap done) {
        int known = done.get(node);
        if (known != IntMap.ABSENT) {
            return known;
        }
        if (dd.isTerminal(node)) {
            return done.put(node, leaf.applyAsInt(dd.value(node)));
        }
        int low = fold(dd, dd.low(node), leaf, join, done);
        int high = fold(dd, dd.high(node), leaf, join, done);
        return done.put(node, join.of(dd.variable(node), low, high));
    }

    private static int exists(Diagrams dd, int node, IntPredicate chosen, NodeMemo done) {
        if (dd.isTerminal(node)) {
            return node;
        }
        int known = done.get(node);
        if (known != NodeMemo.ABSENT) {
            return known;
        }
        int low = exists(dd, dd.low(node), chosen, done);
        if (!chosen.test(dd.variable(node))) {
            int high = exists(dd, dd.high(node), chosen, done);
            return done.put(
                    node, low == dd.low(node) && high == dd.high(node) ? node : dd.node(dd.variable(node), low, high));
        }
        return done.put(node, low == Diagrams.TRUE ? low : dd.or(low, exists(dd, dd.high(node), chosen, done)));
    }

    private static int substitute(Diagrams dd, int node, IntUnaryOperator setOfVariable, int last, NodeMemo done) {
        if (dd.variable(node) > last) {
            return node;
        }
        int test = setOfVariable.applyAsInt(dd.variable(node));
        if (test <= Diagrams.TRUE) {
            return substitute(dd, test == Diagrams.TRUE ? dd.high(node) : dd.low(node), setOfVariable, last, done);
        }
        int known = done.get(node);
        if (known != NodeMemo.ABSENT) {
            return known;
        }
        int low = substitute(dd, dd.low(node), setOfVariable, last, done);
        int high = substitute(dd, dd.high(node), setOfVariable, last, done);
        boolean isInOrder = dd.isVariable(test) && dd.variable(test) < Math.min(dd.variable(low), dd.variable(high));
        if (isInOrder && low == dd.low(node) && high == dd.high(node) && dd.variable(test) == dd.variable(node)) {
            return done.put(node, node);
        }
        return done.put(node, isInOrder ? dd.node(dd.variable(test), low, high) : dd.ite(test, high, low));
    }
}
