package flowproof.engine.atoms;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Partitions the values of one field by some rules. Two values are in one class if the rules that match them are the
 * same in all else, so 100,000 hosts on 100 switches leave 101 classes.
 */
public final class ValueClasses {
    private final Diagrams dd;
    private final int width;
    private final List<Rule> rules = new ArrayList<>();
    private final Interner<Object> contexts = new Interner<>();
    private final Interner<Rest> rests = new Interner<>();
    private final Interner<List<Integer>> kinds = new Interner<>();
    private final Diagrams.Operator union;

    /** The low bits are at hand, since fetching them from the test would be most of the work. */
    private record Rule(Ternary test, long lowValue, long lowMask, int lowestBit, int rest) {
        boolean fixes(int bit) {
            return bit < Long.SIZE ? (lowMask >> bit & 1) == 1 : test.mask().testBit(bit);
        }

        boolean sets(int bit) {
            return bit < Long.SIZE ? (lowValue >> bit & 1) == 1 : test.value().testBit(bit);
        }
    }

    /** A rule without its test of this field. */
    private record Rest(int context, int priority, Object outcome) {}

    public ValueClasses(FieldDiagrams diagrams, int width) {
        dd = diagrams.dd();
        this.width = width;
        kinds.id(List.of());
        union = dd.neutralOnZero((a, b) -> with(a, kinds.value(b)));
    }

    /** Of the rules with equal contexts, only those of the highest priority count. */
    public void add(Ternary test, Object context, int priority, Object outcome) {
        int rest = rests.id(new Rest(contexts.id(context), priority, outcome));
        rules.add(new Rule(
                test,
                test.value().longValue(),
                test.mask().longValue(),
                test.isAny() ? width : test.mask().getLowestSetBit(),
                rest));
    }

    /** From each value to the number of its class. */
    public int diagram() {
        return build(0, rules.size(), width - 1, 0);
    }

    /** Splits the rules as a trie does. Those that are through with their bits hold for all below. */
    private int build(int start, int end, int bit, int inherited) {
        int from = gather(start, end, rule -> rule.lowestBit() > bit);
        int kind = from == start
                ? inherited
                : with(
                        inherited,
                        rules.subList(start, from).stream().map(Rule::rest).toList());
        if (from == end) {
            return dd.terminal(kind);
        } else if (from + 1 == end) {
            return chain(rules.get(from), bit, kind);
        }
        int fixed = gather(from, end, rule -> rule.fixes(bit));
        if (fixed == from) {
            return build(from, end, bit - 1, kind);
        }
        int zeros = gather(from, fixed, rule -> !rule.sets(bit));
        int split = dd.node(width - 1 - bit, build(from, zeros, bit - 1, kind), build(zeros, fixed, bit - 1, kind));
        return fixed == end ? split : dd.apply(union, split, build(fixed, end, bit - 1, 0));
    }

    private int chain(Rule rule, int highest, int inherited) {
        int outside = dd.terminal(inherited);
        int node = dd.terminal(with(inherited, List.of(rule.rest())));
        for (int bit = rule.lowestBit(); bit <= highest; bit++) {
            if (rule.fixes(bit)) {
                boolean isSet = rule.sets(bit);
                node = dd.node(width - 1 - bit, isSet ? outside : node, isSet ? node : outside);
            }
        }
        return node;
    }

    /** Moves the chosen rules to the front, and returns where they end. */
    private int gather(int from, int to, Predicate<Rule> isChosen) {
        int end = from;
        for (int i = from; i < to; i++) {
            if (isChosen.test(rules.get(i))) {
                Collections.swap(rules, i, end++);
            }
        }
        return end;
    }

    private int with(int kind, List<Integer> added) {
        if (kind == 0 && added.size() == 1) {
            return kinds.id(added);
        }
        List<Integer> all = new ArrayList<>(kinds.value(kind));
        all.addAll(added);
        Map<Integer, Integer> highest = new HashMap<>();
        all.forEach(
                id -> highest.merge(rests.value(id).context(), rests.value(id).priority(), Math::max));
        all.removeIf(id -> rests.value(id).priority()
                < highest.getOrDefault(rests.value(id).context(), 0));
        return kinds.id(all.stream().sorted().distinct().toList());
    }
}
