package flowproof.engine.datalog;

/** One stage of a join. It hands each way of satisfying its literal on to the next stage. */
interface Step {
    /** Returns true to end the whole join. */
    boolean run(int[] variables);
}
