package flowproof.engine.summary.branching;

import flowproof.engine.openflow.Constant;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.quirk.Scope;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * A syntactic analysis of whether an operation can send a frame. State that only precedes operations which cannot is
 * dead.
 */
public final class SendAnalysis {
    private final Map<Op, Boolean> sends = new IdentityHashMap<>();
    private final Map<Op.Seq, Integer> lastSending = new IdentityHashMap<>();
    private final Map<Op, Integer> identities = new IdentityHashMap<>();
    private final Map<Op, Boolean> plainOutputs = new IdentityHashMap<>();
    private boolean hasActionSets;

    public SendAnalysis(Pipeline pipeline) {
        pipeline.visitOps(op -> hasActionSets |= op instanceof Op.WriteSet);
    }

    /** A number that stands for one operation, and is quicker to compare. */
    int identity(Op op) {
        return identities.computeIfAbsent(op, unused -> identities.size());
    }

    public boolean maySend(Op op) {
        Boolean known = sends.get(op);
        if (known == null) {
            known = op instanceof Op.Lookup
                    || op instanceof Op.GiveUp
                    || (op instanceof Op.Emit emit && maySend(emit.destination().kind()))
                    || (hasActionSets && op.equals(Op.Control.RUN_SET))
                    || Op.children(op).stream().anyMatch(this::maySend);
            sends.put(op, known);
        }
        return known;
    }

    /** Whether a branch sends the packet to one port unless it came in there, and changes nothing. */
    public boolean isPlainOutput(Op.If branch) {
        return plainOutputs.computeIfAbsent(branch, unused -> {
            if (maySend(branch.then()) || !onlyEmits(branch.otherwise(), false)) {
                return false;
            }
            boolean[] turnsBack = {false};
            Op.visit(
                    branch.then(),
                    op -> turnsBack[0] |= op instanceof Op.Ends ends && ends.why() == Ending.INGRESS_PORT);
            return branch.condition() instanceof Condition.AnyOf && turnsBack[0];
        });
    }

    private static boolean onlyEmits(Op op, boolean isOnCopy) {
        if (op instanceof Op.Emit emit) {
            return emit.destination().kind() == Destination.Kind.PORT
                    && emit.values().get(0) instanceof Constant;
        } else if (op instanceof Op.Assign || op instanceof Op.Revert) {
            return isOnCopy;
        }
        boolean isAside = op instanceof Op.Copy copy && copy.scope() == Scope.NONE;
        return (isAside || op instanceof Op.Seq || op instanceof Op.If)
                && Op.children(op).stream().allMatch(child -> onlyEmits(child, isOnCopy || isAside));
    }

    /** The place of the last operation of a sequence that may send, or -1. */
    public int lastSending(Op.Seq seq) {
        return lastSending.computeIfAbsent(seq, unused -> {
            int place = seq.ops().size() - 1;
            while (place >= 0 && !maySend(seq.ops().get(place))) {
                place--;
            }
            return place;
        });
    }

    public static boolean maySend(Destination.Kind kind) {
        return switch (kind) {
            case PORT, RESERVED, TABLE, CALLER, ACTION_SET, FORWARDER, UNKNOWN -> true;
            default -> false;
        };
    }
}
