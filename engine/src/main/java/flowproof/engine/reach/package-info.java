/**
 * Finds which arriving packets get to a rule, by pre-images through a graph of one pipeline or of two side by side.
 *
 * <p>Start from a {@link flowproof.engine.product.Product}, take its {@link flowproof.engine.product.ProductGraph} for some {@link
 * flowproof.engine.product.state.SwitchStates}, and put a way of {@link flowproof.engine.product.search.PathSegment}s to its {@link
 * flowproof.engine.product.search.PathSearch}. The answer is a proof that no packet goes that way, or a {@link
 * flowproof.engine.product.search.PathWitness} for the interpreter to confirm.
 */
package flowproof.engine.reach;
