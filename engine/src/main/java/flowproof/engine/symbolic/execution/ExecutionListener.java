package flowproof.engine.symbolic.execution;

import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.symbolic.SymbolicPacket;

/** Is told of each lookup of a symbolic execution. It may stop the execution by throwing. */
public interface ExecutionListener {
    ExecutionListener NONE = (table, store, set) -> {};

    /** Some arrivals come to a table, where they are matched as the store says. */
    void lookUp(int table, SymbolicPacket store, int set);

    /** Whether to follow only the answer that a fresh switch gives to a question. */
    default boolean assumesFresh(Question question) {
        return false;
    }
}
