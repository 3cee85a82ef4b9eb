package flowproof.engine.diagram;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Multi-terminal binary decision diagrams: functions from bits to ints, each named by its root node.
 *
 * <p>A set is a diagram with the terminals {@link #FALSE} (value 0) and {@link #TRUE} (value 1). An operation costs
 * at most the product of its operands' sizes, and recurses no deeper than the number of variables. Nodes are never
 * freed: an instance serves one question, on one thread.
 */
public final class Diagrams {
    public static final int FALSE = 0;
    public static final int TRUE = 1;

    private static final int REMEMBERED_BITS = 1 << 17;
    private static final int OR_ELSE = -1;
    private static final int MEET = -2;
    private static final int LARGEST_CACHE = 1 << 20;
    private static final int STEPS_PER_CHECK = 1 << 14;

    private final NodeStore store;
    private final Budget budget;

    /** Lossy: three operands and their result. An operator stands in the third place as a negative tag. */
    private int[] cache = new int[4 << 12];

    private int lastTag = MEET;
    private int steps;
    private int[] bits = new int[1 << 12];
    private final NodeMemo memo = new NodeMemo();

    /** A function of two terminal values. Keep one for many calls, since results are cached under its tag. */
    public static final class Operator {
        private final int tag;
        private final Shortcut shortcut;
        private final IntBinaryOperator function;

        private Operator(int tag, Shortcut shortcut, IntBinaryOperator function) {
            this.tag = tag;
            this.shortcut = shortcut;
            this.function = function;
        }
    }

    /** Takes some variables away. Keep one for many calls, since results are cached under its tag. */
    public static final class Projection {
        private final int tag;
        private final IntPredicate isKept;
        private final Operator merge;

        private Projection(int tag, IntPredicate isKept, Operator merge) {
            this.tag = tag;
            this.isKept = isKept;
            this.merge = merge;
        }
    }

    private enum Shortcut {
        NONE,
        BESIDE_ZERO,
        BESIDE_ITSELF,
        BESIDE_BOTH
    }

    public Diagrams(Budget budget) {
        this.budget = budget;
        store = new NodeStore(budget);
        terminal(0);
        terminal(1);
    }

    public int terminal(int value) {
        return store.intern(NodeStore.TERMINAL, value, value);
    }

    /** The node that tests a variable, which must come before all that its children test. */
    public int node(int variable, int low, int high) {
        return low == high ? low : store.intern(variable, low, high);
    }

    /** The set in which one variable is 1. */
    public int bit(int variable) {
        if (variable >= REMEMBERED_BITS) {
            return node(variable, FALSE, TRUE);
        }
        if (variable >= bits.length) {
            bits = Arrays.copyOf(bits, 2 * variable);
        }
        if (bits[variable] == FALSE) {
            bits[variable] = node(variable, FALSE, TRUE);
        }
        return bits[variable];
    }

    /** Visits each node of a diagram once, in no particular order. The visitor must not visit another. */
    public void visit(int diagram, IntConsumer visitor) {
        visit(diagram, memo(), visitor);
    }

    NodeMemo memo() {
        return memo.start(store.size());
    }

    /** Whether a set is that in which one variable is 1. */
    public boolean isVariable(int set) {
        return set > TRUE && low(set) == FALSE && high(set) == TRUE;
    }

    /** How many nodes have been made or found again: a measure of effort that does not depend on the machine. */
    public long work() {
        return store.lookups();
    }

    private void visit(int node, NodeMemo seen, IntConsumer visitor) {
        for (int next = node; seen.get(next) == NodeMemo.ABSENT; next = high(next)) {
            seen.put(next, next);
            visitor.accept(next);
            if (isTerminal(next)) {
                return;
            }
            visit(low(next), seen, visitor);
        }
    }

    public boolean isTerminal(int node) {
        return store.variable(node) == NodeStore.TERMINAL;
    }

    public int value(int terminal) {
        return store.low(terminal);
    }

    /** The variable that a node tests; for a terminal, more than any variable. */
    public int variable(int node) {
        return store.variable(node);
    }

    public int low(int node) {
        return store.low(node);
    }

    public int high(int node) {
        return store.high(node);
    }

    public int nodeCount() {
        return store.size();
    }

    /** Changes how many nodes there may be. */
    public void allow(int nodes) {
        store.allow(nodes);
    }

    public Budget budget() {
        return budget;
    }

    /** The broken invariants of the node store: none, unless {@link #node} was misused. */
    public List<String> audit() {
        return store.audit();
    }

    public int evaluate(int diagram, IntPredicate bits) {
        int node = diagram;
        while (!isTerminal(node)) {
            node = bits.test(variable(node)) ? high(node) : low(node);
        }
        return value(node);
    }

    public int not(int set) {
        return ite(set, FALSE, TRUE);
    }

    public int and(int a, int b) {
        return a < b ? ite(a, b, FALSE) : ite(b, a, FALSE);
    }

    public int or(int a, int b) {
        return a < b ? ite(a, TRUE, b) : ite(b, TRUE, a);
    }

    public int minus(int a, int b) {
        return a == b ? FALSE : ite(b, FALSE, a);
    }

    public int xor(int a, int b) {
        return a == b ? FALSE : ite(a, not(b), b);
    }

    /** Whether two sets have a point in common. It builds no nodes. */
    public boolean meet(int a, int b) {
        if (a <= TRUE || b <= TRUE || a == b) {
            return a != FALSE && b != FALSE;
        }
        int known = recall(a, b, MEET);
        if (known < 0) {
            int top = Math.min(variable(a), variable(b));
            boolean meet = meet(lowAt(a, top), lowAt(b, top)) || meet(highAt(a, top), highAt(b, top));
            known = remember(a, b, MEET, meet ? TRUE : FALSE);
        }
        return known == TRUE;
    }

    /** The union of many sets. */
    public int or(int[] sets) {
        return reduce(sets, this::or);
    }

    /** Combines neighbours pairwise, which keeps the operands small. No operands give {@link #FALSE}. */
    public static int reduce(int[] diagrams, IntBinaryOperator associative) {
        int[] work = diagrams.clone();
        for (int gap = 1; gap < work.length; gap *= 2) {
            for (int i = 0; i + gap < work.length; i += 2 * gap) {
                work[i] = associative.applyAsInt(work[i], work[i + gap]);
            }
        }
        return work.length == 0 ? FALSE : work[0];
    }

    /** {@code then} inside the set and {@code otherwise} outside it. */
    public int ite(int set, int then, int otherwise) {
        if (set == TRUE || then == otherwise) {
            return then;
        }
        if (set == FALSE) {
            return otherwise;
        }
        if ((then == TRUE || then == set) && (otherwise == FALSE || otherwise == set)) {
            return set;
        }
        int known = recall(set, then, otherwise);
        if (known >= 0) {
            return known;
        }
        int top = Math.min(variable(set), Math.min(variable(then), variable(otherwise)));
        int low = ite(lowAt(set, top), lowAt(then, top), lowAt(otherwise, top));
        int high = ite(highAt(set, top), highAt(then, top), highAt(otherwise, top));
        return remember(set, then, otherwise, node(top, low, high));
    }

    /** The first diagram, and the second where the first is 0: a higher priority above a lower one. */
    public int orElse(int first, int second) {
        if (first == FALSE) {
            return second;
        }
        if (second == FALSE || first == second || isTerminal(first)) {
            return first;
        }
        int known = recall(first, second, OR_ELSE);
        if (known >= 0) {
            return known;
        }
        int top = Math.min(variable(first), variable(second));
        int low = orElse(lowAt(first, top), lowAt(second, top));
        int high = orElse(highAt(first, top), highAt(second, top));
        return remember(first, second, OR_ELSE, node(top, low, high));
    }

    public Operator operator(IntBinaryOperator function) {
        return new Operator(--lastTag, Shortcut.NONE, function);
    }

    /** An operator that leaves any value as it is beside 0, so that such parts need no visit. */
    public Operator neutralOnZero(IntBinaryOperator function) {
        return new Operator(--lastTag, Shortcut.BESIDE_ZERO, function);
    }

    /** An operator that leaves any value as it is beside itself, so that parts which two diagrams share need no visit. */
    public Operator idempotent(IntBinaryOperator function) {
        return new Operator(--lastTag, Shortcut.BESIDE_ITSELF, function);
    }

    /** An operator that is both neutral on 0 and idempotent, as a union is. */
    public Operator semilattice(IntBinaryOperator function) {
        return new Operator(--lastTag, Shortcut.BESIDE_BOTH, function);
    }

    public int apply(Operator operator, int a, int b) {
        boolean hasBoth = operator.shortcut == Shortcut.BESIDE_BOTH;
        if ((hasBoth || operator.shortcut == Shortcut.BESIDE_ZERO) && (a == FALSE || b == FALSE)) {
            return a == FALSE ? b : a;
        }
        if ((hasBoth || operator.shortcut == Shortcut.BESIDE_ITSELF) && a == b) {
            return a;
        }
        int known = recall(a, b, operator.tag);
        if (known >= 0) {
            return known;
        }
        int top = Math.min(variable(a), variable(b));
        if (top == NodeStore.TERMINAL) {
            return remember(a, b, operator.tag, terminal(operator.function.applyAsInt(value(a), value(b))));
        }
        int low = apply(operator, lowAt(a, top), lowAt(b, top));
        int high = apply(operator, highAt(a, top), highAt(b, top));
        return remember(a, b, operator.tag, node(top, low, high));
    }

    /** The operator must be a {@link #semilattice}. */
    public Projection projection(IntPredicate isKept, Operator merge) {
        return new Projection(--lastTag, isKept, merge);
    }

    /** The relational product: what a diagram gives inside a set, merged over the variables that are not kept. */
    public int project(Projection projection, int set, int diagram) {
        if (set == FALSE || diagram == FALSE || (set == TRUE && isTerminal(diagram))) {
            return set == FALSE ? FALSE : diagram;
        }
        int known = recall(set, diagram, projection.tag);
        if (known >= 0) {
            return known;
        }
        int top = Math.min(variable(set), variable(diagram));
        int low = project(projection, lowAt(set, top), lowAt(diagram, top));
        int high = project(projection, highAt(set, top), highAt(diagram, top));
        return remember(
                set,
                diagram,
                projection.tag,
                projection.isKept.test(top) ? node(top, low, high) : apply(projection.merge, low, high));
    }

    /** The diagram with the variable, which is at or above its root, set to 0. */
    public int lowAt(int node, int variable) {
        return variable(node) == variable ? low(node) : node;
    }

    /** The diagram with the variable, which is at or above its root, set to 1. */
    public int highAt(int node, int variable) {
        return variable(node) == variable ? high(node) : node;
    }

    /** An empty cell reads as (0, 0, 0), which the shortcuts above never ask for. */
    private int recall(int a, int b, int c) {
        int at = cell(a, b, c);
        return cache[at] == a && cache[at + 1] == b && cache[at + 2] == c ? cache[at + 3] : -1;
    }

    private int remember(int a, int b, int c, int result) {
        if (++steps % STEPS_PER_CHECK == 0) {
            budget.checkTime();
            if (cache.length < 4 * LARGEST_CACHE && cache.length < steps) {
                cache = new int[cache.length * 4];
            }
        }
        int at = cell(a, b, c);
        cache[at] = a;
        cache[at + 1] = b;
        cache[at + 2] = c;
        cache[at + 3] = result;
        return result;
    }

    private int cell(int a, int b, int c) {
        return (NodeStore.hash(a, b, c) << 2) & (cache.length - 1);
    }
}
