package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The bits that one operation reads and writes by itself, without its children. */
public final class Footprint {
    private Footprint() {}

    /** The bits that it writes. A scramble writes more than any list can name. */
    public static Optional<Bits> written(Op op) {
        if (op instanceof Op.Assign assign) {
            return Optional.of(assign.to());
        } else if (op instanceof Op.Translate translate) {
            return Optional.of(translate.bits());
        } else if (op instanceof Op.Decrement decrement) {
            return Optional.of(decrement.bits());
        } else if (op instanceof Op.Pop pop) {
            return Optional.of(pop.to());
        } else if (op instanceof Op.Ask ask) {
            return Optional.of(ask.into());
        }
        return Optional.empty();
    }

    /** All that it reads or writes. */
    public static List<Operand> operands(Op op) {
        List<Operand> operands = new ArrayList<>();
        written(op).ifPresent(operands::add);
        if (op instanceof Op.Assign assign) {
            operands.add(assign.from());
        } else if (op instanceof Op.Push push) {
            operands.add(push.value());
        } else if (op instanceof Op.Emit emit) {
            operands.addAll(emit.values());
        } else if (op instanceof Op.Store store) {
            operands.addAll(store.values());
        } else if (op instanceof Op.Mark mark) {
            operands.addAll(mark.values());
        } else if (op instanceof Op.Ask ask) {
            operands.addAll(ask.key());
            operands.add(ask.fresh());
        } else if (op instanceof Op.If branch && branch.condition() instanceof Condition.Same same) {
            operands.addAll(List.of(same.left(), same.right()));
        } else if (op instanceof Op.If branch) {
            for (Match match : ((Condition.AnyOf) branch.condition()).matches()) {
                match.terms().forEach(term -> operands.add(term.slot().bits()));
            }
        }
        return operands;
    }
}
