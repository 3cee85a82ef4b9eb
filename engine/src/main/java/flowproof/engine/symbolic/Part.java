package flowproof.engine.symbolic;

import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Op;

/** One part of the outcomes of many packets: a symbolic effect. */
public record Part(Destination destination, Words values, Words cargo) {
    /** What an output, a store or a mark gives to whom. Any other operation gives nothing. */
    public static Part of(Op op, Store store) {
        if (op instanceof Op.Emit emit) {
            return new Part(
                    emit.destination(),
                    store.read(emit.values()),
                    store.cargo(emit.destination().kind().cargo()));
        } else if (op instanceof Op.Store change) {
            return new Part(change.destination(), store.read(change.values()), Words.NONE);
        } else if (op instanceof Op.Mark mark) {
            return new Part(
                    new Destination(Destination.Kind.MARK, mark.event() + mark.detail()),
                    store.read(mark.values()),
                    store.cargo(mark.cargo()));
        }
        return new Part(new Destination(Destination.Kind.MARK, ""), Words.NONE, Words.NONE);
    }
}
