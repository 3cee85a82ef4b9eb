package flowproof.engine.symbolic;

import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;

/**
 * An effect whose values and frame are functions of the arriving packet. The code calls it a <em>part</em> of an
 * outcome.
 */
public record SymbolicEffect(Destination destination, WordList values, WordList cargo) {
    /** What an output, a store or a mark gives to whom. Any other operation gives nothing. */
    public static SymbolicEffect of(Op op, SymbolicPacket store) {
        if (op instanceof Op.Emit emit) {
            return new SymbolicEffect(
                    emit.destination(),
                    store.read(emit.values()),
                    store.cargo(emit.destination().kind().cargo()));
        } else if (op instanceof Op.Store change) {
            return new SymbolicEffect(change.destination(), store.read(change.values()), WordList.NONE);
        } else if (op instanceof Op.Mark mark) {
            return new SymbolicEffect(
                    new Destination(Destination.Kind.MARK, mark.event() + mark.detail()),
                    store.read(mark.values()),
                    store.cargo(mark.cargo()));
        }
        return new SymbolicEffect(new Destination(Destination.Kind.MARK, ""), WordList.NONE, WordList.NONE);
    }
}
