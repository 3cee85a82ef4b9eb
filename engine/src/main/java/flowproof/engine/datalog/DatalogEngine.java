package flowproof.engine.datalog;

import flowproof.engine.diagram.Budget;

/** Something that runs Datalog programs. */
public interface DatalogEngine {
    /** The evaluator that is built in. */
    DatalogEngine EMBEDDED = Evaluator::run;

    /** Adds to the facts all that follows from them, at least in the relations that the program puts out. */
    void run(Database facts, Budget budget);
}
