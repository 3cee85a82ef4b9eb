/**
 * Finds a packet that takes a given path through a product graph, or proves that none does.
 *
 * <p>A question is a list of {@link flowproof.engine.product.search.PathSegment}s.
 * {@link flowproof.engine.product.search.PathSearch} answers it by a
 * {@link flowproof.engine.product.search.BackwardFixpoint} of {@link flowproof.engine.product.search.PreImages}, first
 * on a few bits and then on all ({@link flowproof.engine.product.search.Precision}). If the fixpoint meets the initial
 * states, {@link flowproof.engine.product.search.PathExtraction} turns it into a
 * {@link flowproof.engine.product.search.PathWitness} for the interpreter to confirm.
 * {@link flowproof.engine.product.search.LoopSearch} asks for paths without end. See Clarke, Grumberg, McMillan and
 * Zhao, "Efficient Generation of Counterexamples and Witnesses in Symbolic Model Checking".
 */
package flowproof.engine.product.search;
