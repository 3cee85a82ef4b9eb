/**
 * Executes a whole pipeline on a set of packets.
 *
 * <p>The {@link flowproof.engine.symbolic.execution.Executor} forks at each lookup and merges paths whose states are
 * equal (King, "Symbolic Execution and Program Testing"). Its result is a
 * {@link flowproof.engine.symbolic.execution.Behaviour}: a list of guarded effects.
 * {@link flowproof.engine.symbolic.execution.SymbolicRewriting} and
 * {@link flowproof.engine.symbolic.execution.SymbolicJudgement} apply a site's rules to those.
 */
package flowproof.engine.symbolic.execution;
