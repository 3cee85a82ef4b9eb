package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.Misread;
import java.util.Comparator;
import java.util.List;

/** The instructions of OpenFlow 1.1 and later, which the model keeps among a flow's actions: their order and their place. */
public final class InstructionOrder {
    /** The {@link #rank} of an action that is no instruction. */
    public static final int APPLIED = 1;

    /** The target of the instruction, which runs later than a set-field action on the same bits. */
    static final Field WRITE_METADATA =
            new Field("metadata", Slots.METADATA.bits(), Prerequisite.NONE, Field.Notation.DECIMAL);

    private InstructionOrder() {}

    /** Instructions, of a format in which a meter is never an action, in the order in which they run. */
    public static List<Action> ordered(List<Action> instructions) {
        return instructions.stream()
                .sorted(Comparator.comparingInt(InstructionOrder::rank))
                .toList();
    }

    /** Meter, applied actions, clear, write, metadata, jump: the order in which instructions run. */
    public static int rank(Action action) {
        if (action instanceof Action.Meter) {
            return 0;
        } else if (action == Action.Simple.CLEAR_ACTIONS) {
            return 2;
        } else if (action instanceof Action.WriteActions) {
            return 3;
        } else if (action instanceof Action.SetField set && set.field().equals(WRITE_METADATA)) {
            return 4;
        }
        return action instanceof Action.GotoTable ? 5 : APPLIED;
    }

    /** Throws {@link Misread} for a flow whose instructions a switch would refuse. */
    static void check(Flow flow) {
        List<Action> actions = flow.actions();
        boolean isClause = false;
        boolean acts = false;
        for (int i = 0; i < actions.size(); i++) {
            isClause |= actions.get(i) instanceof Action.Conjunction;
            acts |= !(actions.get(i) instanceof Action.Conjunction) && actions.get(i) != Action.Simple.NOTE;
            if (actions.get(i) instanceof Action.GotoTable jump) {
                checkJump(flow, jump, i == actions.size() - 1);
            } else if (actions.get(i) instanceof Action.WriteActions write) {
                checkAbsent(write.actions(), "write_actions");
            }
        }
        if (isClause && acts) {
            throw new Misread("conjunction cannot stand beside other actions");
        }
    }

    /** An action set has no place for an instruction, which would be lost in it. */
    static void checkAbsent(List<Action> actions, String place) {
        for (Action action : actions) {
            if (rank(action) > APPLIED || action instanceof Action.Conjunction) {
                throw new Misread(ActionText.of(action) + " is an instruction, and cannot stand in " + place);
            }
        }
    }

    private static void checkJump(Flow flow, Action.GotoTable jump, boolean isLast) {
        if (!isLast) {
            throw new Misread("goto_table must come last");
        }
        if (jump.table() <= flow.table() && flow.table() <= SwitchNames.LAST_TABLE) {
            throw new Misread("goto_table must name a later table than " + flow.table());
        }
    }
}
