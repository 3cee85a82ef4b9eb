package flowproof.engine.pipeline.operation;

import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Flow;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * The one definition of when two rules have the same actions. A wrong "same" here is a wrong "equivalent".
 *
 * <p>Actions are compared as lowered {@link Op}s, in which groups are expanded and the dialect is applied. There are three
 * notions, since there are three questions:
 *
 * <ol>
 *   <li><b>Within one pipeline</b>, {@link #same}: the operations are equal. Then it makes no difference which of two rules
 *       wins a tie.
 *   <li><b>Across two pipelines</b>, {@link #sameIf}: the operations are equal but for the numbers of groups and tables,
 *       each part {@link #equalsItself}, and the caller vouches for the tables that are looked up. Equal operations are not
 *       enough here, since one table number can hold other rules on each side. A fingerprint is a digest of this notion
 *       for tables that keep their numbers, and is built from the same {@link #head}s.
 *   <li><b>As written</b>, {@link #sameText}: the action lists are equal. By itself this proves nothing, since a list's
 *       meaning depends on its table, its groups and its flow's match. It serves heuristics and the wording of reports.
 * </ol>
 *
 * <p>The first two are sufficient for equal behaviour, and not necessary. What they leave apart is compared by its effect on
 * packets, or for flattened tables by the canonical forms of {@code rules/actions.dl}.
 *
 * <p>An instance hash-conses operations, so that a comparison costs one step for each lookup. It serves one comparison.
 * Threads may share it only to read shapes that it has made before.
 */
public final class ActionEquality {
    private final Interner<Object> ids = new Interner<>();
    private final Map<Op, Shape> known = new IdentityHashMap<>();

    /**
     * An operation with the numbers of its tables and groups taken out.
     *
     * @param id equal for operations that differ only in those numbers; it finds candidates, which {@link #sameIf} must confirm
     * @param lookups in the order of the text
     * @param isCertain whether each of its parts {@link #equalsItself}
     */
    public record Shape(int id, List<Op.Lookup> lookups, boolean isCertain) {}

    /** For two rules of one pipeline. */
    public static boolean same(Rule a, Rule b) {
        return a.op().equals(b.op());
    }

    /** Whether it makes no difference which of some rules of one pipeline wins. */
    public static boolean allSame(List<Rule> rules) {
        for (Rule rule : rules) {
            if (!same(rule, rules.get(0))) {
                return false;
            }
        }
        return true;
    }

    /** Of some rules of one pipeline, the first of each class of {@link #same} ones. */
    public static List<Rule> representatives(List<Rule> rules) {
        List<Rule> kept = new ArrayList<>();
        for (Rule rule : rules) {
            if (kept.stream().noneMatch(other -> same(other, rule))) {
                kept.add(rule);
            }
        }
        return kept;
    }

    public static boolean sameText(Flow a, Flow b) {
        return a.actions().equals(b.actions());
    }

    /** For an operation of each of two pipelines, given a test of whether two lookups may stand for each other. */
    public boolean sameIf(Op a, Op b, BiPredicate<Op.Lookup, Op.Lookup> correspond) {
        Shape first = shape(a);
        Shape second = shape(b);
        if (first.id() != second.id() || !first.isCertain()) {
            return false;
        }
        for (int i = 0; i < first.lookups().size(); i++) {
            if (!correspond.test(first.lookups().get(i), second.lookups().get(i))) {
                return false;
            }
        }
        return true;
    }

    public Shape shape(Op op) {
        Shape shape = known.get(op);
        if (shape == null) {
            shape = compute(op);
            known.put(op, shape);
        }
        return shape;
    }

    /** False for what may do something else in each ruleset, such as a group that is not defined. It ignores the children. */
    public static boolean equalsItself(Op op) {
        return !(op instanceof Op.GiveUp giveUp) || giveUp.alike();
    }

    /** The operation without the ones inside it, and without the table that it looks up. */
    public static Object head(Op op) {
        if (op instanceof Op.If branch) {
            return branch.condition();
        } else if (op instanceof Op.Copy copy) {
            return List.of(copy.kind(), copy.scope());
        } else if (op instanceof Op.WriteSet write) {
            return write.entries().stream().map(ActionSet.Entry::stage).toList();
        } else if (op instanceof Op.Seq || op instanceof Op.Block || op instanceof Op.Lookup) {
            return op.getClass();
        }
        return op;
    }

    private Shape compute(Op op) {
        if (op instanceof Op.EnterGroup) {
            return shape(Op.NOTHING);
        }
        List<Integer> children = new ArrayList<>();
        List<Op.Lookup> lookups = new ArrayList<>();
        boolean isCertain = equalsItself(op);
        if (op instanceof Op.Lookup lookup) {
            lookups.add(lookup);
        }
        for (Op child : Op.children(op)) {
            Shape shape = shape(child);
            if (!(child instanceof Op.EnterGroup && op instanceof Op.Seq)) {
                children.add(shape.id());
            }
            lookups.addAll(shape.lookups());
            isCertain &= shape.isCertain();
        }
        return new Shape(ids.id(List.of(head(op), children)), List.copyOf(lookups), isCertain);
    }
}
