/**
 * Proves that no table contents realize a program, by the pigeonhole principle.
 *
 * <p>{@link flowproof.engine.capacity.refutation.Refutation} tries each argument.
 * {@link flowproof.engine.capacity.refutation.Bottleneck} counts f-equivalence classes against what registers and jumps
 * can encode, as the necessary condition in Leet, Wang, Yang and Aspnes, "Toward the First SDN Programming Capacity
 * Theorem", does. {@link flowproof.engine.capacity.refutation.EntryCounts} and
 * {@link flowproof.engine.capacity.refutation.TernaryBound} give lower bounds on entries.
 */
package flowproof.engine.capacity.refutation;
