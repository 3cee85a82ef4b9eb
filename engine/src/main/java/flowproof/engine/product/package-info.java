/**
 * The product automaton of two pipelines that process one packet together.
 *
 * <p>Start from a {@link flowproof.engine.product.Product}, and take its {@link flowproof.engine.product.ProductGraph}
 * for some {@link flowproof.engine.product.state.SwitchStates}. A {@link flowproof.engine.product.ProductNode} is a
 * pair of lookups, and an {@link flowproof.engine.product.Edge} is a guarded command that runs both sides up to their
 * next lookups. The sides are <em>in lockstep</em> where they are about to do the same and agree on all live bits. An
 * edge that leaves lockstep is a <em>divergence</em>. Equivalence is then the question whether a path leads to an edge
 * on which the outcomes differ, which package {@code product.search} answers. For a question on one pipeline, it stands
 * on both sides.
 *
 * <p>See Barthe, Crespo and Kunz, "Relational Verification Using Product Programs".
 */
package flowproof.engine.product;
