package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.function.IntFunction;

/**
 * Lowers what a dump of only some tables leaves open. A packet can come to any of them. What it hands to a table that is
 * not there is an outcome, and so is what it takes back to its caller.
 */
final class FragmentOps {
    private static final Bits HANDED_OVER = Slots.HANDED_OVER.bits();

    private final SortedSet<Integer> tables;
    private final FieldOps fields;

    /** Whether a lookup that ends a flow's actions can still have more after it. */
    private final boolean hasCallers;

    FragmentOps(Ruleset ruleset, SortedSet<Integer> tables, FieldOps fields) {
        this.tables = tables;
        this.fields = fields;
        hasCallers = !tables.isEmpty() && ruleset.flows().stream().anyMatch(this::goesOnAfterLookup);
    }

    boolean lacks(int table) {
        return !tables.isEmpty() && !tables.contains(table);
    }

    Op start(IntFunction<Op> lookup) {
        Op entry = Op.NOTHING;
        for (int table : tables) {
            entry = Op.whenIs(Slots.ENTRY_TABLE.bits(), table, lookup.apply(table), entry);
        }
        Op back =
                fields.onWire(new Op.Emit(new Destination(Destination.Kind.CALLER, ""), List.of(Slots.IN_PORT.bits())));
        return Op.seq(entry, Op.whenIs(HANDED_OVER, 0, back, Op.NOTHING));
    }

    /** The table may do anything to the packet, which matters only if something follows. */
    Op handOver(int table, Op view, boolean isLast) {
        Destination to = new Destination(Destination.Kind.TABLE, Integer.toString(table));
        Op send = Op.scoped(Op.seq(view, fields.reparse(), new Op.Emit(to, List.of(Slots.IN_PORT.bits()))));
        Op result = Op.seq(
                fields.reparse(),
                new Op.Scramble(new Question(Question.Topic.CALLED, "table " + table)),
                fields.syncFrame());
        return Op.seq(send, isLast && !hasCallers ? Op.NOTHING : result, Op.set(HANDED_OVER, 1));
    }

    /** For an action that follows another. The packet is then more than what some table has left of it. */
    Op goOn() {
        return tables.isEmpty() ? Op.NOTHING : Op.set(HANDED_OVER, 0);
    }

    /** The caller's action set is not known, so a change to it counts by itself. Outputs count when the set runs. */
    Op changeOfSet(Action change) {
        if (tables.isEmpty()) {
            return Op.NOTHING;
        }
        Action shown = change instanceof Action.WriteActions write
                ? new Action.WriteActions(ActionSet.after(List.of(), write.actions()).stream()
                        .filter(action ->
                                !ActionSet.Stage.of(action).orElseThrow().isFinal())
                        .toList())
                : change;
        return new Op.Store(
                new Destination(Destination.Kind.ACTION_SET, ActionText.of(shown)), List.of(Constant.of(0, 1)));
    }

    /** Nothing, unless a flow shares the stack with tables that are not there. */
    Op stackOf(Flow flow) {
        return tables.isEmpty() || StackUse.isBalanced(flow.actions(), action -> false)
                ? Op.NOTHING
                : new Op.GiveUp("a flow shares the stack with tables that are not in the dump", true);
    }

    private boolean goesOnAfterLookup(Flow flow) {
        List<Action> all = new ArrayList<>();
        Action.visit(flow.actions(), all::add);
        return all.stream()
                .limit(Math.max(all.size() - 1, 0))
                .anyMatch(action -> action instanceof Action.Resubmit resubmit
                        && tables.contains(resubmit.table().orElse(flow.table())));
    }
}
