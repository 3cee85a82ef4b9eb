/**
 * Decides whether a pipeline realizes a program, and builds the table contents.
 *
 * <p>{@link flowproof.engine.capacity.fitting.Fitting} tries three methods.
 * {@link flowproof.engine.capacity.fitting.Theorem} and {@link flowproof.engine.capacity.fitting.CodewordConstruction}
 * follow the constructive proof in Leet, Wang, Yang and Aspnes, "Toward the First SDN Programming Capacity Theorem".
 * {@link flowproof.engine.capacity.fitting.DecisionPartitioning} cuts the program's own order of tests into tables.
 * {@link flowproof.engine.capacity.fitting.ExactSearch} hands what is left to CP-SAT. None is trusted:
 * {@link flowproof.engine.capacity.fitting.ContentsProof} checks what they build.
 * {@link flowproof.engine.capacity.fitting.Minimum} finds the smallest sizes that are enough.
 */
package flowproof.engine.capacity.fitting;
